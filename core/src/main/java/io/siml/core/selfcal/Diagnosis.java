package io.siml.core.selfcal;

import io.siml.core.algebra.Extremes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/** What a solution says of the instrument. */
public final class Diagnosis {
    /** Phases that agree this well were calibrated already, so one that stands out means something. */
    private static final double ALIGNED = 0.6;

    private static final double REVERSED_DEGREES = 125;

    /** A fault, and the rows to blame. */
    public record Finding(Kind kind, List<Integer> sensors) {}

    /** What is wrong. */
    public enum Kind {
        MIRRORED,
        UNCALIBRATED,
        REFUSED,
        NO_CALIBRATOR,
        REVERSED,
        SWAPPED
    }

    private record Pair(int one, int other, double gain) {}

    private Diagnosis() {}

    static Finding of(Kind kind) {
        return new Finding(kind, List.of());
    }

    /** Of the sensors whose weight is above 0. */
    static List<Finding> ofSensors(PhaseSolver solver, PhaseSolver.Fit fit, double[] weights) {
        int[] rows = IntStream.range(0, weights.length)
                .filter(row -> weights[row] > 0)
                .toArray();
        double[] plain = IntStream.range(0, 2 * weights.length)
                .mapToDouble(part -> part % 2 == 0 && weights[part / 2] > 0 ? 1 : 0)
                .toArray();
        double[] phases = Vectors.alignedWith(fit.phases(), plain);
        boolean aligned =
                Vectors.dot(plain, phases).real >= Math.max(ALIGNED, 2.2 / Math.sqrt(rows.length)) * rows.length;
        // Where many are reversed, only the doubled phases agree.
        boolean twoWays = Vectors.dot(plain, Vectors.squared(phases)).getMagnitude() >= 3 * Math.sqrt(rows.length);
        ZMatrixRMaj heard = solver.baselines.times(Vectors.turned(solver.steering, phases));
        // How well one row's data suits another's place, with any phase or with none.
        ToDoubleBiFunction<Integer, Integer> free = (row, place) ->
                Vectors.rowDot(solver.steering, place, heard, row, fit.powers()).getMagnitude();
        ToDoubleBiFunction<Integer, Integer> fixed =
                (row, place) -> Vectors.rowDot(solver.steering, place, heard, row, fit.powers()).real;
        double[] own = IntStream.range(0, weights.length)
                .mapToDouble(row -> free.applyAsDouble(row, row))
                .toArray();
        double[] baselines = Vectors.realDots(solver.baselines.mask, solver.baselines.mask);
        double usual = Extremes.median(Arrays.stream(rows)
                .mapToDouble(row -> own[row] / Math.max(1, baselines[row]))
                .toArray());
        double[] wanted = Arrays.stream(baselines).map(count -> usual * count).toArray();
        double least = solver.scatter(fit) * (4 * Math.log(rows.length) + 10);
        List<Integer> swapped = new ArrayList<>();
        addSwaps(rows, free, wanted, least, swapped);
        // With one source, a phase takes up a wrong place.
        if (aligned) {
            addSwaps(rows, fixed, wanted, least, swapped);
        }
        List<Integer> reversed = Arrays.stream(rows)
                .filter(row -> (aligned || twoWays)
                        && !swapped.contains(row)
                        && own[row] > wanted[row] / 2
                        && phases[2 * row] < Math.cos(Math.toRadians(REVERSED_DEGREES)))
                .boxed()
                .toList();
        return Stream.of(new Finding(Kind.SWAPPED, List.copyOf(swapped)), new Finding(Kind.REVERSED, reversed))
                .filter(finding -> !finding.sensors.isEmpty())
                .toList();
    }

    /**
     * Pairs of which each suits the other's place about as a sound sensor suits its own, and far better than its own.
     */
    private static void addSwaps(
            int[] rows,
            ToDoubleBiFunction<Integer, Integer> suits,
            double[] wanted,
            double least,
            List<Integer> found) {
        int[] suspects = Arrays.stream(rows)
                .filter(row -> !found.contains(row) && suits.applyAsDouble(row, row) < 0.9 * wanted[row])
                .toArray();
        List<Pair> pairs = new ArrayList<>();
        for (int one : suspects) {
            for (int other : suspects) {
                double there = suits.applyAsDouble(one, other);
                double back = suits.applyAsDouble(other, one);
                double gain = there + back - suits.applyAsDouble(one, one) - suits.applyAsDouble(other, other);
                if (one < other
                        && there > 0.7 * wanted[one]
                        && back > 0.7 * wanted[other]
                        && 2 * gain > least
                        && gain > 0.2 * (wanted[one] + wanted[other])) {
                    pairs.add(new Pair(one, other, gain));
                }
            }
        }
        pairs.sort(Comparator.comparingDouble(pair -> -pair.gain));
        // Among many that are far off, some pair suits by chance.
        long farOff = Arrays.stream(suspects)
                .filter(row -> suits.applyAsDouble(row, row) < 0.6 * wanted[row])
                .count();
        if (farOff <= Math.max(4, rows.length / 8)) {
            pairs.stream()
                    .filter(pair -> !found.contains(pair.one) && !found.contains(pair.other))
                    .forEach(pair -> found.addAll(List.of(pair.one, pair.other)));
        }
    }
}
