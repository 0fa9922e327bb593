package io.siml.core.detect;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.Matrices;
import io.siml.core.map.IntensityMap;
import java.util.stream.IntStream;

/** Measures how far a map of significances scatters around 0. */
public final class Scatter {
    private static final int SAMPLES = 1500;

    private Scatter() {}

    /** A robust one goes by the median, which a few sources do not move. */
    public static double of(IntensityMap map, boolean robust) {
        float[] values = map.values();
        int step = (values.length / SAMPLES) | 1;
        double[] sizes = IntStream.iterate(0, p -> p < values.length, p -> p + step)
                .mapToDouble(p -> Math.abs(values[p]))
                .filter(Double::isFinite)
                .toArray();
        return robust ? 1.4826 * Extremes.median(sizes) : Matrices.norm(sizes) / Math.sqrt(Math.max(1, sizes.length));
    }

    /** A running root mean square, which no single window can raise by much once it has settled. */
    public static double followed(double before, double now, int windows) {
        double weight = 1.0 / Math.min(16, Math.max(1, windows));
        return Math.sqrt((1 - weight) * before * before
                + weight * Math.pow(windows < 4 ? now : Math.min(now, 3 * before), 2));
    }
}
