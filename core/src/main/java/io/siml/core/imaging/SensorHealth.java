package io.siml.core.imaging;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * How each sensor did in one window.
 *
 * @param powers by row of the layout, in the units of |y|², after calibration
 * @param flags the rows that stayed out of the map, and why
 */
public record SensorHealth(double[] powers, SortedMap<Integer, Reason> flags) {
    /** Why a sensor is flagged. */
    public enum Reason {
        UNUSED,
        NON_FINITE,
        DEAD,
        LOUD,
        ZERO_GAIN,
        NOISY,
        DEAF;

        /** Of two reasons for one sensor, the one that takes less judgement. */
        public Reason plainer(Reason other) {
            return compareTo(other) < 0 ? this : other;
        }

        /** The word in results. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Powers relative to the median sensor's. Healthy arrays, unequal gains and all, lie far inside. */
    private static final double DEAD_BELOW = 1e-4;

    private static final double LOUD_ABOVE = 1e3;

    public SensorHealth {
        flags = Collections.unmodifiableSortedMap(new TreeMap<>(flags));
    }

    /** By the sensors' powers. Entries that are NaN are holes, and cost no sensor that has any baseline left. */
    static SensorHealth of(ZMatrixRMaj covariance, IntPredicate unused, IntPredicate withoutGain) {
        double[] powers = Matrices.diagonal(covariance);
        SortedMap<Integer, Reason> flags = new TreeMap<>();
        for (int i = 0; i < powers.length; i++) {
            if (unused.test(i)) {
                flags.put(i, Reason.UNUSED);
            } else if (Double.isInfinite(powers[i])) {
                flags.put(i, withoutGain.test(i) ? Reason.ZERO_GAIN : Reason.NON_FINITE);
            } else if (powers[i] <= 0) {
                flags.put(i, Reason.DEAD);
            }
        }
        double[] levels = powers;
        if (!Double.isFinite(Matrices.norm(covariance.data))) {
            double[] ofBaselines = baselineLevels(covariance, unflagged(powers.length, flags));
            for (int i : unflagged(powers.length, flags)) {
                if (Double.isNaN(ofBaselines[i])) {
                    flags.put(i, withoutGain.test(i) ? Reason.ZERO_GAIN : Reason.NON_FINITE);
                }
            }
            levels = Arrays.stream(unflagged(powers.length, flags)).anyMatch(i -> Double.isNaN(powers[i]))
                    ? ofBaselines
                    : powers;
        }
        flagOutliers(levels, flags);
        return new SensorHealth(powers, flags);
    }

    private static void flagOutliers(double[] levels, Map<Integer, Reason> flags) {
        int[] alive = unflagged(levels.length, flags);
        double median =
                Extremes.median(Arrays.stream(alive).mapToDouble(i -> levels[i]).toArray());
        for (int i : alive) {
            if (levels[i] < DEAD_BELOW * median || levels[i] > LOUD_ABOVE * median) {
                flags.put(i, levels[i] < median ? Reason.DEAD : Reason.LOUD);
            }
        }
    }

    SensorHealth withFlags(int[] rows, Reason reason) {
        SortedMap<Integer, Reason> more = new TreeMap<>(flags);
        Arrays.stream(rows).forEach(row -> more.put(row, reason));
        return new SensorHealth(powers, more);
    }

    /** The rows of the sensors that are in the map. */
    public int[] used() {
        return unflagged(powers.length, flags);
    }

    private static int[] unflagged(int sensors, Map<Integer, Reason> flags) {
        return IntStream.range(0, sensors).filter(i -> !flags.containsKey(i)).toArray();
    }

    /**
     * The median square of each sensor's finite baselines to the given ones, which goes with its gain as its power
     * does.
     */
    private static double[] baselineLevels(ZMatrixRMaj covariance, int[] rows) {
        return IntStream.range(0, covariance.numRows)
                .mapToDouble(i -> {
                    double[] squares = Arrays.stream(rows)
                            .filter(j -> j != i && Matrices.isFinite(covariance, i, j))
                            .mapToDouble(j -> Matrices.squaredMagnitude(covariance, i, j))
                            .toArray();
                    return squares.length == 0 ? Double.NaN : Extremes.median(squares);
                })
                .toArray();
    }
}
