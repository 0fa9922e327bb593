package io.siml.core.selfcal;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Manifold;
import io.siml.core.sky.KnownSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** One window's step of self-calibration, or its look for what a calibration gets wrong. */
public final class SelfCalibration {
    /** A solution follows new windows at least this fast. */
    private static final double LEAST_STEP = 0.3;

    /** A phase that has moved further, as the distance of its unit numbers, has jumped and is not averaged. */
    private static final double JUMP = 0.6;

    private static final double SHOWING = 3;
    private static final int MAX_SOURCES = 100;

    /**
     * A mirror image is told from chance by two sources in a field of so many beams, and by one in three times as many.
     */
    private static final int LEAST_BEAMS = 100;

    /** A solution is absent until one has been accepted. */
    public record Step(Optional<Solution> solution, List<Diagnosis.Finding> findings) {}

    /**
     * The covariance of one polarisation. A sensor that is not used has a power of 0, and NaN stands for one unknown.
     */
    public record Input(ZMatrixRMaj covariance, double[] powers) {}

    private record Part(PhaseSolver solver, double[] weights, int sensors, double noise) {
        boolean accepts(PhaseSolver.Fit fit) {
            return solver.fits(fit, sensors, noise)
                    && solver.isPlausible(fit)
                    && (solver.standsAlone(fit) || solver.isConfirmed(fit));
        }

        /** A worse fit that is accepted would be the wrong one. */
        Optional<PhaseSolver.Fit> best(List<PhaseSolver.Fit> fits) {
            return fits.stream()
                    .filter(fit -> fit.explained() >= 0.9 * fits.get(0).explained())
                    .filter(this::accepts)
                    .findFirst();
        }

        Part mirrored() {
            return new Part(solver.mirrored(), weights, sensors, noise);
        }
    }

    private final List<KnownSource> known;
    private final Manifold manifold;
    private final List<Part> parts = new ArrayList<>();

    /** The manifold is that of all sensors. A polarisation without any data is left as it is. */
    public SelfCalibration(
            List<Input> inputs, long snapshots, List<KnownSource> up, Manifold manifold, LinearAlgebra algebra) {
        this.known = up.stream()
                .filter(source -> expected(source) > 0)
                .sorted(Comparator.comparingDouble(source -> -expected(source)))
                .limit(MAX_SOURCES)
                .toList();
        this.manifold = manifold;
        ZMatrixRMaj steering = KnownSource.steering(known, manifold);
        for (Input input : known.isEmpty() ? List.<Input>of() : inputs) {
            double usual = Extremes.middleOfFinite(Arrays.stream(input.powers)
                    .map(power -> power > 0 ? power : Double.NaN)
                    .toArray());
            // Amplitudes come from the autocorrelations, since solving them too is unstable on a real sky.
            double[] weights = Arrays.stream(input.powers)
                    .map(power -> power == 0 ? 0 : Double.isNaN(power) ? 1 : Math.sqrt(usual / power))
                    .toArray();
            parts.add(new Part(
                    new PhaseSolver(
                            Baselines.longOnes(input.covariance, weights, manifold, algebra),
                            steering,
                            known.stream()
                                    .mapToDouble(SelfCalibration::expected)
                                    .toArray()),
                    weights,
                    (int) Arrays.stream(weights).filter(weight -> weight > 0).count(),
                    Double.isNaN(usual) ? 0 : usual * usual / snapshots));
        }
    }

    /** An antenna's response falls toward the horizon, but a satellite's signal is made to even that out. */
    private static double expected(KnownSource source) {
        return source.power()
                * (source.near() ? 1 : Math.sqrt(Math.max(0.02, source.point().up())));
    }

    /**
     * From the last good solution, which stays if this window's is refused. With {@code thorough}, it looks for faults.
     */
    public Step solve(Optional<Solution> previous, long startNanos, boolean thorough) {
        if (parts.isEmpty()) {
            return new Step(
                    previous, previous.isPresent() ? List.of() : List.of(Diagnosis.of(Diagnosis.Kind.NO_CALIBRATOR)));
        }
        List<double[]> gains = new ArrayList<>();
        List<Diagnosis.Finding> findings = new ArrayList<>();
        Map<Part, PhaseSolver.Fit> fits = new LinkedHashMap<>();
        for (int p = 0; p < parts.size(); p++) {
            Part part = parts.get(p);
            double[] before = previous.isPresent() ? previous.get().gains().get(p) : Vectors.ones(manifold.sensors());
            if (part.sensors == 0) {
                gains.add(before);
                continue;
            }
            Optional<PhaseSolver.Fit> fit =
                    previous.map(any -> part.solver.from(Vectors.unit(before))).filter(part::accepts);
            if (fit.isEmpty() && (thorough || previous.isEmpty())) {
                List<PhaseSolver.Fit> cold = part.solver.cold();
                if (isMirrored(part, cold.get(0))) {
                    return new Step(previous, List.of(Diagnosis.of(Diagnosis.Kind.MIRRORED)));
                }
                fit = part.best(cold);
            }
            if (fit.isEmpty()) {
                return new Step(previous, List.of(Diagnosis.of(Diagnosis.Kind.REFUSED)));
            }
            fits.put(part, fit.get());
            gains.add(followed(
                    before,
                    fit.get().phases(),
                    part.weights,
                    Math.max(
                            LEAST_STEP,
                            1.0 / (1 + previous.map(Solution::windows).orElse(0)))));
            if (thorough) {
                findings.addAll(Diagnosis.ofSensors(part.solver, fit.get(), part.weights));
            }
        }
        return fits.isEmpty()
                ? new Step(previous, List.of())
                : new Step(Optional.of(solution(gains, fits, startNanos, previous)), findings);
    }

    private Solution solution(
            List<double[]> gains, Map<Part, PhaseSolver.Fit> fits, long startNanos, Optional<Solution> previous) {
        double[] showing = IntStream.range(0, known.size())
                .mapToDouble(q -> fits.entrySet().stream()
                        .mapToDouble(each -> each.getKey().solver.significance(each.getValue(), q))
                        .average()
                        .orElse(0))
                .toArray();
        double share = fits.entrySet().stream()
                .mapToDouble(each -> each.getKey().solver.share(each.getValue()))
                .average()
                .orElse(0);
        return new Solution(
                List.copyOf(gains),
                startNanos,
                Math.min(1000, 1 + previous.map(Solution::windows).orElse(0)),
                PhaseSolver.ranked(showing)
                        .filter(q -> showing[q] >= SHOWING)
                        .mapToObj(q -> known.get(q).name())
                        .toList(),
                Math.sqrt(Math.max(0, 1 - share)));
    }

    /** A sensor that is not used keeps its gain. */
    private static double[] followed(double[] before, double[] phases, double[] weights, double step) {
        double[] old = Vectors.unit(before);
        double[] fresh = Vectors.alignedWith(
                phases,
                IntStream.range(0, old.length)
                        .mapToDouble(part -> weights[part / 2] > 0 ? old[part] : 0)
                        .toArray());
        double[] mean = Vectors.unit(Vectors.sum(1 - step, old, step, fresh));
        double[] gains = before.clone();
        for (int at = 0; at < gains.length; at += 2) {
            if (weights[at / 2] > 0) {
                double[] phase = Math.hypot(fresh[at] - old[at], fresh[at + 1] - old[at + 1]) > JUMP ? fresh : mean;
                gains[at] = phase[at] / weights[at / 2];
                gains[at + 1] = phase[at + 1] / weights[at / 2];
            }
        }
        return gains;
    }

    /**
     * Two sources fit as well with the other sign, each in the other's place. So a third must decide it, or the data as
     * it is.
     */
    private boolean isMirrored(Part part, PhaseSolver.Fit best) {
        Part mirror = part.mirrored();
        if (showsAsItIs(mirror, part)) {
            return true;
        }
        return !showsAsItIs(part, mirror)
                && mirror.best(mirror.solver.cold())
                        .filter(fit -> fit.explained() > 1.03 * best.explained()
                                && fit.explained() - best.explained() > 40 * mirror.solver.scatter(fit)
                                && mirror.solver.isConfirmed(fit))
                        .isPresent();
    }

    /** Whether the known sources stand at their places without any solving, and far better so than in the rival. */
    private boolean showsAsItIs(Part part, Part rival) {
        PhaseSolver.Fit fit = part.solver.unturned();
        long showing = IntStream.range(0, known.size())
                .filter(q -> part.solver.significance(fit, q) > 6)
                .count();
        double beams = Math.PI * Math.pow(manifold.aperture(), 2) / known.size() * 5;
        return part.solver.share(fit) > Math.max(0.15, 4 * rival.solver.share(rival.solver.unturned()))
                && part.solver.isPlausible(fit)
                && (showing >= 2 ? beams >= LEAST_BEAMS : beams >= 3 * LEAST_BEAMS && part.solver.standsAlone(fit));
    }

    /**
     * Without solving: what the known sources say of the data as it is. It speaks only on evidence that they are there.
     *
     * @param foundPower that of all sources that the window's map shows
     */
    public List<Diagnosis.Finding> inspect(double foundPower) {
        List<Diagnosis.Finding> findings = new ArrayList<>();
        for (Part part : parts.stream().filter(each -> each.sensors > 0).toList()) {
            if (showsAsItIs(part.mirrored(), part)) {
                return List.of(Diagnosis.of(Diagnosis.Kind.MIRRORED));
            }
            PhaseSolver.Fit plain = part.solver.unturned();
            PhaseSolver.Fit near = part.solver.from(plain.phases());
            if (plain.explained() > 0.4 * near.explained() && part.accepts(near)) {
                findings.addAll(Diagnosis.ofSensors(part.solver, near, part.weights));
            } else if (part.best(part.solver.cold())
                    .filter(fit -> plain.explained() < 0.25 * fit.explained()
                            && foundPower < 0.3 * Arrays.stream(fit.powers()).sum())
                    .isPresent()) {
                return List.of(Diagnosis.of(Diagnosis.Kind.UNCALIBRATED));
            }
        }
        return findings;
    }
}
