package io.siml.core.source;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The inverse of a Fisher matrix. */
final class Reals {
    /** Keeps the inverse finite along what the array cannot see, such as the turn around a line. */
    private static final double RIDGE = 1e-10;

    private Reals() {}

    /**
     * As by Levenberg and Marquardt. Rows that are held, or whose scale is 0, give 0.
     *
     * @param scale the size of each row's diagonal entry, which the damping is a share of
     */
    static DMatrixRMaj dampedInverse(DMatrixRMaj fisher, IntToDoubleFunction scale, IntPredicate held, double damping) {
        int size = fisher.numRows;
        double[] factors = IntStream.range(0, size)
                .mapToDouble(
                        k -> held.test(k) || !(scale.applyAsDouble(k) > 0) ? 0 : 1 / Math.sqrt(scale.applyAsDouble(k)))
                .toArray();
        // Rounding beside a very bright source can leave the matrix a little indefinite.
        for (double ridge = damping + RIDGE; size > 0 && ridge < 1e12; ridge *= 100) {
            DMatrixRMaj unit = scaled(fisher, factors);
            for (int k = 0; k < size; k++) {
                unit.add(k, k, ridge);
            }
            if (CommonOps_DDRM.invertSPD(unit, unit)) {
                return scaled(unit, factors);
            }
        }
        return new DMatrixRMaj(size, size);
    }

    private static DMatrixRMaj scaled(DMatrixRMaj matrix, double[] factors) {
        DMatrixRMaj scaled = new DMatrixRMaj(matrix.numRows, matrix.numCols);
        for (int k = 0, at = 0; k < factors.length; k++) {
            for (int l = 0; l < factors.length; l++, at++) {
                scaled.data[at] = factors[k] * matrix.data[at] * factors[l];
            }
        }
        return scaled;
    }
}
