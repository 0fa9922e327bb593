package io.siml.core.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Order statistics. The first place wins a tie, and an empty array gives 0. */
public final class Extremes {
    private Extremes() {}

    public static int indexOfMin(double[] values) {
        return IntStream.range(0, values.length).reduce(0, (best, i) -> values[i] < values[best] ? i : best);
    }

    public static int indexOfMax(double[] values) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            if (values[i] > values[best]) {
                best = i;
            }
        }
        return best;
    }

    /** The upper median, with NaN as the largest value; 0 for no values. */
    public static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }

    /** The median of the finite values, between the middle two of an even count; NaN if there are none. */
    public static double middleOfFinite(double[] values) {
        double[] known = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        return known.length == 0 ? Double.NaN : (known[(known.length - 1) / 2] + known[known.length / 2]) / 2;
    }
}
