package io.siml.core.window;

import io.siml.core.InputException;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.CalibrationTag;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * Sums observations in double precision. Blocks are gathered first, without a copy, because HERK needs long ones to be
 * fast. With a single-precision algebra, each batch's own product is taken in that where it is safe.
 */
public final class CovarianceAccumulator {
    private static final int BATCH_SNAPSHOTS = 2048;

    /** The batch in double precision, which is widened first. Bursts are judged within it. */
    private static final int PART_SNAPSHOTS = 512;

    private final LinearAlgebra algebra;
    private final int sensors;
    private final ZMatrixRMaj sum;
    private final Map<String, Double> ratesHz = new HashMap<>();
    private final Set<CalibrationTag> calibrations = new HashSet<>();
    private final Optional<Blanker> blanker;
    private final List<Samples> batch = new ArrayList<>();
    private Provenance provenance = Provenance.PLAIN;
    private boolean mayBeSingle;
    private boolean upperOnly;
    private int batched;
    private long batchBytes;
    private long count;
    private long blanked;

    /** Blanking applies to snapshots only. */
    public CovarianceAccumulator(int sensors, boolean blank, LinearAlgebra algebra) {
        this.blanker = blank ? Optional.of(new Blanker()) : Optional.empty();
        this.algebra = algebra;
        this.mayBeSingle = algebra.isSingle() && !blank;
        this.sensors = sensors;
        this.sum = new ZMatrixRMaj(sensors, sensors);
    }

    public void add(Observation observation) {
        add(observation, 0, observation.count());
    }

    /** Adds a range of a block's snapshots. A covariance is always added whole. */
    void add(Observation observation, long from, long to) {
        if (observation.sensors() != sensors) {
            throw new InputException("the data has " + observation.sensors() + " sensors, not " + sensors + ".");
        }
        if (observation instanceof SnapshotBlock block) {
            gather(block.samples(), (int) from, (int) to);
        } else if (observation instanceof CovarianceBlock covariance) {
            addCovariance(covariance);
        } else {
            throw new InputException("time samples need a Fourier transform before they are summed.");
        }
        if (observation.stamp().frameLength() > provenance.frameLength()) {
            provenance = provenance.plus(
                    new Provenance(new double[0], observation.stamp().frameLength(), Optional.empty()));
        }
        count += to - from;
        ratesHz.merge(observation.stamp().stream(), observation.stamp().rateHz(), Math::max);
    }

    /** The first is usually the only one, and then becomes the sum in a single pass. */
    private void addCovariance(CovarianceBlock covariance) {
        ZMatrixRMaj part = count == 0 ? sum : new ZMatrixRMaj(sensors, sensors);
        Matrices.setToHermitianPart(covariance.mean(), (double) covariance.count(), part);
        provenance = provenance.plus(Provenance.takeHoles(part, covariance.count(), covariance.flaw()));
        if (count > 0) {
            CommonOps_ZDRM.add(sum, part, sum);
        }
    }

    void note(CalibrationTag tag) {
        calibrations.add(tag);
    }

    /** The sum of all that was added. Nothing may be added afterwards. */
    public CovarianceSum finish() {
        sumBatch();
        if (upperOnly) {
            Matrices.mirrorUpper(sum);
        }
        return new CovarianceSum(sum, count - blanked, blanked, ratesHz, calibrations, provenance);
    }

    /** The memory that it holds now. */
    long bytes() {
        return 2L * Double.BYTES * sensors * sensors + (long) Double.BYTES * provenance.missing().length + batchBytes;
    }

    private void gather(Samples samples, int from, int to) {
        mayBeSingle &= samples.format() != Samples.Format.FLOAT64;
        for (int next = from; next < to; ) {
            int room = mayBeSingle ? BATCH_SNAPSHOTS - batched : PART_SNAPSHOTS - batched % PART_SNAPSHOTS;
            int taken = Math.min(to - next, room);
            batch.add(
                    taken * sensors == samples.size()
                            ? samples
                            : samples.slice(next * sensors, (next + taken) * sensors));
            batched += taken;
            // A slice keeps its whole block in memory.
            batchBytes += (long) samples.size() * samples.format().bytesPerSample();
            next += taken;
            if (taken == room) {
                sumBatch();
            }
        }
    }

    /** Lets go of the snapshots that are gathered. */
    void sumBatch() {
        if (batched == 0) {
            return;
        }
        // A sky that was too bright for one whole batch is so for the next.
        boolean summed = mayBeSingle
                && algebra.addOuterProductsIfSafe(
                        batch.stream()
                                .map(samples -> samples.asFloat32().bytes())
                                .toList(),
                        sum);
        upperOnly |= summed;
        if (!summed) {
            mayBeSingle &= batched < BATCH_SNAPSHOTS;
            sumInDouble();
        }
        batch.clear();
        batched = 0;
        batchBytes = 0;
    }

    private void sumInDouble() {
        ZMatrixRMaj part = new ZMatrixRMaj(Math.min(batched, PART_SNAPSHOTS), sensors);
        int room = part.numRows * sensors;
        int filled = 0;
        for (Samples samples : batch) {
            for (int next = 0; next < samples.size(); ) {
                int taken = Math.min(samples.size() - next, room - filled);
                samples.slice(next, next + taken).copyTo(part.data, 2 * filled);
                next += taken;
                filled = (filled + taken) % room;
                if (filled == 0) {
                    sumPart(part, room / sensors);
                }
            }
        }
        if (filled > 0) {
            sumPart(part, filled / sensors);
        }
    }

    private void sumPart(ZMatrixRMaj part, int snapshots) {
        int kept = blanker.map(each -> each.keep(part.data, snapshots, sensors)).orElse(snapshots);
        if (kept > 0) {
            part.reshape(kept, sensors);
            algebra.inDouble().addOuterProducts(part, sum);
        }
        blanked += snapshots - kept;
    }
}
