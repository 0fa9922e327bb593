package io.siml.core.observation;

import io.siml.core.InputException;
import io.siml.core.algebra.Matrices;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/**
 * A correlator's output.
 *
 * @param mean the mean of y yᴴ over {@code count} snapshots; an entry that is 0 or NaN is missing
 * @param flaw why no map can be made of it, for one that is not Hermitian
 */
public record CovarianceBlock(Stamp stamp, long count, ZMatrixRMaj mean, Optional<String> flaw) implements Observation {
    public static final long MAX_COUNT = 10_000_000_000_000L;
    /** Far above the rounding of single precision, and far below what a missing triangle or a mix-up causes. */
    private static final double ASYMMETRY_TOLERANCE = 1e-4;

    public CovarianceBlock {
        if (count < 1 || count > MAX_COUNT) {
            throw new InputException("a covariance needs a count of 1 to 1e13 snapshots, but has " + count + ".");
        }
        if (mean.numRows != mean.numCols || mean.numRows < 1) {
            throw new InputException(
                    "a covariance is square, but this is " + mean.numRows + " x " + mean.numCols + ".");
        }
        stamp.checkSpan(count);
        if (flaw.isEmpty()) {
            asymmetryOf(mean).ifPresent(reason -> {
                throw new InputException(reason);
            });
        }
    }

    /** Refuses a matrix that is not Hermitian. */
    public CovarianceBlock(Stamp stamp, long count, ZMatrixRMaj mean) {
        this(stamp, count, mean, Optional.empty());
    }

    /** For a file, in which one bad matrix should cost its own window and no more. */
    public static CovarianceBlock asFound(Stamp stamp, long count, ZMatrixRMaj mean) {
        return new CovarianceBlock(stamp, count, mean, asymmetryOf(mean));
    }

    private static Optional<String> asymmetryOf(ZMatrixRMaj matrix) {
        boolean mirrored = Matrices.isMirrored(matrix);
        for (int i = 0; i < matrix.numRows; i++) {
            for (int j = mirrored ? i : 0; j <= i; j++) {
                double asymmetry = Math.abs(matrix.getReal(i, j) - matrix.getReal(j, i))
                        + Math.abs(matrix.getImag(i, j) + matrix.getImag(j, i));
                if (asymmetry > 0
                        && Double.isFinite(asymmetry)
                        && asymmetry
                                > ASYMMETRY_TOLERANCE
                                        * Math.max(size(matrix, i, i) + size(matrix, j, j), size(matrix, i, j))) {
                    return Optional.of("the covariance is not Hermitian: entry (" + i + ", " + j
                            + ") is not the conjugate of entry (" + j + ", " + i + ").");
                }
            }
        }
        return Optional.empty();
    }

    private static double size(ZMatrixRMaj matrix, int i, int j) {
        double size = Math.abs(matrix.getReal(i, j)) + Math.abs(matrix.getImag(i, j));
        return Double.isNaN(size) ? 0 : size;
    }

    @Override
    public int sensors() {
        return mean.numRows;
    }

    /** A covariance cannot be split, so all of its snapshots are placed at its midpoint. */
    @Override
    public long placeOf(long snapshot) {
        return stamp.timeNanos() + (endNanos() - stamp.timeNanos()) / 2 + EDGE_TOLERANCE_NANOS;
    }

    @Override
    public CovarianceBlock slice(long from, long to) {
        return this;
    }

    @Override
    public List<Observation> cutInto(long snapshots) {
        return List.of(this);
    }
}
