package io.siml.ingest.numeric;

import io.siml.ingest.file.UserFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Elements that lie side by side in a file, with the last axis running fastest.
 *
 * @param offset where the first one starts
 */
public record PackedArray(FileChannel file, long offset, NumberType type, long[] shape) implements NumberArray {
    @Override
    public byte[] read(Box box) throws IOException {
        byte[] elements = allocate(box);
        int stride = type.stride();
        box.forEachRunIn(
                Box.whole(shape),
                (from, to, length) -> UserFiles.readFully(
                        file, offset + from * stride, ByteBuffer.wrap(elements, (int) to * stride, length * stride)));
        return elements;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
