package io.siml.core.imaging;

import io.siml.core.estimate.SimlFit;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What a method tells beside its map. Each figure is absent, or empty, for methods that do not have it.
 *
 * @param noise the method's own estimate, in the units of |y|²
 * @param loading what was added to the diagonal of a singular covariance
 * @param rounds of refinement
 * @param sensorNoise by row of the layout; NaN for a flagged sensor
 * @param bicProfile BIC(M) at index M − 1
 * @param compact whether the compact sieve made the map, or its start
 */
public record Figures(
        OptionalInt sieve,
        OptionalDouble noise,
        OptionalDouble loading,
        OptionalInt rounds,
        double[] sensorNoise,
        double[] bicProfile,
        boolean compact) {
    private static final double[] EMPTY = {};

    static Figures ofLoading(double loading) {
        return new Figures(
                OptionalInt.empty(),
                OptionalDouble.empty(),
                loading > 0 ? OptionalDouble.of(loading) : OptionalDouble.empty(),
                OptionalInt.empty(),
                EMPTY,
                EMPTY,
                false);
    }

    static Figures ofNoise(OptionalDouble noise) {
        return ofBand(noise, false);
    }

    public static Figures ofBand(OptionalDouble noise, boolean compact) {
        return new Figures(
                OptionalInt.empty(), noise, OptionalDouble.empty(), OptionalInt.empty(), EMPTY, EMPTY, compact);
    }

    /** For data without autocorrelations, whose noise was made up. */
    Figures withoutNoise() {
        return new Figures(sieve, OptionalDouble.empty(), loading, rounds, EMPTY, bicProfile, compact);
    }

    static Figures of(SimlFit fit, boolean withProfile) {
        return new Figures(
                OptionalInt.of(fit.sieve()),
                OptionalDouble.of(fit.noise()),
                OptionalDouble.empty(),
                OptionalInt.empty(),
                EMPTY,
                withProfile ? fit.bicProfile() : EMPTY,
                fit.compact());
    }

    Figures refinedTo(int roundsTaken, double[] noiseByRow) {
        return new Figures(
                sieve,
                Arrays.stream(noiseByRow).filter(Double::isFinite).average(),
                loading,
                OptionalInt.of(roundsTaken),
                noiseByRow,
                bicProfile,
                compact);
    }
}
