package io.siml.core.algebra;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * OpenBLAS's complex routines in one precision, on native memory. BLAS takes matrices row by row. LAPACK is called
 * column by column, which spares it two transposes; so it sees the conjugate of a Hermitian matrix, and upper as lower.
 */
@SuppressWarnings("UnsafeFinalization") // only constants are passed, and no handle
enum Routines {
    SINGLE(Float.BYTES),
    DOUBLE(Double.BYTES);

    private static final byte LOWER = 'L';
    private static final byte WITH_VECTORS = 'V';
    private static final byte NON_UNIT = 'N';
    private static final int BY_COLUMN = openblas.LAPACK_COL_MAJOR;
    private static final int BY_ROW = openblas_nolapack.CblasRowMajor;
    private static final int UPPER = openblas_nolapack.CblasUpper;
    private static final int PLAIN = openblas_nolapack.CblasNoTrans;
    private static final int ADJOINT = openblas_nolapack.CblasConjTrans;

    private static final int WHOLE_TRIANGLE = 48;

    final int bytesPerPart;

    Routines(int bytesPerPart) {
        this.bytesPerPart = bytesPerPart;
    }

    /** c = a b, or aᴴ b. The shape is c's rows, the inner size, and c's columns. */
    void gemm(boolean adjoint, int[] shape, Pointer a, Pointer b, Pointer c, NativeArena arena) {
        int operation = adjoint ? ADJOINT : PLAIN;
        int stride = adjoint ? shape[0] : shape[1];
        Pointer one = arena.scalar(1);
        Pointer zero = arena.scalar(0);
        if (this == SINGLE) {
            openblas_nolapack.cblas_cgemm(
                    BY_ROW, operation, PLAIN, shape[0], shape[2], shape[1], one, a, stride, b, shape[2], zero, c,
                    shape[2]);
        } else {
            openblas_nolapack.cblas_zgemm(
                    BY_ROW, operation, PLAIN, shape[0], shape[2], shape[1], one, a, stride, b, shape[2], zero, c,
                    shape[2]);
        }
    }

    /** c = a b, or a bᵀ, for real matrices, with the shape as rows, inner and columns. */
    void realGemm(boolean transposed, int[] shape, Pointer a, Pointer b, Pointer c) {
        int operation = transposed ? ADJOINT : PLAIN;
        int stride = transposed ? shape[1] : shape[2];
        if (this == SINGLE) {
            openblas_nolapack.cblas_sgemm(
                    BY_ROW,
                    PLAIN,
                    operation,
                    shape[0],
                    shape[2],
                    shape[1],
                    1,
                    new FloatPointer(a),
                    shape[1],
                    new FloatPointer(b),
                    stride,
                    0,
                    new FloatPointer(c),
                    shape[2]);
        } else {
            openblas_nolapack.cblas_dgemm(
                    BY_ROW,
                    PLAIN,
                    operation,
                    shape[0],
                    shape[2],
                    shape[1],
                    1,
                    new DoublePointer(a),
                    shape[1],
                    new DoublePointer(b),
                    stride,
                    0,
                    new DoublePointer(c),
                    shape[2]);
        }
    }

    /** The upper triangle of c = aᴴ a. */
    void herk(int rows, int columns, Pointer a, Pointer c) {
        herk(rows, columns, a, 0, c);
    }

    /** The upper triangle of c ← aᴴ a + weight · c. */
    void herk(int rows, int columns, Pointer a, float weight, Pointer c) {
        if (this == SINGLE) {
            openblas_nolapack.cblas_cherk(BY_ROW, UPPER, ADJOINT, columns, rows, 1, a, columns, weight, c, columns);
        } else {
            openblas_nolapack.cblas_zherk(BY_ROW, UPPER, ADJOINT, columns, rows, 1, a, columns, weight, c, columns);
        }
    }

    /** The upper triangle of c = a bᴴ + b aᴴ, for square matrices. */
    void her2k(int size, Pointer a, Pointer b, Pointer c, NativeArena arena) {
        if (this == SINGLE) {
            openblas_nolapack.cblas_cher2k(
                    BY_ROW, UPPER, PLAIN, size, size, arena.scalar(1), a, size, b, size, 0, c, size);
        } else {
            openblas_nolapack.cblas_zher2k(
                    BY_ROW, UPPER, PLAIN, size, size, arena.scalar(1), a, size, b, size, 0, c, size);
        }
    }

    void halveDiagonal(int size, Pointer a) {
        if (this == SINGLE) {
            openblas_nolapack.cblas_csscal(size, 0.5f, a, size + 1);
        } else {
            openblas_nolapack.cblas_zdscal(size, 0.5, a, size + 1);
        }
    }

    /** a ← u a or a ← a u, for an upper triangular u. */
    void trmm(boolean fromTheLeft, int rows, int columns, Pointer a, Pointer u, NativeArena arena) {
        trmm(fromTheLeft, new int[] {rows, columns, columns, fromTheLeft ? rows : columns}, a, u, arena.scalar(1));
    }

    /** The shape is a's rows and columns, and then the strides of a and u. */
    private void trmm(boolean fromTheLeft, int[] shape, Pointer a, Pointer u, Pointer factor) {
        int side = fromTheLeft ? openblas_nolapack.CblasLeft : openblas_nolapack.CblasRight;
        int diagonal = openblas_nolapack.CblasNonUnit;
        if (this == SINGLE) {
            openblas_nolapack.cblas_ctrmm(
                    BY_ROW, side, UPPER, PLAIN, diagonal, shape[0], shape[1], factor, u, shape[3], a, shape[2]);
        } else {
            openblas_nolapack.cblas_ztrmm(
                    BY_ROW, side, UPPER, PLAIN, diagonal, shape[0], shape[1], factor, u, shape[3], a, shape[2]);
        }
    }

    /** Leaves the conjugate eigenvectors as the rows of a, with rising eigenvalues. */
    void heevd(int size, Pointer a, Pointer values) {
        check(
                "heevd",
                this == SINGLE
                        ? openblas.LAPACKE_cheevd(
                                BY_COLUMN,
                                WITH_VECTORS,
                                LOWER,
                                size,
                                new FloatPointer(a),
                                size,
                                new FloatPointer(values))
                        : openblas.LAPACKE_zheevd(
                                BY_COLUMN,
                                WITH_VECTORS,
                                LOWER,
                                size,
                                new DoublePointer(a),
                                size,
                                new DoublePointer(values)));
    }

    /** Householder's QR. Here a is stored column by column. */
    void geqrf(int rows, int columns, Pointer a, Pointer reflectors) {
        check(
                "geqrf",
                this == SINGLE
                        ? openblas.LAPACKE_cgeqrf(
                                BY_COLUMN, rows, columns, new FloatPointer(a), rows, new FloatPointer(reflectors))
                        : openblas.LAPACKE_zgeqrf(
                                BY_COLUMN, rows, columns, new DoublePointer(a), rows, new DoublePointer(reflectors)));
    }

    /** Turns what {@link #geqrf} left into Q. */
    void ungqr(int rows, int columns, Pointer a, Pointer reflectors) {
        check(
                "ungqr",
                this == SINGLE
                        ? openblas.LAPACKE_cungqr(
                                BY_COLUMN,
                                rows,
                                columns,
                                columns,
                                new FloatPointer(a),
                                rows,
                                new FloatPointer(reflectors))
                        : openblas.LAPACKE_zungqr(
                                BY_COLUMN,
                                rows,
                                columns,
                                columns,
                                new DoublePointer(a),
                                rows,
                                new DoublePointer(reflectors)));
    }

    /** Cholesky's U in the upper triangle. Returns the order of the largest leading block that is positive definite. */
    int potrf(int size, Pointer a) {
        int stride = Math.max(1, size);
        int status = this == SINGLE
                ? openblas.LAPACKE_cpotrf(BY_COLUMN, LOWER, size, new FloatPointer(a), stride)
                : openblas.LAPACKE_zpotrf(BY_COLUMN, LOWER, size, new DoublePointer(a), stride);
        check("potrf", Math.min(0, status));
        return status == 0 ? size : status - 1;
    }

    /** Turns what {@link #potrf} left into the upper triangle of the inverse. */
    void potri(int size, Pointer a, NativeArena arena) {
        trtri(size, a, arena);
        check(
                "lauum",
                this == SINGLE
                        ? openblas.LAPACKE_clauum_work(BY_COLUMN, LOWER, size, new FloatPointer(a), size)
                        : openblas.LAPACKE_zlauum_work(BY_COLUMN, LOWER, size, new DoublePointer(a), size));
    }

    /** Inverts the upper triangle. */
    void trtri(int size, Pointer a, NativeArena arena) {
        trtri(size, a, size, arena);
    }

    /** By halves, which is over twice as fast as OpenBLAS's own at a few hundred rows. */
    private void trtri(int size, Pointer a, int stride, NativeArena arena) {
        if (size <= WHOLE_TRIANGLE) {
            check(
                    "trtri",
                    this == SINGLE
                            ? openblas.LAPACKE_ctrtri(BY_COLUMN, LOWER, NON_UNIT, size, new FloatPointer(a), stride)
                            : openblas.LAPACKE_ztrtri(BY_COLUMN, LOWER, NON_UNIT, size, new DoublePointer(a), stride));
            return;
        }
        int half = size / 2;
        Pointer corner = from(a, half);
        Pointer last = from(a, half * (stride + 1L));
        trtri(half, a, stride, arena);
        trtri(size - half, last, stride, arena);
        int[] shape = {half, size - half, stride, stride};
        trmm(true, shape, corner, a, arena.scalar(-1));
        trmm(false, shape, corner, last, arena.scalar(1));
    }

    /** The address itself moves, since a position would count in other units once the pointer is given a type. */
    private Pointer from(Pointer block, long entries) {
        long moved = block.address() + 2 * entries * bytesPerPart;
        return new Pointer() {
            {
                address = moved;
            }
        };
    }

    private static void check(String routine, int status) {
        if (status != 0) {
            throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
        }
    }
}
