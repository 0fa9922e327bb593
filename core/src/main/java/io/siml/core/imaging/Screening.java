package io.siml.core.imaging;

import io.siml.core.InputException;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.HiddenFaults;
import io.siml.core.estimate.Holes;
import io.siml.core.estimate.OwnNoise;
import io.siml.core.window.CovarianceSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** One window's covariance, made fit for the estimators: without its bad sensors, and with its holes filled. */
final class Screening {
    /** Maps are stored as float32, and need a few orders of magnitude of room at both ends. */
    private static final double MIN_POWER = 1e-34;

    private static final double MAX_POWER = 1e36;

    /** An eigenvalue may fall below 0 by this share of the mean power, as a correlator's rounding makes it. */
    private static final double NEGATIVE_SHARE = 0.01;

    private final CovarianceSum sum;
    private final Layout layout;
    private final ZMatrixRMaj all;
    private final List<Warning> warnings = new ArrayList<>();
    private SensorHealth health;

    /**
     * What is left.
     *
     * @param used the rows of its sensors
     * @param knownShare of its baselines, which were measured and not filled in
     */
    record Clean(ZMatrixRMaj covariance, int[] used, OwnNoise own, double knownShare) {}

    Screening(Conditioning conditioning, CovarianceSum sum, Layout layout) {
        this.sum = sum;
        this.layout = layout;
        this.all = conditioning.intensity();
        this.health = healthOf(all, sum, layout).withFlags(conditioning.deaf(), SensorHealth.Reason.DEAF);
    }

    static SensorHealth healthOf(ZMatrixRMaj covariance, CovarianceSum sum, Layout layout) {
        return SensorHealth.of(
                covariance,
                row -> sum.calibrations().isEmpty()
                        ? !layout.sensors().get(row).use()
                        : sum.calibrations().stream()
                                .anyMatch(tag -> tag.unused().contains(row)),
                row -> sum.calibrations().stream()
                        .anyMatch(tag -> tag.withoutGain().contains(row)));
    }

    /** As far as {@link #clean} has come. */
    SensorHealth health() {
        return health;
    }

    List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /**
     * Flags further sensors, and notes the warnings, on its way.
     *
     * @throws InputException if there are too few snapshots
     * @throws ArithmeticException if the data is unfit
     */
    Clean clean(LinearAlgebra algebra) {
        int[] used = health.used();
        ZMatrixRMaj covariance = used.length == all.numRows ? all : Matrices.select(all, used, used);
        checkCounts(used);
        double knownShare = 1;
        double norm = Matrices.norm(covariance.data);
        noteRealValues(covariance);
        if (!Double.isFinite(norm) && noteHoles(covariance, used)) {
            knownShare = knownShare(covariance);
            covariance = Holes.filled(covariance, sum.snapshots(), algebra.inDouble());
            norm = Matrices.norm(covariance.data);
        }
        checkRange(covariance, norm);
        Clean clean = new Clean(covariance, used, new OwnNoise(covariance, sum.snapshots(), algebra), knownShare);

        List<Vector3> positions = Arrays.stream(clean.used)
                .mapToObj(row -> layout.sensors().get(row).position())
                .toList();
        clean = without(
                clean, HiddenFaults.deaf(covariance, sum.snapshots(), positions), SensorHealth.Reason.DEAF, algebra);
        return without(clean, HiddenFaults.hissing(clean.covariance, clean.own), SensorHealth.Reason.NOISY, algebra);
    }

    private Clean without(Clean clean, int[] faulty, SensorHealth.Reason reason, LinearAlgebra algebra) {
        if (faulty.length == 0) {
            return clean;
        }
        health = health.withFlags(Arrays.stream(faulty).map(i -> clean.used[i]).toArray(), reason);
        int[] kept = IntStream.range(0, clean.used.length)
                .filter(i -> Arrays.binarySearch(faulty, i) < 0)
                .toArray();
        ZMatrixRMaj rest = Matrices.select(clean.covariance, kept, kept);
        return new Clean(rest, health.used(), new OwnNoise(rest, sum.snapshots(), algebra), clean.knownShare);
    }

    private void checkCounts(int[] used) {
        sum.provenance().flaw().ifPresent(reason -> {
            throw new ArithmeticException(reason);
        });
        if (sum.snapshots() < Imager.MIN_SNAPSHOTS) {
            throw new InputException("too few snapshots: " + sum.snapshots() + ", and a map needs at least "
                    + Imager.MIN_SNAPSHOTS + ".");
        }
        if (Arrays.stream(health.powers()).filter(power -> power < 0).count() * 4 > all.numRows) {
            throw notPositive("many of its powers are negative");
        }
        if (used.length < 2) {
            throw new ArithmeticException("too few working sensors: " + used.length
                    + ", and a map needs at least 2; the others are dead, not finite or not in use");
        }
    }

    private static void checkRange(ZMatrixRMaj covariance, double norm) {
        double power = Matrices.trace(covariance) / covariance.numRows;
        if (!(power >= MIN_POWER && power <= MAX_POWER)) {
            throw new ArithmeticException(
                    "the power per sensor, " + power + ", is outside what a float32 map holds; rescale the data");
        }
        // No baseline of a covariance exceeds its sensors' powers. One that does by far would overflow what follows.
        if (!(norm <= 2 * Matrices.trace(covariance))) {
            throw notPositive("its baselines are far stronger than its diagonal");
        }
    }

    /** From the eigenvalues, largest first. A warm start does not converge beside one far below 0, so it sees none. */
    static void checkPositive(ZMatrixRMaj covariance, double[] eigenvalues) {
        double share = Arrays.stream(eigenvalues).min().orElse(0) * covariance.numRows / Matrices.trace(covariance);
        if (share < -NEGATIVE_SHARE) {
            throw notPositive(String.format(Locale.ROOT, "an eigenvalue is %.2g times the mean power", share));
        }
    }

    private static ArithmeticException notPositive(String sign) {
        return new ArithmeticException("the matrix is no covariance, being far from positive definite: " + sign
                + "; check the order of its entries, and that its diagonal has the scale of its baselines");
    }

    private static double knownShare(ZMatrixRMaj covariance) {
        int sensors = covariance.numRows;
        return IntStream.range(0, sensors * sensors)
                        .filter(at ->
                                at % (sensors + 1) != 0 && Matrices.isFinite(covariance, at / sensors, at % sensors))
                        .count()
                / (sensors * (sensors - 1.0));
    }

    /** Returns whether there are any. */
    private boolean noteHoles(ZMatrixRMaj covariance, int[] used) {
        List<Integer> blind = Arrays.stream(used)
                .filter(row -> Double.isNaN(health.powers()[row]))
                .boxed()
                .toList();
        if (!blind.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Kind.NO_AUTOCORRELATIONS,
                    (blind.size() == used.length
                                    ? "The covariance has no diagonal"
                                    : "The diagonal lacks " + blind.size() + " of its entries")
                            + ". It is filled in, so sources are right, but the noise cannot be known there."
                            + " Have the correlator write its autocorrelations to get it.",
                    blind.size() == used.length ? List.of() : blind));
        }
        long baselines = used.length * (used.length - 1L) / 2;
        long missing = Math.round((1 - knownShare(covariance)) * baselines);
        if (missing > 0) {
            warnings.add(Warning.of(
                    Warning.Kind.MISSING_BASELINES,
                    "%d of %d baselines are 0 or NaN. They are filled in from the rest, which keeps sources right but"
                            + " faint emission less so. If that is not meant, check the correlator's flagging.",
                    missing,
                    baselines));
        }
        return missing > 0 || !blind.isEmpty();
    }

    private void noteRealValues(ZMatrixRMaj covariance) {
        boolean any = false;
        for (int i = 0; i < covariance.numRows; i++) {
            for (int j = 0; j < i; j++) {
                double real = Math.abs(covariance.getReal(i, j));
                if (Math.abs(covariance.getImag(i, j)) > 1e-6 * real) {
                    return;
                }
                any |= real > 0;
            }
        }
        if (any) {
            warnings.add(Warning.of(
                    Warning.Kind.REAL_VALUED,
                    "The data has no imaginary parts, so every source has a twin opposite it, and each has half the"
                            + " power. Keep the data complex when saving it, or send real samples as time samples."));
        }
    }
}
