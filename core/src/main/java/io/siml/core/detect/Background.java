package io.siml.core.detect;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.window.Window;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * What a channel has seen of late: all that its detector remembers.
 *
 * @param packed the mean covariance of the sensors in {@code used}: real parts from the diagonal up, imaginary ones
 *     below
 * @param setting what the covariance was made with
 * @param learnt how it came about
 * @param events those in progress, which are kept out of it
 * @param focus of an earlier window, if that may serve the next
 */
public record Background(
        float[] packed, int[] used, Setting setting, Learnt learnt, List<Event> events, Optional<Focus> focus) {
    /**
     * How a window was calibrated.
     *
     * @param calibration the name of the tables
     * @param gains of any solution on top, as in a result
     * @param floor the sensors' median noise
     */
    public record Setting(String calibration, double[] gains, double floor) {}

    /**
     * What the windows so far have shown.
     *
     * @param snapshots the usual number in a window
     * @param variance of an entry, relative to the powers: 1 / N for one window
     * @param scatter of the significance, as measured
     * @param flicker the share by which bright sources change in power
     * @param weight of a full window in the mean
     */
    public record Learnt(
            int windows,
            double snapshots,
            double variance,
            double scatter,
            double flicker,
            double weight,
            Window last,
            long stepNanos) {}

    /** Where an event is, and for how many windows it has stayed near its anchor. */
    public record Event(Vector3 point, Vector3 anchor, int still) {}

    static float[] pack(ZMatrixRMaj hermitian) {
        int size = hermitian.numRows;
        float[] packed = new float[size * size];
        for (int i = 0, at = 0; i < size; i++) {
            for (int j = 0; j < size; j++, at++) {
                packed[at] = (float) hermitian.data[j >= i ? 2 * at : 2 * at + 1];
            }
        }
        return packed;
    }

    static ZMatrixRMaj unpacked(float[] packed, int size) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(size, size);
        double[] data = matrix.data;
        for (int i = 0; i < size; i++) {
            for (int j = 0, at = i * size, mirror = i; j < i; j++, at++, mirror += size) {
                data[2 * at] = packed[mirror];
                data[2 * at + 1] = packed[at];
            }
            data[2 * i * (size + 1)] = packed[i * (size + 1)];
            for (int j = i + 1, at = i * size + j, mirror = j * size + i; j < size; j++, at++, mirror += size) {
                data[2 * at] = packed[at];
                data[2 * at + 1] = -packed[mirror];
            }
        }
        return matrix;
    }

    /** The mean for a window's sensors and gains. Empty if the two have too little in common. */
    Optional<ZMatrixRMaj> meanFor(ZMatrixRMaj now, int[] rows, Setting present, int sensors, LinearAlgebra algebra) {
        int[] kept = IntStream.range(0, rows.length)
                .filter(i -> Arrays.binarySearch(used, rows[i]) >= 0)
                .toArray();
        if (2 * kept.length < rows.length) {
            return Optional.empty();
        }
        int[] before =
                Arrays.stream(kept).map(i -> Arrays.binarySearch(used, rows[i])).toArray();
        ZMatrixRMaj whole = unpacked(packed, used.length);
        ZMatrixRMaj mean = kept.length == used.length ? whole : Matrices.select(whole, before, before);
        ZMatrixRMaj same = kept.length == rows.length ? now : Matrices.select(now, kept, kept);
        if (!setting.calibration.equals(present.calibration) || setting.gains.length != present.gains.length) {
            Regain.byFit(mean, same);
        } else if (present.gains.length > 0) {
            Regain.bySolutions(
                    mean,
                    setting.gains,
                    present.gains,
                    Arrays.stream(kept).map(i -> rows[i]).toArray(),
                    sensors);
        }
        Regain.byCommonFactor(mean, same, present.floor / setting.floor);
        return Optional.of(kept.length == rows.length ? mean : extended(mean, now, same, kept, algebra));
    }

    /**
     * A sensor that is back relates to the others as it does now. That keeps the mean positive, and free of any event.
     */
    private static ZMatrixRMaj extended(
            ZMatrixRMaj mean, ZMatrixRMaj now, ZMatrixRMaj same, int[] kept, LinearAlgebra algebra) {
        ZMatrixRMaj inverse = algebra.invertPositive(Matrices.shifted(same, 1e-7 * Matrices.trace(same) / kept.length));
        ZMatrixRMaj relation = algebra.multiply(
                Matrices.select(now, IntStream.range(0, now.numRows).toArray(), kept), inverse);
        return Matrices.combine(
                now,
                1,
                algebra.multiply(
                        algebra.multiply(relation, Matrices.combine(mean, -1, same)), Matrices.adjoint(relation)));
    }
}
