package io.siml.core.source;

import io.siml.core.algebra.Matrices;
import org.ejml.data.ZMatrixRMaj;

/** Small operations on matrices whose columns are vectors over the sensors. */
final class Columns {
    private Columns() {}

    static ZMatrixRMaj join(ZMatrixRMaj left, ZMatrixRMaj right) {
        if (right.numCols == 0) {
            return left;
        }
        ZMatrixRMaj both = new ZMatrixRMaj(left.numRows, left.numCols + right.numCols);
        for (int i = 0; i < left.numRows; i++) {
            System.arraycopy(left.data, 2 * i * left.numCols, both.data, 2 * i * both.numCols, 2 * left.numCols);
            System.arraycopy(
                    right.data,
                    2 * i * right.numCols,
                    both.data,
                    2 * (i * both.numCols + left.numCols),
                    2 * right.numCols);
        }
        return both;
    }

    static ZMatrixRMaj first(ZMatrixRMaj matrix, int count) {
        return count == matrix.numCols ? matrix : Matrices.leading(matrix, matrix.numRows, count);
    }

    static ZMatrixRMaj scaledRows(ZMatrixRMaj matrix, double[] factors) {
        ZMatrixRMaj scaled = new ZMatrixRMaj(matrix.numRows, matrix.numCols);
        for (int i = 0, at = 0; i < matrix.numRows; i++) {
            for (int end = at + 2 * matrix.numCols; at < end; at++) {
                scaled.data[at] = factors[i] * matrix.data[at];
            }
        }
        return scaled;
    }

    static ZMatrixRMaj scaledColumns(ZMatrixRMaj matrix, double[] factors) {
        ZMatrixRMaj scaled = new ZMatrixRMaj(matrix.numRows, matrix.numCols);
        for (int i = 0, at = 0; i < matrix.numRows; i++) {
            for (int k = 0; k < matrix.numCols; k++, at += 2) {
                scaled.data[at] = factors[k] * matrix.data[at];
                scaled.data[at + 1] = factors[k] * matrix.data[at + 1];
            }
        }
        return scaled;
    }

    /** The real part of the inner product of one column of each. */
    static double dot(ZMatrixRMaj one, int column, ZMatrixRMaj other, int otherColumn) {
        double sum = 0;
        for (int i = 0; i < one.numRows; i++) {
            sum += product(one, other, i, column, otherColumn);
        }
        return sum;
    }

    /** The same of one row of each. */
    static double rowDot(ZMatrixRMaj one, ZMatrixRMaj other, int row) {
        double sum = 0;
        for (int at = 2 * row * one.numCols; at < 2 * (row + 1) * one.numCols; at++) {
            sum += one.data[at] * other.data[at];
        }
        return sum;
    }

    /** One term of {@link #dot}. */
    static double product(ZMatrixRMaj one, ZMatrixRMaj other, int row, int column, int otherColumn) {
        int at = 2 * (row * one.numCols + column);
        int otherAt = 2 * (row * other.numCols + otherColumn);
        return one.data[at] * other.data[otherAt] + one.data[at + 1] * other.data[otherAt + 1];
    }
}
