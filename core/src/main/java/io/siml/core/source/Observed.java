package io.siml.core.source;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.map.Mapper;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_ZDRM;

/** One channel's data, with the sensors' response to a source and the algebra to work on it. */
final class Observed {
    /** Below this share of a sensor's power, noise would be lost in the fit's rounding. */
    private static final double LEAST_NOISE = 4e-9;

    /** Up to this many multiplications, a call of the back end costs more than the product. */
    private static final int SMALL_PRODUCT = 1000;

    final ChannelData data;
    final Mapper mapper;
    final LinearAlgebra algebra;
    final int sensors;
    final double[] powers;

    /** No source has more, even where it cancels in part against another. */
    final double mostPower;

    Observed(ChannelData data, Mapper mapper, LinearAlgebra algebra) {
        this.data = data;
        this.mapper = mapper;
        this.algebra = algebra;
        this.sensors = data.used().length;
        this.powers = Matrices.diagonal(data.covariance());
        this.mostPower = 4 * Matrices.trace(data.covariance()) / sensors;
    }

    double floor(int sensor) {
        return Math.max(LEAST_NOISE * powers[sensor], Math.min(powers[sensor], data.floors()[sensor]));
    }

    /** One column for each point. */
    ZMatrixRMaj steering(List<Vector3> points) {
        return CommonOps_ZDRM.transpose(mapper.steering(points), null);
    }

    /** The product a b. Any side may be 0. */
    ZMatrixRMaj times(ZMatrixRMaj a, ZMatrixRMaj b) {
        if ((long) a.numRows * a.numCols * b.numCols > SMALL_PRODUCT) {
            return algebra.multiply(a, b);
        }
        ZMatrixRMaj product = new ZMatrixRMaj(a.numRows, b.numCols);
        if (a.numCols > 0 && product.getNumElements() > 0) {
            CommonOps_ZDRM.mult(a, b, product);
        }
        return product;
    }

    DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
        if ((long) a.numRows * a.numCols * b.numCols > 4 * SMALL_PRODUCT) {
            return algebra.multiply(a, b);
        }
        return a.numRows == 0 ? new DMatrixRMaj(0, b.numCols) : CommonOps_DDRM.mult(a, b, null);
    }

    /** The product aᴴ b. */
    ZMatrixRMaj inner(ZMatrixRMaj a, ZMatrixRMaj b) {
        return (long) a.numRows * a.numCols * b.numCols > SMALL_PRODUCT
                ? algebra.multiplyAdjoint(a, b)
                : times(Matrices.adjoint(a), b);
    }

    /** A matrix X with Xᴴ C X = I for the positive C, but for directions in which C has next to nothing. */
    ZMatrixRMaj inverseRoot(ZMatrixRMaj positive) {
        double[] scales = Arrays.stream(Matrices.diagonal(positive))
                .map(value -> value > 0 ? 1 / Math.sqrt(value) : 0)
                .toArray();
        ZMatrixRMaj unit = Matrices.shifted(Columns.scaledRows(Columns.scaledColumns(positive, scales), scales), 1e-13);
        ZMatrixRMaj upper = unit.numRows == 0 ? unit : algebra.choleskyOfLeadingBlock(unit);
        if (upper.numRows < unit.numRows) {
            LinearAlgebra.Eigen eigen = algebra.eigen(unit);
            return Columns.scaledRows(
                    Columns.scaledColumns(
                            eigen.vectors(),
                            Arrays.stream(eigen.values())
                                    .map(value -> value > 1e-12 ? 1 / Math.sqrt(value) : 0)
                                    .toArray()),
                    scales);
        }
        return upper.numRows == 0 ? upper : Columns.scaledRows(algebra.invertUpper(upper), scales);
    }
}
