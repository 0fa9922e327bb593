package io.siml.sinks.archive;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * Lets one writer at a time read, extend and replace a cube, so that a process for each subband loses no channel. Cubes
 * share a few lock files, since deleting one would be a race of its own.
 */
final class CubeLock {
    private static final int TURNS = 16;
    private static final long PAUSE_MILLIS = 2;

    /** What is done under the lock. */
    interface Work<T> {
        T run() throws IOException;
    }

    private CubeLock() {}

    /** Only a local folder has locks. */
    static <T> T holding(Optional<Path> folder, CubeName cube, Work<T> work) throws IOException {
        int turn = Math.floorMod(cube.stem().hashCode(), TURNS);
        // A file's lock is the whole process's, so its threads take turns first. Jobs in one TaskManager have their own
        // classes, but share interned strings.
        synchronized (("siml-cube-turn-" + turn).intern()) {
            if (folder.isEmpty()) {
                return work.run();
            }
            Path file = Files.createDirectories(folder.get().resolve(".locks")).resolve(Integer.toString(turn));
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                acquire(channel);
                return work.run();
            }
        }
    }

    /** A waiting lock would fail: the system takes two processes whose threads wait for each other as deadlocked. */
    private static void acquire(FileChannel file) throws IOException {
        try {
            while (file.tryLock() == null) {
                Thread.sleep(PAUSE_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped while another process wrote a cube");
        }
    }
}
