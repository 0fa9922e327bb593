package io.siml.core.algebra;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Cheap, element-wise operations that need no tuned back end. */
public final class Matrices {
    /**
     * Rows that are transposed together. Whole columns, a power of two apart, would drive each other out of the cache.
     */
    private static final int STRIP = 4;

    private Matrices() {}

    /** A copy of the top left block. */
    public static ZMatrixRMaj leading(ZMatrixRMaj matrix, int rows, int columns) {
        ZMatrixRMaj block = new ZMatrixRMaj(rows, columns);
        for (int i = 0; i < rows; i++) {
            System.arraycopy(matrix.data, 2 * i * matrix.numCols, block.data, 2 * i * columns, 2 * columns);
        }
        return block;
    }

    /** A copy of the given rows and columns, in the given order. */
    public static ZMatrixRMaj select(ZMatrixRMaj matrix, int[] rows, int[] columns) {
        ZMatrixRMaj selection = new ZMatrixRMaj(rows.length, columns.length);
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                selection.set(i, j, matrix.getReal(rows[i], columns[j]), matrix.getImag(rows[i], columns[j]));
            }
        }
        return selection;
    }

    public static ZMatrixRMaj scaled(ZMatrixRMaj matrix, double factor) {
        ZMatrixRMaj copy = new ZMatrixRMaj(matrix.numRows, matrix.numCols);
        for (int at = 0; at < copy.data.length; at++) {
            copy.data[at] = factor * matrix.data[at];
        }
        return copy;
    }

    /** a + factor · b. */
    public static ZMatrixRMaj combine(ZMatrixRMaj a, double factor, ZMatrixRMaj b) {
        ZMatrixRMaj sum = new ZMatrixRMaj(a.numRows, a.numCols);
        for (int at = 0; at < sum.data.length; at++) {
            sum.data[at] = a.data[at] + factor * b.data[at];
        }
        return sum;
    }

    public static ZMatrixRMaj conjugate(ZMatrixRMaj matrix) {
        ZMatrixRMaj copy = matrix.copy();
        CommonOps_ZDRM.conjugate(copy, copy);
        return copy;
    }

    public static ZMatrixRMaj adjoint(ZMatrixRMaj matrix) {
        return CommonOps_ZDRM.transposeConjugate(matrix, null);
    }

    /** (A + Aᴴ) / 2. A non-finite entry in either triangle shows in both. */
    public static ZMatrixRMaj hermitianPart(ZMatrixRMaj square) {
        ZMatrixRMaj part = new ZMatrixRMaj(square.numRows, square.numCols);
        setToHermitianPart(square, 1, part);
        return part;
    }

    /** The same times a factor. */
    public static void setToHermitianPart(ZMatrixRMaj square, double factor, ZMatrixRMaj target) {
        double[] from = square.data;
        double[] to = target.data;
        int size = square.numRows;
        for (int first = 0; first < size; first += STRIP) {
            for (int j = first; j < size; j++) {
                for (int i = first; i <= Math.min(j, first + STRIP - 1); i++) {
                    int at = 2 * (i * size + j);
                    int mirror = 2 * (j * size + i);
                    double real = factor * (0.5 * from[at] + 0.5 * from[mirror]);
                    double imaginary = factor * (0.5 * from[at + 1] - 0.5 * from[mirror + 1]);
                    to[mirror] = real;
                    to[mirror + 1] = -imaginary;
                    to[at] = real;
                    to[at + 1] = imaginary;
                }
            }
        }
    }

    /** A copy with {@code shift} added to the diagonal. */
    public static ZMatrixRMaj shifted(ZMatrixRMaj square, double shift) {
        ZMatrixRMaj copy = square.copy();
        for (int i = 0; i < copy.numRows; i++) {
            copy.setReal(i, i, copy.getReal(i, i) + shift);
        }
        return copy;
    }

    /** The real part of the trace. */
    public static double trace(ZMatrixRMaj square) {
        double sum = 0;
        for (int i = 0; i < square.numRows; i++) {
            sum += square.getReal(i, i);
        }
        return sum;
    }

    /** The real parts of the diagonal. */
    public static double[] diagonal(ZMatrixRMaj square) {
        double[] diagonal = new double[square.numRows];
        Arrays.setAll(diagonal, i -> square.getReal(i, i));
        return diagonal;
    }

    /** Multiplies each row and each column by its weight, in place. */
    public static ZMatrixRMaj weigh(ZMatrixRMaj square, double[] weights) {
        for (int i = 0, at = 0; i < weights.length; i++) {
            for (int j = 0; j < weights.length; j++, at += 2) {
                square.data[at] *= weights[i] * weights[j];
                square.data[at + 1] *= weights[i] * weights[j];
            }
        }
        return square;
    }

    public static double squaredMagnitude(ZMatrixRMaj matrix, int row, int column) {
        int at = 2 * (row * matrix.numCols + column);
        return matrix.data[at] * matrix.data[at] + matrix.data[at + 1] * matrix.data[at + 1];
    }

    public static boolean isFinite(ZMatrixRMaj matrix, int row, int column) {
        return Double.isFinite(matrix.getReal(row, column)) && Double.isFinite(matrix.getImag(row, column));
    }

    /** Whether it is square, and its lower triangle exactly the conjugate of the upper one. NaN never is. */
    public static boolean isMirrored(ZMatrixRMaj matrix) {
        int size = matrix.numRows;
        double[] data = matrix.data;
        boolean mirrored = size == matrix.numCols;
        for (int first = 0; first < size && mirrored; first += STRIP) {
            for (int i = first + 1; i < size; i++) {
                for (int j = first; j < Math.min(i, first + STRIP); j++) {
                    mirrored &= data[2 * (i * size + j)] == data[2 * (j * size + i)]
                            && data[2 * (i * size + j) + 1] == -data[2 * (j * size + i) + 1];
                }
            }
        }
        return mirrored;
    }

    /** Makes a matrix Hermitian in place, from its lower triangle. */
    public static void mirrorLower(ZMatrixRMaj square) {
        for (int i = 0; i < square.numRows; i++) {
            for (int j = 0; j < i; j++) {
                square.set(j, i, square.getReal(i, j), -square.getImag(i, j));
            }
        }
    }

    /** Makes a matrix Hermitian in place, from its upper triangle. */
    public static void mirrorUpper(ZMatrixRMaj square) {
        int size = square.numRows;
        double[] data = square.data;
        for (int first = 0; first < size; first += STRIP) {
            for (int i = first + 1; i < size; i++) {
                for (int j = first; j < Math.min(i, first + STRIP); j++) {
                    data[2 * (i * size + j)] = data[2 * (j * size + i)];
                    data[2 * (i * size + j) + 1] = -data[2 * (j * size + i) + 1];
                }
            }
        }
    }

    /** The Euclidean norm; of a matrix's data, its Frobenius norm. Four sums, since one would wait on itself. */
    public static double norm(double[] parts) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int at = 0;
        for (; at + 3 < parts.length; at += 4) {
            first += parts[at] * parts[at];
            second += parts[at + 1] * parts[at + 1];
            third += parts[at + 2] * parts[at + 2];
            fourth += parts[at + 3] * parts[at + 3];
        }
        for (; at < parts.length; at++) {
            first += parts[at] * parts[at];
        }
        return Math.sqrt(first + second + third + fourth);
    }

    static ZMatrixRMaj clearLower(ZMatrixRMaj square) {
        for (int i = 0; i < square.numRows; i++) {
            Arrays.fill(square.data, 2 * i * square.numCols, 2 * (i * square.numCols + i), 0);
        }
        return square;
    }

    static LinearAlgebra.Eigen largestFirst(double[] values, ZMatrixRMaj vectors) {
        int[] order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        return new LinearAlgebra.Eigen(
                Arrays.stream(order).mapToDouble(i -> values[i]).toArray(),
                select(vectors, IntStream.range(0, vectors.numRows).toArray(), order));
    }

    /** Multiplies entry i, j by g_i conj(g_j), in place. The factors are real and imaginary parts in turn. */
    public static ZMatrixRMaj turn(ZMatrixRMaj square, double[] factors) {
        double[] data = square.data;
        for (int i = 0, at = 0; i < factors.length; i += 2) {
            for (int j = 0; j < factors.length; j += 2, at += 2) {
                double real = factors[i] * factors[j] + factors[i + 1] * factors[j + 1];
                double imaginary = factors[i + 1] * factors[j] - factors[i] * factors[j + 1];
                double before = data[at];
                data[at] = before * real - data[at + 1] * imaginary;
                data[at + 1] = before * imaginary + data[at + 1] * real;
            }
        }
        return square;
    }
}
