package io.siml.pipeline.state;

import io.siml.core.algebra.Matrices;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.ejml.data.ZMatrixRMaj;

/** A matrix that is exactly Hermitian is written as minus its size and its upper triangle, and any other one whole. */
final class HalfMatrices {
    private HalfMatrices() {}

    static void write(ZMatrixRMaj matrix, DataOutput out) throws IOException {
        int size = matrix.numRows;
        if (size == 0 || !Matrices.isMirrored(matrix)) {
            SumFormats.writeMatrix(matrix, out);
            return;
        }
        out.writeInt(-size);
        ByteBuffer row = ByteBuffer.allocate(2 * Double.BYTES * size).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < size; i++) {
            row.asDoubleBuffer().put(matrix.data, 2 * i * (size + 1), 2 * (size - i));
            out.write(row.array(), 0, 2 * Double.BYTES * (size - i));
        }
    }

    static ZMatrixRMaj read(DataInput in) throws IOException {
        int size = -in.readInt();
        if (size <= 0) {
            return SumFormats.readMatrix(-size, in);
        }
        ZMatrixRMaj matrix = new ZMatrixRMaj(size, size);
        ByteBuffer row = ByteBuffer.allocate(2 * Double.BYTES * size).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < size; i++) {
            in.readFully(row.array(), 0, 2 * Double.BYTES * (size - i));
            row.asDoubleBuffer().get(matrix.data, 2 * i * (size + 1), 2 * (size - i));
        }
        Matrices.mirrorUpper(matrix);
        return matrix;
    }
}
