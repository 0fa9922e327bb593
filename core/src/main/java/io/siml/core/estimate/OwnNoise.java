package io.siml.core.estimate;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The part of each sensor's power that the other sensors cannot predict. It is worked out when first asked for. */
public final class OwnNoise {
    /** The inverse of a covariance needs this many more snapshots than sensors. */
    private static final int SPARE_SNAPSHOTS = 24;

    /** Single precision finds an own noise down to this share of the sensor's power. */
    private static final double LEAST_SHARE_IN_SINGLE = 1e-2;

    private static final double LEAST_SHARE = 1e-12;

    private final ZMatrixRMaj covariance;
    private final long snapshots;
    private final LinearAlgebra algebra;
    private final double[] powers;
    private final double chanceSpread;
    private double @Nullable [] values;

    /** Of the covariance with a diagonal of ones. */
    private @Nullable ZMatrixRMaj unitInverse;

    private boolean invertedInDouble;

    public OwnNoise(ZMatrixRMaj covariance, long snapshots, LinearAlgebra algebra) {
        this.covariance = covariance;
        this.snapshots = snapshots;
        this.algebra = algebra;
        this.powers = Matrices.diagonal(covariance);
        // Var(S_ii − S_jj) is 2 (S_ii S_jj − |S_ij|²) / N, since what two sensors share rises and falls in both.
        double meanSquare = Math.pow(Matrices.norm(powers), 2) / powers.length;
        double shared = Math.pow(Matrices.norm(covariance.data) / powers.length, 2);
        this.chanceSpread =
                Math.sqrt(Math.max(0, meanSquare - shared) * powers.length / (powers.length - 1) / snapshots);
    }

    /** The standard deviation that chance gives to the differences between the sensors' powers. */
    double chanceSpread() {
        return chanceSpread;
    }

    /** Whether the sensors' powers differ by no more than chance. Then their noises do not either. */
    public boolean powersAreAlike() {
        double mean = Arrays.stream(powers).average().orElse(0);
        double[] offsets =
                Arrays.stream(powers).map(power -> Math.abs(power - mean)).toArray();
        double allowed = Math.max(1.5, 1 + 3 * Math.sqrt(2.0 / powers.length));
        return Math.pow(Matrices.norm(offsets), 2) / (powers.length - 1) <= allowed * chanceSpread * chanceSpread
                && offsets[Extremes.indexOfMax(offsets)] <= Math.min(5 * chanceSpread, 3 * Extremes.median(powers));
    }

    /** The relative standard error of a value. */
    public double error() {
        return 1 / Math.sqrt((double) (invertible() ? snapshots - powers.length + 1 : snapshots));
    }

    private boolean invertible() {
        return snapshots >= powers.length + SPARE_SNAPSHOTS;
    }

    /** N / (N − L + 1) / (S⁻¹)_ii, or with few snapshots what the most similar sensor leaves. */
    public double[] values() {
        if (values == null) {
            ZMatrixRMaj unit = overAmplitudes(covariance);
            boolean single =
                    algebra.isSingle() && Matrices.norm(unit.data) < (1 - 3 * LEAST_SHARE_IN_SINGLE) * powers.length;
            values = ofShares((single ? byInverse(unit, algebra) : Optional.<double[]>empty())
                    .filter(found -> Arrays.stream(found).allMatch(share -> share >= LEAST_SHARE_IN_SINGLE))
                    .or(() -> byInverse(unit, algebra.inDouble()))
                    .orElseGet(() -> byNeighbour(unit)));
        }
        return values;
    }

    /** The same, without an inverse if all eigenpairs are at hand. */
    double[] values(LinearAlgebra.Eigen eigen) {
        int sensors = powers.length;
        if (values == null
                && invertible()
                && eigen.values().length == sensors
                && eigen.values()[sensors - 1] > LEAST_SHARE * eigen.values()[0]) {
            double[] weights =
                    Arrays.stream(eigen.values()).map(value -> 1 / value).toArray();
            double[] shares = new double[sensors];
            for (int i = 0; i < sensors; i++) {
                double precision = 0;
                for (int k = 0; k < sensors; k++) {
                    precision += weights[k] * Matrices.squaredMagnitude(eigen.vectors(), i, k);
                }
                shares[i] = snapshots / (snapshots - sensors + 1.0) / (precision * powers[i]);
            }
            values = ofShares(shares);
        }
        return values();
    }

    /** Two inputs that carry one signal predict each other, and still have noise. */
    private double[] ofShares(double[] shares) {
        double least = Math.max(LEAST_SHARE, Extremes.median(shares) / 100);
        return IntStream.range(0, powers.length)
                .mapToDouble(i -> powers[i] * Math.max(shares[i], least))
                .toArray();
    }

    /** S⁻¹, in this precision or a finer one. Empty if there is none to speak of. */
    Optional<ZMatrixRMaj> inverse(LinearAlgebra precision) {
        if (unitInverse == null) {
            values();
        }
        return unitInverse(() -> overAmplitudes(covariance), precision).map(this::overAmplitudes);
    }

    private ZMatrixRMaj overAmplitudes(ZMatrixRMaj matrix) {
        return Matrices.weigh(
                matrix.copy(),
                Arrays.stream(powers).map(power -> 1 / Math.sqrt(power)).toArray());
    }

    private Optional<ZMatrixRMaj> unitInverse(Supplier<ZMatrixRMaj> unit, LinearAlgebra precision) {
        if (invertible() && (unitInverse == null || (!precision.isSingle() && !invertedInDouble))) {
            invertedInDouble = !precision.isSingle();
            try {
                unitInverse = precision.invertPositive(
                        invertedInDouble ? Matrices.shifted(unit.get(), LEAST_SHARE) : unit.get());
            } catch (ArithmeticException e) {
                unitInverse = null;
            }
        }
        return Optional.ofNullable(unitInverse);
    }

    private Optional<double[]> byInverse(ZMatrixRMaj unit, LinearAlgebra precision) {
        return unitInverse(() -> unit, precision)
                .map(inverse -> Arrays.stream(Matrices.diagonal(inverse))
                        .map(entry -> snapshots / (snapshots - powers.length + 1.0) / entry)
                        .toArray());
    }

    private static double[] byNeighbour(ZMatrixRMaj unit) {
        return IntStream.range(0, unit.numRows)
                .mapToDouble(i -> 1
                        - IntStream.range(0, unit.numRows)
                                .filter(j -> j != i)
                                .mapToDouble(j -> Matrices.squaredMagnitude(unit, i, j))
                                .max()
                                .orElse(0))
                .toArray();
    }
}
