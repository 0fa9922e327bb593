package io.siml.core.estimate;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import org.ejml.data.ZMatrixRMaj;

/**
 * The dominant eigenpairs, with a guard band.
 *
 * @param wanted how many of them must converge
 * @param warmWindows how many windows have passed since the last full solve
 * @param solvedPower the covariance's trace at that solve
 */
public record Subspace(LinearAlgebra.Eigen block, int wanted, int warmWindows, double solvedPower) {
    /** A block cannot see a second minimum of BIC far outside it. So a full solve looks again now and then. */
    private static final int MAX_WARM_WINDOWS = 40;

    private static final double MAX_POWER_CHANGE = 1.25;

    boolean isRecentFor(ZMatrixRMaj covariance) {
        return warmWindows < MAX_WARM_WINDOWS
                && Math.abs(Math.log(Matrices.trace(covariance) / solvedPower)) <= Math.log(MAX_POWER_CHANGE);
    }

    Subspace movedTo(LinearAlgebra.Eigen next) {
        return new Subspace(next, wanted, warmWindows + 1, solvedPower);
    }
}
