package io.siml.core.algebra;

import java.nio.FloatBuffer;
import org.bytedeco.javacpp.Pointer;
import org.ejml.data.ZMatrixRMaj;

/** A matrix that has been rounded for OpenBLAS in single precision. */
final class SingleOperand implements Operand {
    private final int size;
    private final float[] parts;

    SingleOperand(ZMatrixRMaj hermitian) {
        size = hermitian.numRows;
        parts = new float[hermitian.getDataLength()];
        for (int at = 0; at < parts.length; at++) {
            parts[at] = (float) hermitian.data[at];
        }
    }

    @Override
    public ZMatrixRMaj times(ZMatrixRMaj b) {
        checkSize(b.numRows);
        try (NativeArena arena = new NativeArena(Routines.SINGLE)) {
            Pointer product = arena.allocate(2 * size * b.numCols);
            Routines.SINGLE.gemm(
                    false, new int[] {size, size, b.numCols}, copyIn(arena), arena.copyOf(b), product, arena);
            return arena.read(product, size, b.numCols);
        }
    }

    @Override
    public boolean staysBelow(double level, ZMatrixRMaj a) {
        checkSize(a.numCols);
        try (NativeArena arena = new NativeArena(Routines.SINGLE)) {
            Pointer room = copyIn(arena);
            FloatBuffer entries = arena.bytes(room, parts.length).asFloatBuffer();
            for (int at = 0; at < parts.length; at += 2 * (size + 1)) {
                entries.put(at, (float) (parts[at] - level));
            }
            Routines.SINGLE.herk(a.numRows, size, arena.copyOf(a), -1, room);
            return Routines.SINGLE.potrf(size, room) == size;
        }
    }

    private Pointer copyIn(NativeArena arena) {
        Pointer block = arena.allocate(parts.length);
        arena.bytes(block, parts.length).asFloatBuffer().put(parts);
        return block;
    }

    private void checkSize(int other) {
        if (other != size) {
            throw new IllegalArgumentException("A matrix of size " + size + " does not go with one of " + other);
        }
    }
}
