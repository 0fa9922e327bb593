package io.siml.core.map;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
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

    private final LinearAlgebra algebra;
    private final double tolerance;
    private final int side;
    private final int[] pixels;
    private final GriddingAxis across;
    private final GriddingAxis upward;

    private final ZMatrixRMaj acrossConjugate;

    /**
     * The map is real, so the cells below the middle row can be folded onto those above. This is for the upper ones.
     */
    private final ZMatrixRMaj upperTransform;

    private final Footprints footprints;
    /** For each node n, exp(j 2π n w) of every sensor's depth w. */
    private final ZMatrixRMaj nodePhases;
    /** For each node, its share in every pixel. */
    private final double[][] shares;

    static Optional<MapOperator> ifCheaper(Manifold manifold, SkyGrid grid, double tolerance, LinearAlgebra algebra) {
        if (!(tolerance >= FINEST_TOLERANCE)) {
            return Optional.empty();
        }
        int width = widthFor(tolerance);
        int nodes = nodesFor(manifold, grid, tolerance);
        double cells = Math.max(
                GriddingAxis.cellsFor(manifold.coordinates(grid.left()), grid.extent(), width),
                GriddingAxis.cellsFor(manifold.coordinates(grid.top()), grid.extent(), width));
        double baselines = (double) manifold.sensors() * manifold.sensors();
        double gridding = nodes
                * (2 * LOOP_PENALTY * baselines * width * width + 8 * grid.pixels() * cells * (cells + grid.pixels()));
        double direct = 8 * baselines * grid.pixels() * grid.pixels();
        return nodes <= MAX_NODES && cells <= MAX_CELLS && gridding < direct
                ? Optional.of(new GriddedOperator(manifold, grid, tolerance, algebra))
                : Optional.empty();
    }

    GriddedOperator(Manifold manifold, SkyGrid grid, double tolerance, LinearAlgebra algebra) {
        this.algebra = algebra;
        this.tolerance = tolerance;
        this.side = grid.pixels();
        this.pixels = grid.coveredPixels();
        int width = widthFor(tolerance);
        across = new GriddingAxis(
                manifold.coordinates(grid.left()),
                IntStream.range(0, side).mapToDouble(grid::l).toArray(),
                grid.extent(),
                width);
        upward = new GriddingAxis(
                manifold.coordinates(grid.top()),
                IntStream.range(0, side).mapToDouble(grid::m).toArray(),
                grid.extent(),
                width);

        acrossConjugate = Matrices.conjugate(across.transform);
        upperTransform = Matrices.select(
                upward.transform,
                IntStream.range(0, side).toArray(),
                IntStream.range(upward.cells / 2, upward.cells).toArray());
        footprints = new Footprints(across, upward);
        int count = nodesFor(manifold, grid, tolerance);
        double low = lowestN(grid);
        double[] nodes = IntStream.range(0, count)
                .mapToDouble(k -> low + (1 - low) * (1 + Math.cos(Math.PI * (k + 0.5) / count)) / 2)
                .toArray();
        nodePhases = manifold.steering(
                Arrays.stream(nodes).mapToObj(grid.forward()::times).toList());
        double[] n = Arrays.stream(pixels)
                .mapToDouble(pixel -> Vector3.ofCosines(grid.l(pixel % side), grid.m(Math.floorDiv(pixel, side)))
                        .up())
                .toArray();
        shares = IntStream.range(0, count)
                .mapToObj(node -> lagrange(nodes, node, n))
                .toArray(double[][]::new);
    }

    /** Each cell of width gains a digit. */
    private static int widthFor(double tolerance) {
        return Math.max(4, (int) Math.ceil(-Math.log10(tolerance) - 1e-9) + 3);
    }

    private static double lowestN(SkyGrid grid) {
        return Vector3.ofCosines(grid.extent(), grid.extent()).up();
    }

    /**
     * Interpolating exp(j c x) on [−1, 1] at K Chebyshev nodes errs by at most 2 (c/2)^K / K!. The baselines' errors
     * add
     * up as their root mean square, and the worst pixel gets about three times that.
     */
    private static int nodesFor(Manifold manifold, SkyGrid grid, double tolerance) {
        double[] depths = manifold.coordinates(grid.forward());
        double radiansPerDepth = Math.PI * (1 - lowestN(grid)) / 2;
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

    private static double[] lagrange(double[] nodes, int node, double[] places) {
        double[] share = new double[places.length];
        Arrays.fill(share, 1);
        for (int other = 0; other < nodes.length; other++) {
            if (other != node) {
                double scale = 1 / (nodes[node] - nodes[other]);
                for (int i = 0; i < share.length; i++) {
                    share[i] *= (places[i] - nodes[other]) * scale;
                }
            }
        }
        return share;
    }

    @Override
    public double[] quadraticForm(ZMatrixRMaj hermitian) {
        double[] values = new double[pixels.length];
        Arrays.fill(values, Matrices.trace(hermitian));
        for (int node = 0; node < shares.length; node++) {
            double[] image = algebra.realProducts(
                    upperTransform,
                    algebra.multiply(acrossConjugate, Matrices.adjoint(folded(spread(hermitian, node)))));
            for (int i = 0; i < pixels.length; i++) {
                // Twice the real part stands in for the pairs with i > j.
                values[i] += 2 * shares[node][i] * image[pixels[i]];
            }
        }
        return values;
    }

    @Override
    public ZMatrixRMaj covarianceOf(double[] powers) {
        int sensors = nodePhases.numCols;
        ZMatrixRMaj covariance = new ZMatrixRMaj(sensors, sensors);
        ZMatrixRMaj image = new ZMatrixRMaj(side, side);
        for (int node = 0; node < shares.length; node++) {
            for (int i = 0; i < pixels.length; i++) {
                image.data[2 * pixels[i]] = shares[node][i] * powers[i];
            }
            gather(
                    unfolded(algebra.multiply(algebra.multiplyAdjoint(upperTransform, image), acrossConjugate)),
                    node,
                    covariance);
        }
        Matrices.mirrorUpper(covariance);
        double total = Arrays.stream(powers).sum();
        IntStream.range(0, sensors).forEach(i -> covariance.setReal(i, i, total));
        return covariance;
    }

    /** The rows from the middle on, each plus the conjugate of its mirror image. Row and column 0 are empty margin. */
    private ZMatrixRMaj folded(ZMatrixRMaj cells) {
        int half = upward.cells / 2;
        int parts = 2 * across.cells;
        ZMatrixRMaj upper = new ZMatrixRMaj(half, across.cells);
        System.arraycopy(cells.data, half * parts, upper.data, 0, half * parts);
        for (int row = 1; row < half; row++) {
            for (int at = row * parts + 2, mirror = (half - row + 1) * parts - 2;
                    at < (row + 1) * parts;
                    at += 2, mirror -= 2) {
                upper.data[at] += cells.data[mirror];
                upper.data[at + 1] -= cells.data[mirror + 1];
            }
        }
        return upper;
    }

    /** The adjoint of {@link #folded}. */
    private ZMatrixRMaj unfolded(ZMatrixRMaj upper) {
        int half = upward.cells / 2;
        int parts = 2 * across.cells;
        ZMatrixRMaj cells = new ZMatrixRMaj(upward.cells, across.cells);
        System.arraycopy(upper.data, 0, cells.data, half * parts, half * parts);
        for (int row = 1; row < half; row++) {
            for (int at = row * parts + 2, mirror = (half - row + 1) * parts - 2;
                    at < (row + 1) * parts;
                    at += 2, mirror -= 2) {
                cells.data[mirror] = upper.data[at];
                cells.data[mirror + 1] = -upper.data[at + 1];
            }
        }
        return cells;
    }

    /** Lays conj(φ_i) B_ij φ_j of every pair i < j onto the cells around its baseline. */
    private ZMatrixRMaj spread(ZMatrixRMaj hermitian, int node) {
        ZMatrixRMaj cells = new ZMatrixRMaj(upward.cells, across.cells);
        double[] phases = nodePhases.data;
        double[] entries = hermitian.data;
        int sensors = hermitian.numRows;
        for (int i = 0, pair = 0, first = 2 * node * sensors; i < sensors; i++) {
            double ownReal = phases[first + 2 * i];
            double ownImaginary = phases[first + 2 * i + 1];
            for (int j = i + 1, at = 2 * (i * sensors + j); j < sensors; j++, pair++, at += 2) {
                double cos = ownReal * phases[first + 2 * j] + ownImaginary * phases[first + 2 * j + 1];
                double sin = ownReal * phases[first + 2 * j + 1] - ownImaginary * phases[first + 2 * j];
                footprints.spread(
                        pair,
                        entries[at] * cos - entries[at + 1] * sin,
                        entries[at] * sin + entries[at + 1] * cos,
                        cells.data);
            }
        }
        return cells;
    }

    /** The adjoint of {@link #spread}, added to the upper triangle. */
    private void gather(ZMatrixRMaj cells, int node, ZMatrixRMaj covariance) {
        double[] phase = new double[2];
        double[] sum = new double[2];
        for (int i = 0, pair = 0; i < covariance.numRows; i++) {
            for (int j = i + 1; j < covariance.numRows; j++, pair++) {
                footprints.gather(pair, cells.data, sum);
                pairPhase(node, i, j, phase);
                int entry = covariance.getIndex(i, j);
                covariance.data[entry] += sum[0] * phase[0] + sum[1] * phase[1];
                covariance.data[entry + 1] += sum[1] * phase[0] - sum[0] * phase[1];
            }
        }
    }

    /** conj(φ_i) φ_j. */
    private void pairPhase(int node, int i, int j, double[] phase) {
        double[] phases = nodePhases.data;
        int one = nodePhases.getIndex(node, i);
        int other = nodePhases.getIndex(node, j);
        phase[0] = phases[one] * phases[other] + phases[one + 1] * phases[other + 1];
        phase[1] = phases[one] * phases[other + 1] - phases[one + 1] * phases[other];
    }

    @Override
    public double tolerance() {
        return tolerance;
    }

    @Override
    public long bytes() {
        long tables = (long) across.weights.length + upward.weights.length + across.firstCell.length;
        return Double.BYTES * (tables + 4L * across.transform.getDataLength() + (shares.length + 1L) * pixels.length);
    }
}
