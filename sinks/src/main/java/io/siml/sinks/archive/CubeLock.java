package io.siml.sinks.archive;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Lets one writer at a time read, extend and replace a cube, so that a process for each subband loses no channel. Cubes
 * share a few lock files, since deleting one would be a race of its own.
 */
final class CubeLock {
    /** A lock on a file is the whole process's, so its threads take turns here first. */
    private static final List<Object> TURNS =
            Stream.generate(Object::new).limit(16).toList();

    /** What is done under the lock. */
    interface Work<T> {
        T run() throws IOException;
    }

    private CubeLock() {}

    /** Only a local folder has locks. */
    static <T> T holding(Optional<Path> folder, CubeName cube, Work<T> work) throws IOException {
        int turn = Math.floorMod(cube.stem().hashCode(), TURNS.size());
        synchronized (TURNS.get(turn)) {
            if (folder.isEmpty()) {
                return work.run();
            }
            Path file = Files.createDirectories(folder.get().resolve(".locks")).resolve(Integer.toString(turn));
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                channel.lock();
                return work.run();
            }
        }
    }
}
