package io.siml.core.estimate;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Fills the entries of a covariance that are NaN, from its leading eigenvectors. */
public final class Holes {
    private static final int MAX_ROUNDS = 30;

    /** The rounds end when the holes move by less than this share of what the eigenvectors leave in an entry. */
    private static final double SETTLED = 0.3;

    /** Noise spreads the eigenvalues to both sides of their median, and only sources lie this much further above. */
    private static final double ABOVE_THE_BULK = 1.3;

    private Holes() {}

    /**
     * The diagonal is treated as a hole throughout, since unequal noises would pass for sources. Where it is missing,
     * it gets a noise that suits the scatter of the baselines and makes the matrix positive.
     */
    public static ZMatrixRMaj filled(ZMatrixRMaj covariance, long snapshots, LinearAlgebra algebra) {
        int sensors = covariance.numRows;
        int[] holes = IntStream.range(0, sensors * sensors)
                .filter(at -> at % (sensors + 1) == 0 || !Matrices.isFinite(covariance, at / sensors, at % sensors))
                .toArray();
        ZMatrixRMaj filled = covariance.copy();
        Arrays.stream(holes).forEach(at -> filled.set(at / sensors, at % sensors, 0, 0));
        double scatter = 0;
        double moved = Double.POSITIVE_INFINITY;
        int rank = 1;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            LinearAlgebra.Eigen eigen = algebra.eigen(filled);
            int wanted = rankOf(eigen.values(), 0);
            // An eigenvector that the holes' own errors make would keep those errors for good.
            rank = Math.min(wanted, Math.max(rank, rankOf(eigen.values(), 2 * Math.sqrt(moved))));
            ZMatrixRMaj signal = signalOf(eigen, rank, algebra);
            moved = 0;
            for (int at : holes) {
                for (int part = 2 * at; part < 2 * at + 2; part++) {
                    moved += Math.pow(signal.data[part] - filled.data[part], 2);
                    filled.data[part] = signal.data[part];
                }
            }
            scatter = Matrices.norm(Matrices.combine(filled, -1, signal).data)
                    / Math.sqrt(Math.max(1, sensors * sensors - holes.length));
            if (rank == wanted && Math.sqrt(moved) <= SETTLED * scatter * Math.sqrt(sensors)) {
                break;
            }
        }
        return withDiagonal(filled, Matrices.diagonal(covariance), scatter * Math.sqrt((double) snapshots), algebra);
    }

    private static int rankOf(double[] values, double leastExcess) {
        double middle = values[values.length / 2];
        double edge = middle + Math.max(leastExcess, ABOVE_THE_BULK * (middle - values[values.length - 1]));
        return (int) Math.max(
                1,
                Math.min(
                        values.length / 2,
                        Arrays.stream(values).filter(value -> value > edge).count()));
    }

    private static ZMatrixRMaj signalOf(LinearAlgebra.Eigen eigen, int rank, LinearAlgebra algebra) {
        double[] values = eigen.values();
        int sensors = values.length;
        double rest = Arrays.stream(values, rank, sensors).average().orElse(0);
        ZMatrixRMaj powers = new ZMatrixRMaj(rank, rank);
        IntStream.range(0, rank).forEach(k -> powers.setReal(k, k, values[k] - rest));
        ZMatrixRMaj leading = Matrices.leading(eigen.vectors(), sensors, rank);
        return Matrices.hermitianPart(algebra.multiply(algebra.multiply(leading, powers), Matrices.adjoint(leading)));
    }

    private static ZMatrixRMaj withDiagonal(
            ZMatrixRMaj signal, double[] measured, double noiseOfScatter, LinearAlgebra algebra) {
        int sensors = measured.length;
        double[] noises = IntStream.range(0, sensors)
                .mapToDouble(i -> measured[i] - signal.getReal(i, i))
                .filter(Double::isFinite)
                .toArray();
        double least = 1e-7 * Matrices.trace(signal) / sensors;
        double noise = Math.max(least, noises.length > 0 ? Extremes.median(noises) : noiseOfScatter);
        ZMatrixRMaj whole = signal.copy();
        IntStream.range(0, sensors)
                .forEach(i ->
                        whole.set(i, i, Double.isFinite(measured[i]) ? measured[i] : signal.getReal(i, i) + noise, 0));
        if (algebra.isPositiveDefinite(noises.length > 0 ? whole : Matrices.shifted(whole, -noise / 10))) {
            return whole;
        }
        LinearAlgebra.Eigen eigen = algebra.eigen(whole);
        if (noises.length == 0) {
            return Matrices.shifted(whole, noise / 10 - 1.1 * eigen.values()[sensors - 1]);
        }
        // What was filled in lacks the chance errors that kept the measured matrix positive.
        ZMatrixRMaj raised = new ZMatrixRMaj(sensors, sensors);
        IntStream.range(0, sensors).forEach(k -> raised.setReal(k, k, Math.max(eigen.values()[k], noise / 100)));
        return Matrices.hermitianPart(
                algebra.multiply(algebra.multiply(eigen.vectors(), raised), Matrices.adjoint(eigen.vectors())));
    }
}
