package io.siml.core.map;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** Works on any grid, at a cost of pixels × L². Steering vectors are made a tile at a time and never kept. */
final class DirectOperator implements MapOperator {
    /** Enough rows for GEMM to run at speed, and few enough to stay in cache. */
    static final int TILE = 256;

    private static final double TOLERANCE_IN_SINGLE = 1e-4;
    private static final long BYTES_PER_POINT = 48;

    private final Manifold manifold;
    private final Grid grid;
    private final boolean falloff;
    private final List<Vector3> points;
    private final LinearAlgebra algebra;

    DirectOperator(Manifold manifold, Grid grid, boolean falloff, LinearAlgebra algebra) {
        this.falloff = falloff;
        this.manifold = manifold;
        this.grid = grid;
        this.points = grid.points();
        this.algebra = algebra;
    }

    @Override
    public double[] quadraticForm(ZMatrixRMaj hermitian) {
        // Steering vectors come as rows aᵀ, and the real number aᴴ B a equals aᵀ conj(B) conj(a).
        ZMatrixRMaj conjugate = Matrices.conjugate(hermitian);
        double[] values = new double[points.size()];
        int parts = 2 * manifold.sensors();
        for (int first = 0; first < values.length; first += TILE) {
            ZMatrixRMaj steering = tile(first);
            ZMatrixRMaj weighted = algebra.multiply(steering, conjugate);
            for (int row = 0; row < steering.numRows; row++) {
                double sum = 0;
                for (int at = row * parts; at < (row + 1) * parts; at++) {
                    sum += steering.data[at] * weighted.data[at];
                }
                values[first + row] = sum;
            }
        }
        return values;
    }

    @Override
    public ZMatrixRMaj covarianceOf(double[] powers) {
        ZMatrixRMaj sum = new ZMatrixRMaj(manifold.sensors(), manifold.sensors());
        int parts = 2 * manifold.sensors();
        for (int first = 0; first < powers.length; first += TILE) {
            ZMatrixRMaj steering = tile(first);
            for (int row = 0; row < steering.numRows; row++) {
                double amplitude = Math.sqrt(powers[first + row]);
                for (int at = row * parts; at < (row + 1) * parts; at++) {
                    steering.data[at] *= amplitude;
                }
            }
            algebra.addOuterProducts(steering, sum);
        }
        return sum;
    }

    @Override
    public double tolerance() {
        return algebra.isSingle() ? TOLERANCE_IN_SINGLE : 0;
    }

    @Override
    public long bytes() {
        return BYTES_PER_POINT * points.size();
    }

    private ZMatrixRMaj tile(int first) {
        return grid.steering(manifold, points.subList(first, Math.min(first + TILE, points.size())), falloff);
    }
}
