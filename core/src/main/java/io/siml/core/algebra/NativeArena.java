package io.siml.core.algebra;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.ejml.data.ZMatrixRMaj;

/**
 * Native buffers for a few BLAS calls, in one precision. Complex CBLAS calls silently lose output written to heap
 * arrays, and direct buffers would count against Flink's small direct-memory budget. So these come from malloc, which
 * hands the same blocks out again for the next call.
 */
final class NativeArena implements AutoCloseable {
    /** Parts are narrowed and widened in runs that stay in the first cache. */
    private static final int RUN = 4096;

    private final Routines precision;
    private final List<Pointer> blocks = new ArrayList<>();
    private final float[] run;

    NativeArena(Routines precision) {
        this.precision = precision;
        this.run = new float[precision == Routines.SINGLE ? RUN : 0];
    }

    /** Room for this many real or imaginary parts. */
    Pointer allocate(int parts) {
        long bytes = (long) Math.max(1, parts) * precision.bytesPerPart;
        Pointer block = Pointer.malloc(bytes);
        if (block == null || block.isNull()) {
            throw new OutOfMemoryError("No native memory for " + bytes + " bytes");
        }
        blocks.add(block);
        return block;
    }

    Pointer copyOf(ZMatrixRMaj matrix) {
        return copyOf(matrix.data, matrix.getDataLength());
    }

    Pointer copyOf(Pointer block, int parts) {
        return Pointer.memcpy(allocate(parts), block, (long) parts * precision.bytesPerPart);
    }

    Pointer scalar(double real) {
        return copyOf(new double[] {real, 0}, 2);
    }

    Pointer copyOf(double[] parts, int count) {
        Pointer block = allocate(count);
        if (precision == Routines.DOUBLE) {
            bytes(block, count).asDoubleBuffer().put(parts, 0, count);
            return block;
        }
        FloatBuffer target = bytes(block, count).asFloatBuffer();
        for (int from = 0; from < count; from += RUN) {
            int length = Math.min(RUN, count - from);
            for (int i = 0; i < length; i++) {
                run[i] = (float) parts[from + i];
            }
            target.put(run, 0, length);
        }
        return block;
    }

    ZMatrixRMaj read(Pointer block, int rows, int columns) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows, columns);
        read(block, matrix.data);
        return matrix;
    }

    void read(Pointer block, double[] parts) {
        if (precision == Routines.DOUBLE) {
            bytes(block, parts.length).asDoubleBuffer().get(parts);
            return;
        }
        FloatBuffer source = bytes(block, parts.length).asFloatBuffer();
        for (int from = 0; from < parts.length; from += RUN) {
            int length = Math.min(RUN, parts.length - from);
            source.get(run, 0, length);
            for (int i = 0; i < length; i++) {
                parts[from + i] = run[i];
            }
        }
    }

    /** A view of a block's first parts, which must not outlive the arena. It copies once, where JNI copies twice. */
    ByteBuffer bytes(Pointer block, int parts) {
        return new BytePointer(block)
                .capacity((long) Math.max(1, parts) * precision.bytesPerPart)
                .asByteBuffer();
    }

    @Override
    public void close() {
        blocks.forEach(Pointer::free);
    }
}
