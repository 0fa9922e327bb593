package io.siml.core.map;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.ejml.data.ZMatrixRMaj;

/**
 * Evaluates matrices of one set of sensors on a grid. Where a fast map is too coarse for its values, it is made again
 * finer. It keeps the operators that it has planned, and is thread-safe.
 */
public final class Mapper {
    /** The largest error in a map, relative to its root mean square. The error in the L2 sense is far smaller. */
    private static final double ACCURACY = 2e-3;

    /** Of a map that anyone is shown. */
    public static final double COARSEST_TOLERANCE = 1e-3;

    private static final double ROUGH_TOLERANCE = 0.5;
    private static final double ACCURACY_OF_DIVISORS = 1e-4;

    /** Coarser operators work in single precision, and so need matrices of a moderate size. */
    public static final double TOLERANCE_IN_DOUBLE = 1e-5;

    private final Manifold manifold;
    private final Grid grid;
    private final int[] coveredPixels;
    private final LinearAlgebra algebra;
    private final boolean exact;

    /** By the number of digits in their tolerance. */
    private final Map<Integer, MapOperator> planned = new ConcurrentHashMap<>();

    private final Map<Grid, Mapper> onOtherGrids = new ConcurrentHashMap<>();

    private final boolean falloff;
    private final Optional<Mapper> falling;

    /** An exact mapper always evaluates directly. */
    public Mapper(Manifold manifold, Grid grid, boolean exact, LinearAlgebra algebra) {
        this(manifold, grid, exact, false, algebra);
    }

    private Mapper(Manifold manifold, Grid grid, boolean exact, boolean falloff, LinearAlgebra algebra) {
        this.falloff = falloff;
        this.falling = grid.nearField() && !falloff
                ? Optional.of(new Mapper(manifold, grid, exact, true, algebra))
                : Optional.empty();
        this.manifold = manifold;
        this.grid = grid;
        this.coveredPixels = grid.coveredPixels();
        this.algebra = algebra;
        this.exact = exact;
    }

    public Grid grid() {
        return grid;
    }

    public Manifold manifold() {
        return manifold;
    }

    /** The same sensors on another grid. */
    public Mapper on(Grid other) {
        return other.equals(grid)
                ? this
                : onOtherGrids.computeIfAbsent(other, key -> new Mapper(manifold, key, exact, falloff, algebra));
    }

    /** The same, but in the near field with amplitudes that fall with distance. The paper's map keeps phases only. */
    public Mapper withFalloff() {
        return falling.orElse(this);
    }

    /** The memory that its plans hold. */
    public long bytes() {
        return (long) Integer.BYTES * coveredPixels.length
                + planned.values().stream().mapToLong(MapOperator::bytes).sum()
                + falling.map(Mapper::bytes).orElse(0L)
                + onOtherGrids.values().stream().mapToLong(Mapper::bytes).sum();
    }

    /** One steering vector a row. */
    public ZMatrixRMaj steering(List<Vector3> points) {
        return grid.steering(manifold, points, falloff);
    }

    /** See {@link Manifold#slopes}. */
    public ZMatrixRMaj slopes(List<Vector3> points, List<Vector3> axes) {
        return manifold.slopes(points, axes, grid.nearField());
    }

    /** From one value for each of the grid's points. */
    public IntensityMap toMap(double[] values) {
        return IntensityMap.of(grid, coveredPixels, values);
    }

    /** aᴴ B a at the grid's points. */
    public double[] map(ZMatrixRMaj hermitian) {
        return evaluate(
                hermitian,
                COARSEST_TOLERANCE,
                values -> ACCURACY * Matrices.norm(values) / Math.sqrt(Math.max(1, values.length)));
    }

    /**
     * As {@link #map}, to about a sixth of its root mean square and a few percent of a peak, for a matrix of moderate
     * size.
     */
    public double[] roughMap(ZMatrixRMaj hermitian) {
        return withDigits(exact ? 17 : 0).quadraticForm(hermitian);
    }

    /** aᴴ B a for a positive definite B, each value to 1e-4 of itself, so that one can divide by it. */
    public double[] positiveMap(ZMatrixRMaj positive) {
        return evaluate(
                positive,
                TOLERANCE_IN_DOUBLE,
                values -> ACCURACY_OF_DIVISORS
                        * Math.max(0, Arrays.stream(values).min().orElse(0)));
    }

    /** |a(r)ᴴ v| at the grid's points, for the column v. The root would magnify the errors of a coarse map. */
    public double[] responseTo(ZMatrixRMaj column) {
        double[] squared =
                operator(TOLERANCE_IN_DOUBLE).quadraticForm(algebra.multiply(column, Matrices.adjoint(column)));
        return Arrays.stream(squared)
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray();
    }

    /** An operator that is at least as fine as the tolerance. */
    public MapOperator operator(double tolerance) {
        int digits = exact || !(tolerance > 1e-16) ? 17 : Math.max(0, (int) Math.ceil(-Math.log10(tolerance) - 1e-9));
        return withDigits(digits);
    }

    private MapOperator withDigits(int digits) {
        return planned.computeIfAbsent(digits, key -> {
            double rounded = key > 16 ? 0 : Math.min(ROUGH_TOLERANCE, Math.pow(10, -key));
            return MapOperator.plan(
                    manifold, grid, falloff, rounded, rounded > 2 * TOLERANCE_IN_DOUBLE ? algebra.single() : algebra);
        });
    }

    private double[] evaluate(ZMatrixRMaj matrix, double firstTolerance, ToDoubleFunction<double[]> allowedError) {
        double norm = Matrices.norm(matrix.data);
        MapOperator operator = operator(LinearAlgebra.fitsSingle(norm) ? firstTolerance : TOLERANCE_IN_DOUBLE);
        while (true) {
            double[] values = operator.quadraticForm(matrix);
            double needed = allowedError.applyAsDouble(values) / norm;
            if (operator.tolerance() == 0 || norm == 0 || operator.tolerance() <= needed) {
                return values;
            }
            operator = operator(Math.min(needed, operator.tolerance() / 2));
        }
    }
}
