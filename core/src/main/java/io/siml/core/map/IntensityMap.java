package io.siml.core.map;

import io.siml.core.array.Vector3;
import java.util.Arrays;

/**
 * A value per pixel: power in the units of |y|², unless said otherwise.
 *
 * @param values row by row, NaN where the grid has no direction; shared, so not to be changed
 */
public record IntensityMap(Grid grid, float[] values) {
    public IntensityMap {
        if (values.length != grid.rows() * grid.columns()) {
            throw new IllegalArgumentException(values.length + " values do not fill " + grid);
        }
    }

    /** All NaN. */
    public static IntensityMap blank(Grid grid) {
        float[] values = new float[grid.rows() * grid.columns()];
        Arrays.fill(values, Float.NaN);
        return new IntensityMap(grid, values);
    }

    /**
     * From one value for each of the grid's {@link Grid#points}.
     *
     * @throws ArithmeticException if a value is not finite as a float
     */
    public static IntensityMap of(Grid grid, double[] covered) {
        return of(grid, grid.coveredPixels(), covered);
    }

    static IntensityMap of(Grid grid, int[] pixels, double[] covered) {
        IntensityMap map = blank(grid);
        for (int i = 0; i < pixels.length; i++) {
            if (!Float.isFinite((float) covered[i])) {
                throw new ArithmeticException("the map overflows float32; rescale the data");
            }
            map.values[pixels[i]] = (float) covered[i];
        }
        return map;
    }

    /** NaN off the grid. A sphere has no edge at the north. */
    public float at(int row, int column) {
        int wrapped = grid instanceof SphereGrid ? Math.floorMod(column, grid.columns()) : column;
        return row < 0 || row >= grid.rows() || wrapped < 0 || wrapped >= grid.columns()
                ? Float.NaN
                : values[row * grid.columns() + wrapped];
    }

    /** Between the pixels, from those of the four around that have values; NaN if none has. */
    public float at(Vector3 point) {
        double row = grid.rowOf(point);
        double column = grid.columnOf(point);
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 4; corner++) {
            int j = (int) Math.floor(row) + corner / 2;
            int i = (int) Math.floor(column) + corner % 2;
            double weight = (1 - Math.abs(row - j)) * (1 - Math.abs(column - i)) + 1e-9;
            float value = at(j, i);
            if (!Float.isNaN(value)) {
                sum += weight * value;
                weights += weight;
            }
        }
        return (float) (sum / weights);
    }

    public IntensityMap resampled(Grid other) {
        if (other.equals(grid)) {
            return this;
        }
        IntensityMap map = blank(other);
        for (int pixel : other.coveredPixels()) {
            map.values[pixel] = at(other.point(Math.floorDiv(pixel, other.columns()), pixel % other.columns()));
        }
        return map;
    }

    /** The weighted sum with a map on the same grid. It stays within the range of a float. */
    public IntensityMap plus(double weight, IntensityMap other, double otherWeight) {
        float[] sum = values.clone();
        for (int i = 0; i < sum.length; i++) {
            float value = (float) (weight * sum[i] + otherWeight * other.values[i]);
            sum[i] = Float.isInfinite(value) ? Math.copySign(Float.MAX_VALUE, value) : value;
        }
        return new IntensityMap(grid, sum);
    }

    public IntensityMap times(double factor) {
        return plus(factor, this, 0);
    }
}
