package io.siml.core.selfcal;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/** Fits a phase for each sensor and a power for each known source, in turn. Each round is one product with the data. */
final class PhaseSolver {
    private static final int START_ROUNDS = 25;
    private static final int MAX_ROUNDS = 60;
    private static final int HELD_OUT_ROUNDS = 8;

    /** The rounds end when the phases move by less, as the root mean square in radians. */
    private static final double SETTLED = 2e-3;

    /** So many of the sources that are expected to be brightest each get a start of their own. */
    private static final int SINGLE_STARTS = 3;

    /** A held-out source confirms a solution by standing so many standard deviations out of the residual. */
    private static final double CONFIRMING = 4.5;

    /** One source may stand alone if it is expected to outshine the next by this factor. */
    private static final double OUTSHINING = 3;

    /**
     * A solution.
     *
     * @param explained the energy of the baselines that it accounts for
     */
    record Fit(double[] phases, double[] powers, double explained) {}

    final Baselines baselines;
    final ZMatrixRMaj steering;

    private final double[] expected;
    private final double[][] overlaps;

    PhaseSolver(Baselines baselines, ZMatrixRMaj steering, double[] expected) {
        this(baselines, steering, expected, baselines.overlaps(steering));
    }

    private PhaseSolver(Baselines baselines, ZMatrixRMaj steering, double[] expected, double[][] overlaps) {
        this.baselines = baselines;
        this.steering = steering;
        this.expected = expected;
        this.overlaps = overlaps;
    }

    PhaseSolver mirrored() {
        return new PhaseSolver(baselines.mirrored(), steering, expected, overlaps);
    }

    /** The powers alone, for the data as it is. */
    Fit unturned() {
        return iterate(Vectors.ones(steering.numRows), 0, this::freePowers);
    }

    Fit from(double[] phases) {
        return iterate(phases, MAX_ROUNDS, this::freePowers);
    }

    /** From starts that need no guess, the best first. */
    List<Fit> cold() {
        List<double[]> skies = new ArrayList<>(List.of(expected));
        ranked(expected)
                .limit(expected.length > 1 ? SINGLE_STARTS : 0)
                .forEach(q -> skies.add(IntStream.range(0, expected.length)
                        .mapToDouble(other -> other == q ? 1 : 0)
                        .toArray()));
        List<Fit> fits = new ArrayList<>(List.of(from(Vectors.ones(steering.numRows))));
        for (double[] sky : skies) {
            fits.add(from(iterate(leadingVector(sky), MAX_ROUNDS, seen -> sky).phases));
        }
        fits.sort(Comparator.comparingDouble(fit -> -fit.explained));
        return fits;
    }

    /** Of S ∘ conj(C), for the model C of a sky. Half steps keep its negative eigenvalues out. */
    private double[] leadingVector(double[] sky) {
        double[] vector = new Random(0).doubles(2L * steering.numRows, -1, 1).toArray();
        for (int round = 0; round < START_ROUNDS; round++) {
            double[] next = pulled(baselines.times(Vectors.turned(steering, vector)), sky);
            vector = Vectors.sum(
                    1 / Matrices.norm(vector), vector, 2 / Math.max(Double.MIN_NORMAL, Matrices.norm(next)), next);
        }
        return Vectors.unit(vector);
    }

    private double[] freePowers(double[] seen) {
        return Baselines.solve(overlaps, seen, 0);
    }

    private Fit iterate(double[] start, int rounds, UnaryOperator<double[]> powersOf) {
        double[] phases = start;
        for (int round = 0; ; round++) {
            ZMatrixRMaj turned = Vectors.turned(steering, phases);
            ZMatrixRMaj heard = baselines.times(turned);
            double[] seen = Vectors.realDots(turned, heard);
            double[] powers = powersOf.apply(seen);
            // Half steps, since whole ones can swing.
            double[] next = Vectors.unit(Vectors.sum(1, phases, 1.001, Vectors.unit(pulled(heard, powers))));
            if (round == rounds
                    || Matrices.norm(Vectors.sum(1, next, -1, phases)) < SETTLED * Math.sqrt(steering.numRows)) {
                return new Fit(phases, powers, Baselines.explained(overlaps, seen, powers));
            }
            phases = next;
        }
    }

    private double[] pulled(ZMatrixRMaj heard, double[] powers) {
        double[] pulled = new double[2 * steering.numRows];
        for (int i = 0; i < steering.numRows; i++) {
            Complex_F64 sum = Vectors.rowDot(steering, i, heard, i, powers);
            pulled[2 * i] = sum.real;
            pulled[2 * i + 1] = sum.imaginary;
        }
        return pulled;
    }

    /** The share of the baselines' energy that it explains. */
    double share(Fit fit) {
        return fit.explained / baselines.energy;
    }

    /** The variance of one baseline of its residual. */
    double scatter(Fit fit) {
        return Math.max(baselines.energy - fit.explained, 1e-6 * baselines.energy) / baselines.count;
    }

    /** A source's power in standard deviations of what the residual would give. */
    double significance(Fit fit, int source) {
        return fit.powers[source] * Math.sqrt(overlaps[source][source] / scatter(fit));
    }

    /**
     * Whether it explains more than phases could of any matrix, and of noise. The top eigenvalue of such a one is 2 √L.
     *
     * @param noise the variance that chance gives to a baseline, or 0 if that is not known
     */
    boolean fits(Fit fit, int sensors, double noise) {
        double free = 4.0 * sensors
                + 2 * Arrays.stream(fit.powers).filter(power -> power > 0).count();
        return share(fit) >= Math.min(0.85, 1.2 * free / baselines.count)
                && fit.explained > noise * (Math.pow(2 * Math.sqrt(sensors) + 5, 2) + 6 * expected.length);
    }

    /** Phases can paint any one source at any place. So a second must show where it is known, without their help. */
    boolean isConfirmed(Fit fit) {
        return ranked(fit.powers)
                .skip(1)
                .limit(SINGLE_STARTS)
                .filter(q -> significance(fit, q) > CONFIRMING)
                .anyMatch(q -> {
                    double[][] without =
                            Arrays.stream(overlaps).map(double[]::clone).toArray(double[][]::new);
                    without[q][q] = 0;
                    double[] phases =
                            iterate(fit.phases, HELD_OUT_ROUNDS, seen -> Baselines.solve(without, seen, 0)).phases;
                    return significance(iterate(phases, 0, this::freePowers), q) > CONFIRMING;
                });
    }

    /** Whether its brightest source may be so, by what is expected. */
    boolean isPlausible(Fit fit) {
        return expected[brightest(fit)] >= 0.1 * expected[Extremes.indexOfMax(expected)];
    }

    /** Whether one source rules the data, and could be no other of the known ones. */
    boolean standsAlone(Fit fit) {
        int top = brightest(fit);
        return share(fit) >= 0.4
                && IntStream.range(0, expected.length)
                        .allMatch(q -> q == top || OUTSHINING * expected[q] <= expected[top]);
    }

    private static int brightest(Fit fit) {
        return Extremes.indexOfMax(fit.powers);
    }

    /** The indices, from the largest value down. */
    static IntStream ranked(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .mapToInt(k -> k);
    }
}
