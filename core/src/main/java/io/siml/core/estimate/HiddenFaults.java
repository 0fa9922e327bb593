package io.siml.core.estimate;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Finds sensors whose power looks normal, but which hiss or hear nothing. They are given by their index. */
public final class HiddenFaults {
    /** With fewer, there is no majority to judge by. */
    private static final int LEAST_SENSORS = 4;

    /**
     * A noise hisses at 5 times the others' spread above their median, but at no less and no more than these ratios.
     */
    private static final double LEAST_HISS = 15;

    private static final double SURE_HISS = 60;

    /** A deaf sensor shares less than this with the rest, against what baselines of its lengths do. */
    private static final double DEAF_SHARE = 0.02;

    /** Chance alone gives a sensor so many times its expected coherence. */
    private static final double CHANCE = 3;

    /** The sky must stand this far above that, for a sensor to be missed in it. */
    private static final double AUDIBLE = 12;

    private HiddenFaults() {}

    /** Far more noise than the others have, and no gain to match. */
    public static int[] hissing(ZMatrixRMaj covariance, OwnNoise own) {
        if (covariance.numRows < LEAST_SENSORS || own.powersAreAlike()) {
            return new int[0];
        }
        double[] noises = own.values();
        double[] powers = Matrices.diagonal(covariance);
        double usual = Extremes.median(noises);
        double usualPower = Extremes.median(powers);
        double spread = 1.48
                * Extremes.median(Arrays.stream(noises)
                        .map(noise -> Math.abs(Math.log(noise / usual)))
                        .toArray());
        double limit = Math.max(LEAST_HISS, Math.min(SURE_HISS, Math.exp(5 * spread))) * Math.exp(2 * own.error());
        return IntStream.range(0, noises.length)
                .filter(i -> noises[i] > limit * usual && noises[i] > 1e-7 * usualPower)
                .filter(i -> usualPower < 1.2 * usual
                        || (powers[i] - noises[i]) / noises[i] < (usualPower - usual) / usual / 4)
                .toArray();
    }

    /** Nothing in common with the rest. An outlying sensor under a diffuse sky has little either, and is sound. */
    public static int[] deaf(ZMatrixRMaj covariance, long snapshots, List<Vector3> positions) {
        int sensors = covariance.numRows;
        double[] powers = Matrices.diagonal(covariance);
        double[] weights = Arrays.stream(powers).map(power -> 1 / power).toArray();
        double usualPower = Extremes.median(powers);
        double[] entries = covariance.data;
        double[] shared = new double[sensors];
        for (int i = 0; i < sensors; i++) {
            double sum = 0;
            for (int j = 0, at = 2 * i * sensors; j < i; j++, at += 2) {
                double coherence =
                        (entries[at] * entries[at] + entries[at + 1] * entries[at + 1]) * weights[i] * weights[j];
                sum += coherence;
                shared[j] += coherence;
            }
            shared[i] = sum;
        }
        Arrays.setAll(shared, i -> shared[i] / (sensors - 1));
        double chance = CHANCE / snapshots;
        double usual = Extremes.median(shared);
        // A noisy sensor is less coherent, but hears as much.
        IntPredicate silent = i -> (shared[i] - chance) * Math.max(1, powers[i] / usualPower) < DEAF_SHARE * usual
                && usual > AUDIBLE * chance * Math.max(1, powers[i] / usualPower);
        int[] suspects = IntStream.range(0, sensors < LEAST_SENSORS ? 0 : sensors)
                .filter(silent)
                .toArray();
        if (suspects.length == 0) {
            return suspects;
        }
        int[] others = IntStream.range(0, sensors).filter(silent.negate()).toArray();
        double[] byLength = coherenceByLength(covariance, weights, others, positions);
        return Arrays.stream(suspects)
                .filter(i -> Arrays.stream(others)
                                .mapToDouble(j -> byLength[octave(positions, i, j)])
                                .average()
                                .orElse(0)
                        > usual / 3)
                .toArray();
    }

    /** By octave of length. One that no baseline has is taken from the next longer one, or half of the next shorter. */
    private static double[] coherenceByLength(
            ZMatrixRMaj covariance, double[] weights, int[] sensors, List<Vector3> positions) {
        double[] sums = new double[64];
        int[] counts = new int[64];
        for (int i : sensors) {
            for (int j = 0; sensors[j] < i; j++) {
                int octave = octave(positions, i, sensors[j]);
                sums[octave] += Matrices.squaredMagnitude(covariance, i, sensors[j]) * weights[i] * weights[sensors[j]];
                counts[octave]++;
            }
        }
        int longest = IntStream.range(0, 64)
                .filter(octave -> counts[octave] > 0)
                .max()
                .orElse(0);
        for (int octave = longest; octave >= 0; octave--) {
            sums[octave] = counts[octave] > 0 ? sums[octave] / counts[octave] : sums[octave + 1];
        }
        IntStream.range(longest + 1, 64).forEach(octave -> sums[octave] = sums[octave - 1] / 2);
        return sums;
    }

    private static int octave(List<Vector3> positions, int i, int j) {
        return Math.max(0, Math.min(62, 32 + Math.getExponent(positions.get(i).distanceTo(positions.get(j)))));
    }
}
