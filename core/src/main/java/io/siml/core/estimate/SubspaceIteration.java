package io.siml.core.estimate;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.algebra.Operand;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Leading eigenpairs from a block that nearly spans them: a Chebyshev filter damps the rest of the spectrum, and
 * Rayleigh–Ritz sorts out what is left. It gives up rather than return pairs that it cannot vouch for.
 */
public final class SubspaceIteration {
    /** A filter may lift the largest eigenvalue this far over the wanted ones before rounding drowns those. */
    private static final double MAX_LIFT = 1e11;

    private static final double MAX_LIFT_IN_SINGLE = 1e4;
    private static final int MAX_ROUNDS = 4;

    /** A guard band's values are too low, so a filter gains less than they promise. */
    private static final double FIRST_MARGIN = 5;

    /** Costs in products of the covariance with the block: of a QR, and of Rayleigh–Ritz. */
    private static final double COST_OF_A_QR = 1.5;

    private static final double COST_OF_RITZ = 4;

    /** What a warm start saves of a full solve with BIC, in products of the covariance with all L vectors. */
    private static final double COST_OF_A_FULL_SOLVE = 12;

    private final LinearAlgebra algebra;

    private final double maxAngle;

    /** {@code maxAngle} bounds the sine of the angle between a wanted vector and the true leading subspace. */
    public SubspaceIteration(LinearAlgebra algebra, double maxAngle) {
        this.algebra = algebra;
        this.maxAngle = maxAngle;
    }

    /** Whether {@link #update} can be expected to beat a full solve, if the spectrum is like this one. */
    public boolean isWorthTrying(double[] values, int wanted, int sensors) {
        Filter filter = Filter.of(values, wanted, 0);
        return 2 * values.length <= sensors
                && filter.cost(FIRST_MARGIN / maxAngle, maxLift()) <= budget(values.length, sensors);
    }

    /**
     * As many pairs as the previous block has. The first {@code wanted} have converged and are the largest there are.
     * The rest are a guard band, with values a little too low.
     */
    public Optional<LinearAlgebra.Eigen> update(
            ZMatrixRMaj covariance, long snapshots, LinearAlgebra.Eigen previous, int wanted) {
        return update(covariance, previous, wanted, values -> lowEdge(covariance, values, snapshots));
    }

    /** The same for a covariance's inverse, whose spectrum a bright source takes down to 0. */
    Optional<LinearAlgebra.Eigen> updateInverse(ZMatrixRMaj inverse, LinearAlgebra.Eigen previous, int wanted) {
        return update(inverse, previous, wanted, values -> 0);
    }

    private Optional<LinearAlgebra.Eigen> update(
            ZMatrixRMaj covariance, LinearAlgebra.Eigen previous, int wanted, ToDoubleFunction<double[]> lowEdge) {
        int sensors = covariance.numRows;
        double budget = budget(previous.values().length, sensors);
        LinearAlgebra.Eigen block = previous;
        Operand operand = algebra.operand(covariance);
        ZMatrixRMaj applied = operand.times(block.vectors());
        double gain = FIRST_MARGIN / maxAngle;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Filter filter = Filter.of(block.values(), wanted, lowEdge.applyAsDouble(block.values()));
            budget -= filter.cost(gain, maxLift());
            if (!(budget >= 0)) {
                break;
            }
            ZMatrixRMaj basis = block.vectors();
            ZMatrixRMaj image = applied;
            // The shortest step goes first, while the old vectors still lean toward the largest new ones.
            int longest = filter.safeDegree(maxLift());
            for (int left = filter.degreeFor(gain); left > 0; ) {
                int degree = (left - 1) % longest + 1;
                basis = algebra.qr(filtered(operand, basis, image, filter, degree))
                        .orthonormal();
                image = operand.times(basis);
                left -= degree;
            }
            LinearAlgebra.Eigen ritz = algebra.eigen(algebra.multiplyAdjoint(basis, image));
            block = new LinearAlgebra.Eigen(ritz.values(), algebra.multiply(basis, ritz.vectors()));
            applied = algebra.multiply(image, ritz.vectors());
            double angle = worstAngle(block, applied, wanted);
            if (angle <= maxAngle) {
                return hidesNothing(operand, block, wanted) ? Optional.of(block) : Optional.empty();
            }
            // With a margin, since a further round costs more than a degree.
            gain = 4 * Math.min(1, angle) / maxAngle;
        }
        return Optional.empty();
    }

    private double maxLift() {
        return algebra.isSingle() ? MAX_LIFT_IN_SINGLE : MAX_LIFT;
    }

    private static double budget(int blockSize, int sensors) {
        return COST_OF_A_FULL_SOLVE * sensors / blockSize;
    }

    /** The lower Marchenko–Pastur edge, with room to spare. A lower eigenvalue only slows the iteration down. */
    private static double lowEdge(ZMatrixRMaj covariance, double[] values, long snapshots) {
        int sensors = covariance.numRows;
        double mean = (Matrices.trace(covariance) - Arrays.stream(values).sum()) / (sensors - values.length);
        double edge = mean * Math.pow(Math.max(0, 1 - Math.sqrt((double) sensors / snapshots)), 2);
        return Math.max(0, Math.min(0.8 * edge, values[values.length - 1] / 2));
    }

    /** T_degree((S − centre) / radius) V by the three-term recurrence, given S V. */
    private static ZMatrixRMaj filtered(
            Operand covariance, ZMatrixRMaj vectors, ZMatrixRMaj applied, Filter filter, int degree) {
        ZMatrixRMaj before = vectors;
        ZMatrixRMaj current = filter.next(applied.copy(), vectors, vectors, 1, 0);
        for (int order = 2; order <= degree; order++) {
            ZMatrixRMaj next = filter.next(covariance.times(current), current, before, 2, 1);
            before = current;
            current = next;
        }
        return current;
    }

    /** The residual ‖S w − λ w‖ over the gap to the block's end, at its worst among the wanted pairs. */
    private static double worstAngle(LinearAlgebra.Eigen block, ZMatrixRMaj applied, int wanted) {
        double[] values = block.values();
        double[] vectors = block.vectors().data;
        double[] squares = new double[2 * wanted];
        for (int first = 0; first < vectors.length; first += 2 * values.length) {
            for (int part = 0; part < 2 * wanted; part++) {
                double residual = applied.data[first + part] - values[part / 2] * vectors[first + part];
                squares[part] += residual * residual;
            }
        }
        return IntStream.range(0, wanted)
                .mapToDouble(
                        k -> Math.sqrt(squares[2 * k] + squares[2 * k + 1]) / (values[k] - values[values.length - 1]))
                .max()
                .orElse(0);
    }

    /**
     * A new source can be orthogonal to the old block, and leave no residual. With the block taken out of S, a Cholesky
     * factorisation succeeds exactly if nothing as large as the last wanted eigenvalue remains.
     */
    private static boolean hidesNothing(Operand covariance, LinearAlgebra.Eigen block, int wanted) {
        ZMatrixRMaj rows = Matrices.adjoint(block.vectors());
        for (int k = 0, at = 0; k < rows.numRows; k++) {
            double amplitude = Math.sqrt(Math.max(0, block.values()[k]));
            for (int end = at + 2 * rows.numCols; at < end; at++) {
                rows.data[at] *= amplitude;
            }
        }
        return covariance.staysBelow(block.values()[wanted - 1], rows);
    }

    /**
     * Damps the interval of the given centre and radius.
     *
     * @param wantedRate the logarithm of what each degree gains on the last wanted eigenvalue
     * @param topRate the same for the largest
     */
    private record Filter(double centre, double radius, double wantedRate, double topRate) {
        static Filter of(double[] values, int wanted, double low) {
            double high = values[values.length - 1];
            double centre = (high + low) / 2;
            double radius = (high - low) / 2;
            return new Filter(
                    centre, radius, rate((values[wanted - 1] - centre) / radius), rate((values[0] - centre) / radius));
        }

        private static double rate(double place) {
            return Math.log(place + Math.sqrt(place * place - 1));
        }

        /** One step of the recurrence, written over {@code applied}, which is S times {@code current}. */
        ZMatrixRMaj next(
                ZMatrixRMaj applied, ZMatrixRMaj current, ZMatrixRMaj before, double weight, double weightBefore) {
            double scale = weight / radius;
            for (int at = 0; at < applied.data.length; at++) {
                applied.data[at] =
                        scale * (applied.data[at] - centre * current.data[at]) - weightBefore * before.data[at];
            }
            return applied;
        }

        int degreeFor(double gain) {
            return (int) Math.ceil(Math.log(gain) / wantedRate);
        }

        int safeDegree(double maxLift) {
            return (int) Math.min(100, Math.log(maxLift) / (topRate - wantedRate));
        }

        /** Infinite for a spectrum with no gap, and for NaN. */
        double cost(double gain, double maxLift) {
            return radius > 0 && wantedRate > 0 && safeDegree(maxLift) >= 1
                    ? degreeFor(gain)
                            + COST_OF_A_QR * Math.ceil((double) degreeFor(gain) / safeDegree(maxLift))
                            + COST_OF_RITZ
                    : Double.POSITIVE_INFINITY;
        }
    }
}
