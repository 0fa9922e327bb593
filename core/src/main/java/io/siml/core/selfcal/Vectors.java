package io.siml.core.selfcal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/** Work on complex columns. A vector on its own is an array of real and imaginary parts in turn. */
final class Vectors {
    private Vectors() {}

    static double[] ones(int size) {
        return IntStream.range(0, 2 * size).mapToDouble(part -> 1 - part % 2).toArray();
    }

    /** Each row times its factor. */
    static ZMatrixRMaj turned(ZMatrixRMaj columns, double[] factors) {
        ZMatrixRMaj result = new ZMatrixRMaj(columns.numRows, columns.numCols);
        for (int i = 0, at = 0; i < columns.numRows; i++) {
            for (int q = 0; q < columns.numCols; q++, at += 2) {
                result.data[at] = columns.data[at] * factors[2 * i] - columns.data[at + 1] * factors[2 * i + 1];
                result.data[at + 1] = columns.data[at] * factors[2 * i + 1] + columns.data[at + 1] * factors[2 * i];
            }
        }
        return result;
    }

    /** Re aᴴ b for each pair of columns. */
    static double[] realDots(ZMatrixRMaj a, ZMatrixRMaj b) {
        double[] dots = new double[a.numCols];
        for (int i = 0, at = 0; i < a.numRows; i++) {
            for (int q = 0; q < a.numCols; q++, at += 2) {
                dots[q] += a.data[at] * b.data[at] + a.data[at + 1] * b.data[at + 1];
            }
        }
        return dots;
    }

    /** Σ_q w_q conj(a_iq) b_jq. */
    static Complex_F64 rowDot(ZMatrixRMaj a, int i, ZMatrixRMaj b, int j, double[] weights) {
        Complex_F64 sum = new Complex_F64();
        for (int q = 0; q < weights.length; q++) {
            sum.real += weights[q] * (a.getReal(i, q) * b.getReal(j, q) + a.getImag(i, q) * b.getImag(j, q));
            sum.imaginary += weights[q] * (a.getReal(i, q) * b.getImag(j, q) - a.getImag(i, q) * b.getReal(j, q));
        }
        return sum;
    }

    /** Each entry at a size of 1. One of 0 stays. */
    static double[] unit(double[] vector) {
        double[] unit = new double[vector.length];
        for (int at = 0; at < unit.length; at += 2) {
            double size =
                    Math.max(Double.MIN_NORMAL, Math.sqrt(vector[at] * vector[at] + vector[at + 1] * vector[at + 1]));
            unit[at] = vector[at] / size;
            unit[at + 1] = vector[at + 1] / size;
        }
        return unit;
    }

    static double[] sum(double weight, double[] one, double otherWeight, double[] other) {
        double[] sum = new double[one.length];
        Arrays.setAll(sum, at -> weight * one[at] + otherWeight * other[at]);
        return sum;
    }

    /** aᴴ b. */
    static Complex_F64 dot(double[] a, double[] b) {
        return rowDot(
                row(a),
                0,
                row(b),
                0,
                DoubleStream.generate(() -> 1).limit(a.length / 2).toArray());
    }

    /** Turned as a whole, which no covariance shows, so as to lie nearest to the other. */
    static double[] alignedWith(double[] vector, double[] other) {
        Complex_F64 turn = dot(vector, other);
        return turn.getMagnitude() == 0
                ? vector
                : turned(row(vector), unit(new double[] {turn.real, turn.imaginary})).data;
    }

    private static ZMatrixRMaj row(double[] vector) {
        ZMatrixRMaj row = new ZMatrixRMaj(1, vector.length / 2);
        row.data = vector;
        return row;
    }

    /** Divides entry i, j by left_i conj(right_j), in place. */
    static void divide(ZMatrixRMaj matrix, double[] left, double[] right) {
        double[] data = matrix.data;
        for (int i = 0, at = 0; i < left.length; i += 2) {
            for (int j = 0; j < right.length; j += 2, at += 2) {
                double real = left[i] * right[j] + left[i + 1] * right[j + 1];
                double imaginary = left[i + 1] * right[j] - left[i] * right[j + 1];
                double scale = 1 / (real * real + imaginary * imaginary);
                double before = data[at];
                data[at] = scale * (before * real + data[at + 1] * imaginary);
                data[at + 1] = scale * (data[at + 1] * real - before * imaginary);
            }
        }
    }

    static double[] squared(double[] vector) {
        return IntStream.range(0, vector.length)
                .mapToDouble(at -> at % 2 == 0
                        ? vector[at] * vector[at] - vector[at + 1] * vector[at + 1]
                        : 2 * vector[at] * vector[at - 1])
                .toArray();
    }
}
