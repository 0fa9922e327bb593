package io.siml.core.detect;

import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/** Brings a background to the gains that the data has now, in place. */
final class Regain {
    private static final int ROUNDS = 40;
    private static final double LEAST_CHANGE = 0.02;

    /** A change of the floor is one of the gain if that leaves at most this share of the baselines' change. */
    private static final double EXPLAINED = 0.7;

    private Regain() {}

    /** After a change of tables, whose ratio the data alone tells: the leading eigenvector of S ∘ conj(B). */
    static void byFit(ZMatrixRMaj mean, ZMatrixRMaj now) {
        int size = mean.numRows;
        double[] factors = new Random(0).doubles(2L * size, -1, 1).toArray();
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < size; i++) {
                double real = 0;
                double imaginary = 0;
                for (int j = 0, at = 2 * i * size; j < size; j++, at += 2) {
                    double along = now.data[at] * mean.data[at] + now.data[at + 1] * mean.data[at + 1];
                    double across = now.data[at + 1] * mean.data[at] - now.data[at] * mean.data[at + 1];
                    real += i == j ? 0 : along * factors[2 * j] - across * factors[2 * j + 1];
                    imaginary += i == j ? 0 : along * factors[2 * j + 1] + across * factors[2 * j];
                }
                double phase = Math.atan2(imaginary, real);
                double amplitude = Math.sqrt(now.getReal(i, i) / mean.getReal(i, i));
                factors[2 * i] = amplitude * Math.cos(phase);
                factors[2 * i + 1] = amplitude * Math.sin(phase);
            }
        }
        Matrices.turn(mean, factors);
    }

    /** From one solution to the next. Two polarisations are summed, so their ratios are averaged. */
    static void bySolutions(ZMatrixRMaj mean, double[] before, double[] now, int[] rows, int sensors) {
        int polarisations = now.length / 2 / sensors;
        double[] factors = new double[2 * rows.length];
        for (int k = 0; k < rows.length * polarisations; k++) {
            int i = k / polarisations;
            int at = 2 * (polarisations * rows[i] + k % polarisations);
            Complex_F64 ratio =
                    new Complex_F64(before[at], before[at + 1]).divide(new Complex_F64(now[at], now[at + 1]));
            factors[2 * i] += ratio.real / polarisations;
            factors[2 * i + 1] += ratio.imaginary / polarisations;
        }
        Matrices.turn(mean, factors);
    }

    /** A step in the gain of all receivers moves the sky with the floor. One in their noise does not. */
    static void byCommonFactor(ZMatrixRMaj mean, ZMatrixRMaj now, double factor) {
        if (Math.abs(factor - 1) > LEAST_CHANGE && change(mean, now, factor) < EXPLAINED * change(mean, now, 1)) {
            Arrays.setAll(mean.data, at -> factor * mean.data[at]);
        }
    }

    private static double change(ZMatrixRMaj mean, ZMatrixRMaj now, double factor) {
        ZMatrixRMaj change = Matrices.combine(now, -factor, mean);
        IntStream.range(0, change.numRows).forEach(i -> change.set(i, i, 0, 0));
        return Math.pow(Matrices.norm(change.data), 2);
    }
}
