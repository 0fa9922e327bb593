package io.siml.deploy.job;

import io.siml.core.InputException;
import io.siml.deploy.process.FolderLock;
import io.siml.pipeline.stage.Premises;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;

/**
 * The folder that holds a local job's checkpoints. One job uses it at a time, and only with the settings that made it.
 */
final class CheckpointFolder implements AutoCloseable {
    private final Path folder;
    private final Closeable lock;

    CheckpointFolder(Path folder) {
        this.folder = folder.toAbsolutePath();
        this.lock = FolderLock.on(folder, "job");
    }

    Path folder() {
        return folder;
    }

    /** Flink reads this as a path with a scheme, and does not decode escapes. */
    String location() {
        return org.apache.flink.core.fs.Path.fromLocalFile(folder.toFile()).toString();
    }

    /** The newest complete checkpoint, if there is one. Older runs' are deleted. */
    Optional<Checkpoints.Found> resumePoint(Premises premises) throws IOException {
        Checkpoints checkpoints = new Checkpoints(location());
        Optional<Checkpoints.Found> newest = checkpoints.newest(Checkpoints.BY_ID);
        checkSettings(premises, newest.isPresent());
        checkpoints.deleteRunsOtherThan(newest.map(found -> found.folder().toString()));
        return newest;
    }

    /** The state holds the premises too, but this refuses before Flink has started. */
    private void checkSettings(Premises premises, boolean resuming) throws IOException {
        Path file = folder.resolve("siml.properties");
        Properties stored = new Properties();
        if (resuming && Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                stored.load(in);
            }
        }
        try {
            premises.checkAgainst(
                    stored.stringPropertyNames().stream().collect(Collectors.toMap(key -> key, stored::getProperty)));
        } catch (InputException e) {
            throw e.in(folder);
        }
        if (!stored.equals(premises.values())) {
            stored.putAll(premises.values());
            Path partial = folder.resolve(".siml.properties.part");
            try (OutputStream out = Files.newOutputStream(partial)) {
                stored.store(out, "The settings that these checkpoints depend on");
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
