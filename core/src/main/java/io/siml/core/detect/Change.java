package io.siml.core.detect;

import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What one channel's window shows against its background. Its maps take a byte a pixel, since they cross the network.
 *
 * @param learning whether the background is still too young to tell what is new
 * @param bright the point sources of the background, with their power over all else in their beam
 * @param rest the significance without the finds, in eighths of its scatter
 * @param points at each place, what the background holds as a point, in its scatter and on a logarithmic scale
 * @param flicker the share of that by which it may change unasked
 */
public record Change(
        double frequencyHz,
        SearchField field,
        boolean learning,
        List<Find> finds,
        List<Find> bright,
        byte[] rest,
        byte[] points,
        double flicker) {
    private static final double STEPS = 8;

    /**
     * A point source that stands out.
     *
     * @param before the power that was there already, for one that has brightened; else 0
     * @param moved whether a source beside it has lost what it has gained
     */
    public record Find(Vector3 point, double sigma, double power, double before, boolean moved) {}

    static byte[] linear(IntensityMap map) {
        return coded(map, value -> STEPS * value);
    }

    static byte[] logarithmic(IntensityMap map) {
        return coded(map, value -> value < 1 ? 0 : STEPS * Math.log(value));
    }

    private static byte[] coded(IntensityMap map, DoubleUnaryOperator code) {
        byte[] bytes = new byte[map.values().length];
        for (int p = 0; p < bytes.length; p++) {
            float value = map.values()[p];
            bytes[p] = Float.isNaN(value)
                    ? Byte.MIN_VALUE
                    : (byte) Math.max(-127, Math.min(127, Math.round(code.applyAsDouble(value))));
        }
        return bytes;
    }

    public IntensityMap restMap() {
        return decoded(rest, code -> code / STEPS);
    }

    public IntensityMap pointsMap() {
        return decoded(points, Change::pointsOf);
    }

    /** At the nearest pixel. */
    public double pointsAt(Vector3 point) {
        Grid grid = field.grid();
        int row = (int) Math.max(0, Math.min(grid.rows() - 1, Math.round(grid.rowOf(point))));
        int column = (int) Math.max(0, Math.min(grid.columns() - 1, Math.round(grid.columnOf(point))));
        return pointsOf(points[row * grid.columns() + column]);
    }

    private static double pointsOf(int code) {
        return code <= 0 ? 0 : Math.exp(code / STEPS);
    }

    private IntensityMap decoded(byte[] bytes, IntToDoubleFunction value) {
        double[] table = IntStream.rangeClosed(Byte.MIN_VALUE, Byte.MAX_VALUE)
                .mapToDouble(code -> code == Byte.MIN_VALUE ? Double.NaN : value.applyAsDouble(code))
                .toArray();
        float[] values = new float[bytes.length];
        for (int p = 0; p < bytes.length; p++) {
            values[p] = (float) table[bytes[p] - Byte.MIN_VALUE];
        }
        return new IntensityMap(field.grid(), values);
    }
}
