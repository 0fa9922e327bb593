package io.siml.ingest.numeric;

import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.ingest.file.UserFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Writes float32 snapshots as an N × L NumPy file, a block at a time. */
public final class NpyWriter implements AutoCloseable {
    private final FileChannel file;
    private final int sensors;
    private long rows;

    public NpyWriter(Path path, int sensors) {
        this.sensors = sensors;
        try {
            file = FileChannel.open(
                    path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
            write(NpyFile.headerFor(0, sensors));
        } catch (IOException e) {
            throw UserFiles.failure(path, e);
        }
    }

    public void append(SnapshotBlock block) throws IOException {
        if (block.samples().format() != Samples.Format.FLOAT32 || block.sensors() != sensors) {
            throw new IllegalArgumentException("Expected float32 snapshots of " + sensors + " sensors");
        }
        write(block.samples().bytes());
        rows += block.count();
    }

    private void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            file.position(0);
            write(NpyFile.headerFor(rows, sensors));
        }
    }
}
