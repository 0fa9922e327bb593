package io.siml.core.algebra;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** The tuned back end, in either precision. */
final class OpenBlasAlgebra implements LinearAlgebra {
    /** QR by Cholesky loses orthogonality with the square of the condition number. This keeps the loss below 1e-3. */
    private static final double MAX_CONDITION_FOR_CHOLESKY = 100;

    private final Routines blas;

    OpenBlasAlgebra() {
        this(Routines.DOUBLE);
        Loader.load(openblas.class);
        // Flink runs one task per core already.
        openblas_nolapack.blas_set_num_threads(1);
    }

    private OpenBlasAlgebra(Routines blas) {
        this.blas = blas;
    }

    @Override
    public String name() {
        return "OpenBLAS";
    }

    @Override
    public LinearAlgebra single() {
        return new OpenBlasAlgebra(Routines.SINGLE);
    }

    @Override
    public LinearAlgebra inDouble() {
        return new OpenBlasAlgebra(Routines.DOUBLE);
    }

    @Override
    public boolean isSingle() {
        return blas == Routines.SINGLE;
    }

    @Override
    public void addOuterProducts(ZMatrixRMaj snapshots, ZMatrixRMaj sum) {
        int size = snapshots.numCols;
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer product = arena.allocate(sum.getDataLength());
            blas.herk(snapshots.numRows, size, arena.copyOf(snapshots), product);
            // With snapshots as the rows of Y, Yᴴ Y is the conjugate of the sum of y yᴴ.
            double[] upper = arena.read(product, size, size).data;
            for (int i = 0; i < size; i++) {
                for (int at = 2 * i * (size + 1); at < 2 * (i + 1) * size; at += 2) {
                    sum.data[at] += upper[at];
                    sum.data[at + 1] -= upper[at + 1];
                }
            }
        }
        Matrices.mirrorUpper(sum);
    }

    @Override
    public boolean addOuterProductsIfSafe(List<ByteBuffer> snapshots, ZMatrixRMaj sum) {
        return isSingle() && SingleSum.add(snapshots, sum);
    }

    @Override
    public ZMatrixRMaj multiply(ZMatrixRMaj a, ZMatrixRMaj b) {
        return gemm(false, a, a.numRows, a.numCols, b);
    }

    @Override
    public Operand operand(ZMatrixRMaj hermitian) {
        return isSingle() ? new SingleOperand(hermitian) : LinearAlgebra.super.operand(hermitian);
    }

    @Override
    public ZMatrixRMaj multiplyAdjoint(ZMatrixRMaj a, ZMatrixRMaj b) {
        return gemm(true, a, a.numCols, a.numRows, b);
    }

    @Override
    public double[] realProducts(ZMatrixRMaj a, ZMatrixRMaj b) {
        double[] products = new double[a.numRows * b.numRows];
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer result = arena.allocate(products.length);
            blas.realGemm(
                    true, new int[] {a.numRows, 2 * a.numCols, b.numRows}, arena.copyOf(a), arena.copyOf(b), result);
            arena.read(result, products);
        }
        return products;
    }

    @Override
    public DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
        if (a.numCols != b.numRows) {
            throw new IllegalArgumentException("Cannot multiply " + a.numCols + " columns with " + b.numRows + " rows");
        }
        DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numCols);
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer result = arena.allocate(product.data.length);
            blas.realGemm(
                    false,
                    new int[] {a.numRows, a.numCols, b.numCols},
                    arena.copyOf(a.data, a.getNumElements()),
                    arena.copyOf(b.data, b.getNumElements()),
                    result);
            arena.read(result, product.data);
        }
        return product;
    }

    @Override
    public ZMatrixRMaj sandwich(ZMatrixRMaj a, ZMatrixRMaj b) {
        int size = a.numRows;
        if (a.numCols != size || b.numRows != size || b.numCols != size) {
            throw new IllegalArgumentException("Both matrices must be " + size + " by " + size);
        }
        try (NativeArena arena = new NativeArena(blas)) {
            // With b = T + Tᴴ for a triangle T, this takes three quarters of the work of two products.
            Pointer outer = arena.copyOf(a);
            Pointer half = arena.copyOf(outer, a.getDataLength());
            Pointer triangle = arena.copyOf(b);
            blas.halveDiagonal(size, triangle);
            blas.trmm(false, size, size, half, triangle, arena);
            blas.her2k(size, half, outer, triangle, arena);
            ZMatrixRMaj product = arena.read(triangle, size, size);
            Matrices.mirrorUpper(product);
            return product;
        }
    }

    private ZMatrixRMaj gemm(boolean adjoint, ZMatrixRMaj a, int rows, int inner, ZMatrixRMaj b) {
        if (inner != b.numRows) {
            throw new IllegalArgumentException("Cannot multiply " + inner + " columns with " + b.numRows + " rows");
        }
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer product = arena.allocate(2 * rows * b.numCols);
            blas.gemm(adjoint, new int[] {rows, inner, b.numCols}, arena.copyOf(a), arena.copyOf(b), product, arena);
            return arena.read(product, rows, b.numCols);
        }
    }

    @Override
    public Eigen eigen(ZMatrixRMaj hermitian) {
        int size = hermitian.numRows;
        double[] rising = new double[size];
        double[] rows;
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer vectors = arena.copyOf(hermitian);
            Pointer values = arena.allocate(size);
            blas.heevd(size, vectors, values);
            arena.read(values, rising);
            rows = arena.read(vectors, size, size).data;
        }
        Eigen eigen = new Eigen(new double[size], new ZMatrixRMaj(size, size));
        Arrays.setAll(eigen.values(), k -> rising[size - 1 - k]);
        double[] columns = eigen.vectors().data;
        for (int i = 0; i < size; i++) {
            for (int k = 0, from = 2 * ((size - 1) * size + i); k < size; k++, from -= 2 * size) {
                columns[2 * (i * size + k)] = rows[from];
                columns[2 * (i * size + k) + 1] = -rows[from + 1];
            }
        }
        return eigen;
    }

    @Override
    public Qr qr(ZMatrixRMaj tall) {
        return (isSingle() ? qrByCholesky(tall) : Optional.<Qr>empty()).orElseGet(() -> qrByReflections(tall));
    }

    /** Three times as fast, since it is all matrix products. Empty unless the columns are far from dependent. */
    private Optional<Qr> qrByCholesky(ZMatrixRMaj tall) {
        int size = tall.numCols;
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer columns = arena.copyOf(tall);
            Pointer triangle = arena.allocate(2 * size * size);
            blas.herk(tall.numRows, size, columns, triangle);
            if (blas.potrf(size, triangle) < size) {
                return Optional.empty();
            }
            ZMatrixRMaj upper = Matrices.clearLower(arena.read(triangle, size, size));
            blas.trtri(size, triangle, arena);
            ZMatrixRMaj inverse = Matrices.clearLower(arena.read(triangle, size, size));
            if (!(conditionOfUnitColumns(upper, inverse) <= MAX_CONDITION_FOR_CHOLESKY)) {
                return Optional.empty();
            }
            blas.trmm(false, tall.numRows, size, columns, triangle, arena);
            return Optional.of(new Qr(arena.read(columns, tall.numRows, size), upper, Optional.of(inverse)));
        }
    }

    /** The Frobenius norm that the inverse would have if each column had the length 1. */
    private static double conditionOfUnitColumns(ZMatrixRMaj upper, ZMatrixRMaj inverse) {
        double[] squaredLengths = new double[upper.numCols];
        double sum = 0;
        for (int i = 0; i < upper.numRows; i++) {
            double row = 0;
            for (int j = i; j < upper.numCols; j++) {
                squaredLengths[j] += Matrices.squaredMagnitude(upper, i, j);
                row += Matrices.squaredMagnitude(inverse, i, j);
            }
            sum += row * squaredLengths[i];
        }
        return Math.sqrt(sum);
    }

    private Qr qrByReflections(ZMatrixRMaj tall) {
        int rows = tall.numRows;
        int columns = tall.numCols;
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer factors = arena.copyOf(CommonOps_ZDRM.transpose(tall, null));
            Pointer reflectors = arena.allocate(2 * columns);
            blas.geqrf(rows, columns, factors, reflectors);
            ZMatrixRMaj upper =
                    Matrices.clearLower(Matrices.leading(readByColumn(arena, factors, tall), columns, columns));
            blas.ungqr(rows, columns, factors, reflectors);
            return new Qr(readByColumn(arena, factors, tall), upper);
        }
    }

    private static ZMatrixRMaj readByColumn(NativeArena arena, Pointer block, ZMatrixRMaj shape) {
        return CommonOps_ZDRM.transpose(
                arena.read(block, /* rows= */ shape.numCols, /* columns= */ shape.numRows), null);
    }

    @Override
    public ZMatrixRMaj choleskyOfLeadingBlock(ZMatrixRMaj hermitian) {
        int size = hermitian.numRows;
        int order;
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer factor = arena.copyOf(hermitian);
            order = blas.potrf(size, factor);
            if (order == size) {
                return Matrices.clearLower(arena.read(factor, size, size));
            }
        }
        return choleskyOfLeadingBlock(Matrices.leading(hermitian, order, order));
    }

    @Override
    public boolean isPositiveDefinite(ZMatrixRMaj hermitian) {
        try (NativeArena arena = new NativeArena(blas)) {
            return blas.potrf(hermitian.numRows, arena.copyOf(hermitian)) == hermitian.numRows;
        }
    }

    @Override
    public ZMatrixRMaj invertUpper(ZMatrixRMaj upper) {
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer inverse = arena.copyOf(upper);
            blas.trtri(upper.numRows, inverse, arena);
            return arena.read(inverse, upper.numRows, upper.numRows);
        }
    }

    @Override
    public ZMatrixRMaj invertPositive(ZMatrixRMaj positive) {
        int size = positive.numRows;
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer matrix = arena.copyOf(positive);
            if (blas.potrf(size, matrix) < size) {
                throw new ArithmeticException("the covariance is not positive definite");
            }
            blas.potri(size, matrix, arena);
            ZMatrixRMaj inverse = arena.read(matrix, size, size);
            Matrices.mirrorUpper(inverse);
            return inverse;
        }
    }

    @Override
    public ZMatrixRMaj gramOfProduct(ZMatrixRMaj upper, ZMatrixRMaj square) {
        int size = upper.numRows;
        try (NativeArena arena = new NativeArena(blas)) {
            Pointer product = arena.copyOf(square);
            Pointer triangle = arena.copyOf(upper);
            blas.trmm(true, size, size, product, triangle, arena);
            blas.herk(size, size, product, triangle);
            ZMatrixRMaj gram = arena.read(triangle, size, size);
            Matrices.mirrorUpper(gram);
            return gram;
        }
    }
}
