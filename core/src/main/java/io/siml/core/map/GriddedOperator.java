package io.siml.core.map;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;

/**
 * A sky map as a Fourier transform over the baselines: they are spread onto a small grid, and two matrix products take
 * that to the pixels. Depth along the line of sight makes the transform depend on the third direction cosine n. So it
 * is taken at a few Chebyshev nodes of n, and each pixel interpolates between them.
 */
final class GriddedOperator implements MapOperator {
    private static final double FINEST_TOLERANCE = 1e-12;
    private static final int MAX_NODES = 48;
    private static final int MAX_CELLS = 2048;
    /** How many GEMM operations take as long as one in a plain Java loop. */
    private static final double LOOP_PENALTY = 12;

    /** Nodes that are spread in one pass over the baselines. More grids would not stay in the cache. */
    private static final int NODES_TOGETHER = 4;

    private final double tolerance;
    private final int side;
    /** The sensors from the top down, so that each pair's baseline lies in the upper half. A real map needs no more. */
    private final int[] order;

    private final GriddingAxis across;
    private final GriddingAxis upward;

    /** For each node n, exp(j 2π n w) of every sensor's depth w. */
    private final ZMatrixRMaj nodePhases;

    private final Depths depths;
    private final FoldedTransform transform;

    static Optional<MapOperator> ifCheaper(Manifold manifold, SkyGrid grid, double tolerance, LinearAlgebra algebra) {
        if (!(tolerance >= FINEST_TOLERANCE)) {
            return Optional.empty();
        }
        int width = widthFor(tolerance);
        int nodes = nodesFor(manifold, grid, tolerance);
        double cells = Math.max(
                GriddingAxis.cellsFor(manifold.coordinates(grid.left()), grid, false, width),
                GriddingAxis.cellsFor(manifold.coordinates(grid.top()), grid, false, width));
        double baselines = (double) manifold.sensors() * manifold.sensors();
        double gridding = nodes
                * (2 * LOOP_PENALTY * baselines * width * width + 8 * grid.pixels() * cells * (cells + grid.pixels()));
        double direct = 8 * baselines * grid.pixels() * grid.pixels();
        return nodes <= MAX_NODES && cells <= MAX_CELLS && gridding < direct
                ? Optional.of(new GriddedOperator(manifold, grid, tolerance, algebra))
                : Optional.empty();
    }

    GriddedOperator(Manifold manifold, SkyGrid grid, double tolerance, LinearAlgebra algebra) {

        this.tolerance = tolerance;
        this.side = grid.pixels();
        double[] heights = manifold.coordinates(grid.top());
        double[] sideways = manifold.coordinates(grid.left());
        order = IntStream.range(0, heights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -heights[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        int width = widthFor(tolerance);
        across = new GriddingAxis(
                Arrays.stream(order).mapToDouble(i -> sideways[i]).toArray(), grid, false, width);
        upward = new GriddingAxis(
                Arrays.stream(order).mapToDouble(i -> heights[i]).toArray(), grid, true, width);

        transform = new FoldedTransform(across, upward, grid, algebra);
        depths = new Depths(grid, nodesFor(manifold, grid, tolerance));
        nodePhases = Matrices.select(
                manifold.steering(Arrays.stream(depths.nodes())
                        .mapToObj(grid.forward()::times)
                        .toList()),
                IntStream.range(0, depths.count()).toArray(),
                order);
    }

    /** Each cell of width gains nearly a digit. */
    private static int widthFor(double tolerance) {
        int digits = (int) Math.ceil(-Math.log10(tolerance) - 1e-9);
        return Math.max(1, digits) + (digits <= 3 ? 2 : 3);
    }

    /**
     * Interpolating exp(j c x) on [−1, 1] at K Chebyshev nodes errs by at most 2 (c/2)^K / K!. The baselines' errors
     * add up as their root mean square, and the worst pixel gets about three times that.
     */
    private static int nodesFor(Manifold manifold, SkyGrid grid, double tolerance) {
        double[] depths = manifold.coordinates(grid.forward());
        double radiansPerDepth = Math.PI * (1 - Depths.lowest(grid)) / 2;
        double[] halfPhases = IntStream.range(0, depths.length)
                .boxed()
                .flatMapToDouble(i -> IntStream.range(0, i).mapToDouble(j -> radiansPerDepth * (depths[i] - depths[j])))
                .toArray();
        double[] errors = Arrays.stream(halfPhases).map(half -> 2 * half).toArray();
        int nodes = 1;
        while (3 * Matrices.norm(errors) > tolerance * Math.sqrt(errors.length) && nodes <= MAX_NODES) {
            nodes++;
            for (int pair = 0; pair < errors.length; pair++) {
                errors[pair] *= halfPhases[pair] / nodes;
            }
        }
        return nodes;
    }

    @Override
    public double[] quadraticForm(ZMatrixRMaj hermitian) {
        Depths.Shares shares = SharedTables.get(depths);
        int[] pixels = shares.pixels();
        double[] values = new double[pixels.length];
        Arrays.fill(values, Matrices.trace(hermitian));
        double[][] cells = new double[0][];
        for (int node = 0; node < depths.count(); node++) {
            if (node % NODES_TOGETHER == 0) {
                cells = spread(hermitian, node);
            }
            double[] image = transform.toPixels(cells[node % NODES_TOGETHER]);
            double[] share = shares.byNode()[node];
            for (int i = 0; i < pixels.length; i++) {
                // Twice the real part stands in for the pairs with i > j.
                values[i] += 2 * share[i] * image[pixels[i]];
            }
        }
        return values;
    }

    @Override
    public ZMatrixRMaj covarianceOf(double[] powers) {
        Depths.Shares shares = SharedTables.get(depths);
        int[] pixels = shares.pixels();
        ZMatrixRMaj sorted = new ZMatrixRMaj(order.length, order.length);
        DMatrixRMaj image = new DMatrixRMaj(side, side);
        for (int node = 0; node < depths.count(); node++) {
            for (int i = 0; i < pixels.length; i++) {
                image.data[pixels[i]] = shares.byNode()[node][i] * powers[i];
            }
            gather(transform.toCells(image), node, sorted);
        }
        Matrices.mirrorUpper(sorted);
        double total = Arrays.stream(powers).sum();
        int[] ranks = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            sorted.setReal(i, i, total);
            ranks[order[i]] = i;
        }
        return Matrices.select(sorted, ranks, ranks);
    }

    /**
     * Lays conj(φ_i) B_ij φ_j of every pair i < j onto the cells around its baseline, for some nodes from the first on.
     */
    private double[][] spread(ZMatrixRMaj hermitian, int first) {
        double[][] cells =
                new double[Math.min(NODES_TOGETHER, depths.count() - first)][2 * across.cells * upward.cells];
        Footprints footprints = new Footprints(across, upward, order.length);
        double[] values = new double[2 * order.length];
        double[] turned = new double[2 * order.length];
        for (int i = 0; i < order.length; i++) {
            for (int j = i + 1, row = order[i] * order.length; j < order.length; j++) {
                values[2 * j] = hermitian.data[2 * (row + order[j])];
                values[2 * j + 1] = hermitian.data[2 * (row + order[j]) + 1];
            }
            footprints.moveTo(i);
            for (int node = 0; node < cells.length; node++) {
                turn(values, first + node, i, 1, turned);
                footprints.spread(i, turned, cells[node]);
            }
        }
        return cells;
    }

    /** The adjoint of {@link #spread}, added to the upper triangle in the sensors' sorted order. */
    private void gather(ZMatrixRMaj cells, int node, ZMatrixRMaj covariance) {
        Footprints footprints = new Footprints(across, upward, order.length);
        double[] values = new double[2 * order.length];
        for (int i = 0; i < order.length; i++) {
            footprints.moveTo(i);
            footprints.gather(i, cells.data, values);
            turn(values, node, i, -1, values);
            for (int part = 2 * (i + 1), row = i * values.length; part < values.length; part++) {
                covariance.data[row + part] += values[part];
            }
        }
    }

    /** Multiplies the values of the pairs i < j by conj(φ_i) φ_j, or with the sign −1 by its conjugate. */
    private void turn(double[] values, int node, int i, double sign, double[] turned) {
        double[] phases = nodePhases.data;
        int first = 2 * node * order.length;
        double ownReal = phases[first + 2 * i];
        double ownImaginary = phases[first + 2 * i + 1];
        for (int at = 2 * (i + 1); at < values.length; at += 2) {
            double cos = ownReal * phases[first + at] + ownImaginary * phases[first + at + 1];
            double sin = sign * (ownReal * phases[first + at + 1] - ownImaginary * phases[first + at]);
            double real = values[at];
            turned[at] = real * cos - values[at + 1] * sin;
            turned[at + 1] = real * sin + values[at + 1] * cos;
        }
    }

    @Override
    public double tolerance() {
        return tolerance;
    }

    @Override
    public long bytes() {
        return across.bytes() + upward.bytes() + (long) Double.BYTES * nodePhases.getDataLength();
    }
}
