package io.siml.core.algebra;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The kernels that the estimators spend their time in. Implementations are thread-safe and leave their arguments
 * unchanged unless they say otherwise.
 */
public interface LinearAlgebra {
    /** OpenBLAS if its natives load, otherwise EJML. */
    static LinearAlgebra fastest() {
        return BackendChoice.FASTEST;
    }

    /** Pure Java, on any platform. */
    static LinearAlgebra portable() {
        return new EjmlAlgebra();
    }

    /** Whether a matrix of this size can be squared and inverted in single precision. */
    static boolean fitsSingle(double norm) {
        return norm >= 1e-12 && norm <= 1e12;
    }

    String name();

    /** The same back end, rounding to single precision if that makes it faster. */
    default LinearAlgebra single() {
        return this;
    }

    default LinearAlgebra inDouble() {
        return this;
    }

    default boolean isSingle() {
        return false;
    }

    /**
     * HERK in single precision on little-endian float32 snapshots, added to the upper triangle only. It does nothing,
     * and returns false, where rounding could disturb the noise.
     */
    default boolean addOuterProductsIfSafe(List<ByteBuffer> snapshots, ZMatrixRMaj sum) {
        return false;
    }

    default boolean isPositiveDefinite(ZMatrixRMaj hermitian) {
        return choleskyOfLeadingBlock(hermitian).numRows == hermitian.numRows;
    }

    /** The matrix must not change afterwards. */
    default Operand operand(ZMatrixRMaj hermitian) {
        return new PlainOperand(this, hermitian);
    }

    /** (U A)ᴴ (U A) for an upper triangular U. */
    default ZMatrixRMaj gramOfProduct(ZMatrixRMaj upper, ZMatrixRMaj square) {
        ZMatrixRMaj product = multiply(upper, square);
        return multiplyAdjoint(product, product);
    }

    /** HERK: adds y yᴴ to the Hermitian {@code sum} for every row y of {@code snapshots}. */
    void addOuterProducts(ZMatrixRMaj snapshots, ZMatrixRMaj sum);

    /** The product a b. */
    ZMatrixRMaj multiply(ZMatrixRMaj a, ZMatrixRMaj b);

    default DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.mult(a, b, null);
    }

    /** Half the work of a complex product, since the parts of b are just so many real columns. */
    default ZMatrixRMaj multiply(DMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj product = new ZMatrixRMaj(0, 0);
        product.data = multiply(a, DMatrixRMaj.wrap(b.numRows, 2 * b.numCols, b.data)).data;
        product.reshape(a.numRows, b.numCols);
        return product;
    }

    /** The product a b a of two Hermitian matrices. */
    default ZMatrixRMaj sandwich(ZMatrixRMaj a, ZMatrixRMaj b) {
        return multiply(multiply(a, b), a);
    }

    /** The real part of a bᴴ, row by row. It takes half the work of the whole. */
    default double[] realProducts(ZMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj whole = multiply(a, Matrices.adjoint(b));
        return IntStream.range(0, whole.getNumElements())
                .mapToDouble(at -> whole.data[2 * at])
                .toArray();
    }

    /** The product aᴴ b. */
    ZMatrixRMaj multiplyAdjoint(ZMatrixRMaj a, ZMatrixRMaj b);

    /**
     * All eigenpairs of a Hermitian matrix.
     *
     * @throws ArithmeticException if the iteration does not converge
     */
    Eigen eigen(ZMatrixRMaj hermitian);

    /** The thin QR factors of a matrix with at least as many rows as columns, of any rank. */
    Qr qr(ZMatrixRMaj tall);

    /** The upper triangular U with Uᴴ U equal to the largest leading block that is positive definite. */
    ZMatrixRMaj choleskyOfLeadingBlock(ZMatrixRMaj hermitian);

    /** The inverse of an upper triangular matrix with no zero on its diagonal. */
    ZMatrixRMaj invertUpper(ZMatrixRMaj upper);

    /**
     * The inverse of a Hermitian positive definite matrix.
     *
     * @throws ArithmeticException if it is not one
     */
    default ZMatrixRMaj invertPositive(ZMatrixRMaj positive) {
        ZMatrixRMaj upper = choleskyOfLeadingBlock(positive);
        if (upper.numRows < positive.numRows) {
            throw new ArithmeticException("the covariance is not positive definite");
        }
        ZMatrixRMaj inverse = new ZMatrixRMaj(upper.numRows, upper.numRows);
        addOuterProducts(CommonOps_ZDRM.transpose(invertUpper(upper), null), inverse);
        return inverse;
    }

    /** Eigenvalues from the largest down, and their orthonormal eigenvectors as columns. */
    record Eigen(double[] values, ZMatrixRMaj vectors) {}

    /** Orthonormal columns and an upper triangular matrix, with its inverse if that was found on the way. */
    record Qr(ZMatrixRMaj orthonormal, ZMatrixRMaj upper, Optional<ZMatrixRMaj> upperInverse) {
        Qr(ZMatrixRMaj orthonormal, ZMatrixRMaj upper) {
            this(orthonormal, upper, Optional.empty());
        }
    }
}
