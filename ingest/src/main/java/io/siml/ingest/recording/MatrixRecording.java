package io.siml.ingest.recording;

import io.siml.core.InputException;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_ZDRM;

/** Snapshots as rows, or covariances stacked on each other. Two polarisations of a sensor stand side by side. */
final class MatrixRecording implements Recording {

    private final NumberArray matrix;
    private final long rowsInAll;
    private final long columns;
    private final OptionalLong covarianceCount;
    private final Summary summary;
    private long nextRow;

    /** With a count of snapshots, the matrix is taken as covariances of that many each. */
    MatrixRecording(NumberArray matrix, Stamp first, int polarisations, OptionalLong covarianceCount)
            throws IOException {
        this.matrix = matrix;
        this.covarianceCount = covarianceCount;
        long[] sides = matrix.shape();
        columns = sides[sides.length - 1];
        rowsInAll = Box.whole(Arrays.copyOf(sides, sides.length - 1)).count();
        String shape = Arrays.stream(sides).mapToObj(Long::toString).collect(Collectors.joining(" x "));
        long sensors = columns / polarisations;
        if (rowsInAll == 0 || sensors < 2 || sensors > Layout.MAX_SENSORS || columns % polarisations != 0) {
            throw new InputException("the array is " + shape + ", but needs a row per snapshot, and "
                    + (polarisations == 1 ? "a column" : "two columns") + " for each of 2 to " + Layout.MAX_SENSORS
                    + " sensors.");
        }
        if (covarianceCount.isPresent() && rowsInAll % columns != 0) {
            throw new InputException(
                    "--snapshots marks a covariance, which is square, but the array is " + shape + ".");
        }
        if (covarianceCount.isEmpty() && sides.length == 3) {
            throw new InputException(
                    "this is a series of covariances. Pass --snapshots with the number of snapshots behind each.");
        }
        if (covarianceCount.isEmpty() && looksLikeCovariance(matrix)) {
            throw new InputException("this is a covariance. Pass --snapshots with the number of snapshots behind it.");
        }
        long length = covarianceCount.isPresent() ? covarianceCount.getAsLong() * (rowsInAll / columns) : rowsInAll;
        summary = new Summary(
                covarianceCount.isPresent() ? Content.COVARIANCES : Content.SNAPSHOTS,
                (int) sensors,
                polarisations,
                first,
                length);
    }

    @Override
    public Summary summary() {
        return summary;
    }

    @Override
    public List<Observation> next() throws IOException {
        int inputs = (int) columns;
        int rows = (int)
                Math.min(covarianceCount.isPresent() ? inputs : Recordings.blockRows(summary), rowsInAll - nextRow);
        if (rows == 0) {
            return List.of();
        }
        Samples samples = read(nextRow, rows);
        Stamp stamp = summary.first()
                .from(covarianceCount.isPresent() ? nextRow / inputs * covarianceCount.getAsLong() : nextRow);
        nextRow += rows;
        Stamp marked = summary.polarisations() == 1 ? stamp : stamp.inStream(Polarisations.JOINT);
        return List.of(
                covarianceCount.isPresent()
                        ? CovarianceBlock.asFound(marked, covarianceCount.getAsLong(), samples.toMatrix(inputs))
                        : new SnapshotBlock(marked, inputs, samples));
    }

    /** Of a series, the rows must be those of one covariance. */
    private Samples read(long firstRow, int rows) throws IOException {
        long[] shape = matrix.shape();
        return matrix.type()
                .samples(matrix.read(
                        shape.length == 3 ? Box.rows(shape, firstRow / columns, 1) : Box.rows(shape, firstRow, rows)));
    }

    static boolean looksLikeCovariance(NumberArray matrix) throws IOException {
        long[] shape = matrix.shape();
        if (shape[0] != shape[1] || shape[0] < 2) {
            return false;
        }
        int side = (int) Math.min(shape[0], 16);
        ZMatrixRMaj corner =
                matrix.type().samples(matrix.read(Box.whole(side, side))).toMatrix(side);
        double power = Matrices.trace(corner) / side;
        return power > 0 && MatrixFeatures_ZDRM.isHermitian(corner, 1e-5 * power);
    }

    @Override
    public void close() throws IOException {
        matrix.close();
    }
}
