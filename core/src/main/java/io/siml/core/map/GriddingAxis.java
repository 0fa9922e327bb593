package io.siml.core.map;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * One axis of a non-uniform Fourier transform. exp(−j 2π u x) is a short weighted sum of the same exponential at the
 * grid cells around the baseline u, divided by the weights' own transform at the direction cosine x.
 */
final class GriddingAxis {
    /** The "exponential of a semicircle" kernel of Barnett, Magland and af Klinteberg, at twofold oversampling. */
    private static final double SHARPNESS_PER_CELL = 2.3;

    /** Up to this width, a baseline's place is rounded, and its weights come from a table that stays in the cache. */
    private static final int WIDEST_TABLED = 5;

    private static final int FRACTION_BITS = 18;

    /** Sizes are rounded up to this, so that neighbouring frequencies share a transform. */
    private static final int CELLS_APART = 8;

    final int width;
    final int cells;

    /** Those of a baseline's cells, from where {@link #locate} says. */
    final double[] weights;

    /** Takes the cells to the pixels: a row per pixel. The upward one is conjugated. */
    final Transform transform;

    private final double[] places;
    private final int origin;
    private final int[] fixed;
    private final int stepBits;

    /** The upward axis has the upper half of the baselines alone, so its coordinates must fall. */
    GriddingAxis(double[] coordinates, SkyGrid grid, boolean upward, int width) {
        this.width = width;
        this.places = Arrays.stream(coordinates)
                .map(each -> each * cellsPerWavelength(grid))
                .toArray();
        this.cells = (int) cellsFor(coordinates, grid, upward, width);
        this.origin = upward ? (width + 1) / 2 : cells / 2;
        this.transform = new Transform(grid, upward, width, origin, cells);
        double least = Arrays.stream(places).min().orElse(0);
        this.fixed = Arrays.stream(places)
                .mapToInt(place -> (int) Math.rint(Math.scalb(place - least, FRACTION_BITS)))
                .toArray();
        this.stepBits = width <= WIDEST_TABLED ? 3 * width - 3 : 0;
        this.weights = stepBits > 0 ? SharedTables.get(new Table(width, 1 << stepBits)) : weightsOfEachPair();
    }

    private static double cellsPerWavelength(SkyGrid grid) {
        return 4 * grid.extent();
    }

    /** As a double, since a wrong frequency can ask for more than an int holds. */
    static double cellsFor(double[] coordinates, SkyGrid grid, boolean upward, int width) {
        DoubleSummaryStatistics span = Arrays.stream(coordinates).summaryStatistics();
        double reach = (span.getMax() - span.getMin()) * cellsPerWavelength(grid);
        return CELLS_APART * Math.ceil(((upward ? 1 : 2) * reach + width + 2) / CELLS_APART);
    }

    /** For each pair i < j, adds its first cell times the stride to its corner, and says where its weights begin. */
    void locate(int i, int stride, int[] corners, int[] weightsAt) {
        if (stepBits == 0) {
            for (int j = i + 1, pair = i * (2 * places.length - i - 1) / 2; j < places.length; j++, pair++) {
                corners[j] += stride * firstCell(edgeOf(i, j));
                weightsAt[j] = width * pair;
            }
            return;
        }
        // In fixed point, which spares the slow conversions. Only the difference is rounded to a step.
        int from = fixed[i] + (((2 * origin - width) << (FRACTION_BITS - 1)) + (1 << (FRACTION_BITS - stepBits - 1)));
        for (int j = i + 1, last = (1 << stepBits) - 1; j < fixed.length; j++) {
            int edge = (from - fixed[j]) >> (FRACTION_BITS - stepBits);
            corners[j] += stride * ((edge >> stepBits) + 1);
            weightsAt[j] = width * (edge & last);
        }
    }

    /** Half a width before the baseline of sensors i and j, in cells. It is not negative. */
    private double edgeOf(int i, int j) {
        return places[i] - places[j] + (origin - 0.5 * width);
    }

    private static int firstCell(double edge) {
        return (int) (edge + 1);
    }

    long bytes() {
        return (long) Double.BYTES * (2L * places.length + (stepBits > 0 ? 0 : weights.length));
    }

    private double[] weightsOfEachPair() {
        double[] all = new double[places.length * (places.length - 1) / 2 * width];
        for (int i = 0, at = 0; i < places.length; i++) {
            for (int j = i + 1; j < places.length; j++) {
                double edge = edgeOf(i, j);
                for (int k = 0; k < width; k++) {
                    all[at++] = kernel(firstCell(edge) - edge + k - 0.5 * width, width);
                }
            }
        }
        return all;
    }

    private static double kernel(double offsetCells, int width) {
        double along = 2 * offsetCells / width;
        return Math.exp(SHARPNESS_PER_CELL * width * (Math.sqrt(Math.max(0, 1 - along * along)) - 1));
    }

    private record Table(int width, int steps) implements SharedTables.Recipe<double[]> {
        @Override
        public double[] make() {
            return IntStream.range(0, steps * width)
                    .mapToDouble(at ->
                            kernel(1 - (double) Math.floorDiv(at, width) / steps + at % width - 0.5 * width, width))
                    .toArray();
        }
    }

    /** What the transform of an axis depends on. */
    record Transform(SkyGrid grid, boolean upward, int width, int origin, int cells)
            implements SharedTables.Recipe<ZMatrixRMaj> {
        @Override
        public ZMatrixRMaj make() {
            double[] samples = IntStream.range(0, 4 * width)
                    .mapToDouble(k -> kernel((k + 0.5) / 8, width))
                    .toArray();
            ZMatrixRMaj matrix = new ZMatrixRMaj(grid.pixels(), cells);
            for (int pixel = 0; pixel < grid.pixels(); pixel++) {
                double radiansPerCell =
                        2 * Math.PI * (upward ? grid.m(pixel) : -grid.l(pixel)) / cellsPerWavelength(grid);
                double taper = 0;
                for (int k = 0; k < samples.length; k++) {
                    taper += samples[k] * Math.cos(radiansPerCell * (k + 0.5) / 8) / 4;
                }
                for (int cell = 0; cell < cells; cell++) {
                    double phase = radiansPerCell * (cell - origin);
                    matrix.set(pixel, cell, Math.cos(phase) / taper, Math.sin(phase) / taper);
                }
            }
            return matrix;
        }
    }
}
