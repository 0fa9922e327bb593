package io.siml.core.map;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Manifold;
import org.ejml.data.ZMatrixRMaj;

/** The linear map from a Hermitian matrix to its values on a grid's points, and its adjoint. */
public interface MapOperator {
    /**
     * The cheaper of gridding and direct evaluation.
     *
     * @param tolerance the error allowed in a value, relative to the matrix's Frobenius norm; 0 for direct evaluation
     */
    static MapOperator plan(Manifold manifold, Grid grid, boolean falloff, double tolerance, LinearAlgebra algebra) {
        return grid instanceof SkyGrid sky
                ? GriddedOperator.ifCheaper(manifold, sky, tolerance, algebra)
                        .orElseGet(() -> new DirectOperator(manifold, grid, falloff, algebra))
                : new DirectOperator(manifold, grid, falloff, algebra);
    }

    /** aᴴ B a for each point's steering vector a. */
    double[] quadraticForm(ZMatrixRMaj hermitian);

    /** Σ x a aᴴ, the covariance of uncorrelated sources with the powers x ≥ 0 at the points. */
    ZMatrixRMaj covarianceOf(double[] powers);

    /**
     * The error of a value, relative to the matrix's Frobenius norm. 0 stands for rounding in double precision alone.
     */
    double tolerance();

    /** The memory that it holds. */
    long bytes();
}
