package io.siml.core.window;

import io.siml.core.algebra.Matrices;
import io.siml.core.array.CalibrationTag;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.Stamp;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The sum of y yᴴ over some snapshots of one channel. Sums merge in any order.
 *
 * @param count the snapshots in the matrix, of all streams together
 * @param blanked further ones that were cut out
 * @param ratesHz the rate of each stream that took part, 0 where it is not known
 * @param calibrations those that the job applied; none if it was summed elsewhere
 */
public record CovarianceSum(
        ZMatrixRMaj matrix,
        long count,
        long blanked,
        Map<String, Double> ratesHz,
        Set<CalibrationTag> calibrations,
        Provenance provenance) {
    public CovarianceSum {
        ratesHz = Collections.unmodifiableMap(new TreeMap<>(ratesHz));
        calibrations = Set.copyOf(calibrations);
    }

    public CovarianceSum(ZMatrixRMaj matrix, long count, long blanked, Map<String, Double> ratesHz) {
        this(matrix, count, blanked, ratesHz, Set.of(), Provenance.PLAIN);
    }

    public CovarianceSum withCalibrations(Set<CalibrationTag> tags) {
        return new CovarianceSum(matrix, count, blanked, ratesHz, tags, provenance);
    }

    /** If only one of the two has its polarisations apart, they are added up. */
    public CovarianceSum plus(CovarianceSum other) {
        if (matrix.numRows != other.matrix.numRows) {
            return matrix.numRows > other.matrix.numRows ? folded().plus(other) : plus(other.folded());
        }
        ZMatrixRMaj total = new ZMatrixRMaj(matrix.numRows, matrix.numCols);
        CommonOps_ZDRM.add(matrix, other.matrix, total);
        Map<String, Double> rates = new HashMap<>(ratesHz);
        other.ratesHz.forEach((stream, rate) -> rates.merge(stream, rate, Math::max));
        Set<CalibrationTag> tags = new HashSet<>(calibrations);
        tags.addAll(other.calibrations);
        return new CovarianceSum(
                total, count + other.count, blanked + other.blanked, rates, tags, provenance.plus(other.provenance));
    }

    private CovarianceSum folded() {
        int inputs = matrix.numRows;
        double[] missing = provenance.missing();
        double[] either = IntStream.range(0, missing.length / 4)
                .map(at -> 2 * (at / (inputs / 2) * inputs + at % (inputs / 2)))
                .mapToDouble(at -> Math.max(missing[at], missing[at + inputs + 1]))
                .toArray();
        return new CovarianceSum(
                Matrices.combine(Polarisations.block(matrix, 0, 0), 1, Polarisations.block(matrix, 1, 1)),
                count,
                blanked,
                ratesHz,
                calibrations,
                new Provenance(either, provenance.frameLength(), provenance.flaw()));
    }

    /** Streams are simultaneous, so a snapshot of two polarisations counts once. */
    public long snapshots() {
        return count / streams();
    }

    public long blankedSnapshots() {
        return blanked / streams();
    }

    /** The sample covariance S, summed over the streams: XX + YY for two polarisations. Its holes are NaN. */
    public ZMatrixRMaj mean() {
        ZMatrixRMaj mean = Matrices.scaled(matrix, (double) streams() / Math.max(1, count));
        double[] missing = provenance.missing();
        for (int at = 0; at < missing.length; at++) {
            double factor = missing[at] < count ? count / (count - missing[at]) : Double.NaN;
            mean.data[2 * at] *= factor;
            mean.data[2 * at + 1] *= factor;
        }
        return mean;
    }

    /** The snapshots of all streams and polarisations, for an array of this size. */
    public long independentSnapshots(int sensors) {
        return matrix.numRows > sensors
                        && streams() == 1
                        && ratesHz.keySet().stream().anyMatch(stream -> stream.startsWith(Polarisations.JOINT))
                ? 2 * count
                : count;
    }

    /** For bins of time samples, how many of them were pooled; else 0. */
    public double bins() {
        return provenance.frameLength() == 0 ? 0 : (double) ratesHz.size() / streams();
    }

    private int streams() {
        return (int) Math.max(
                1, ratesHz.keySet().stream().map(Stamp::wholeOf).distinct().count());
    }

    /** Snapshots received over snapshots expected in the window, if every stream's rate is known. */
    public OptionalDouble fill(Window window) {
        if (ratesHz.containsValue(0.0) || window.endNanos() == window.startNanos()) {
            return OptionalDouble.empty();
        }
        double rate = ratesHz.values().stream().mapToDouble(Double::doubleValue).sum();
        return OptionalDouble.of((count + blanked) * 1e9 / (rate * (window.endNanos() - window.startNanos())));
    }
}
