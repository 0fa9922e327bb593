package io.siml.core.estimate;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Each sensor's noise, which bright sources do not inflate.
 *
 * @param memory spares the next windows the eigendecompositions, while the receivers stay as they are
 */
public record SensorFloors(double[] values, Optional<Memory> memory) {
    /** Equal powers prove equal noises only if chance moves them by less than this share of the noise. */
    private static final double HIDDEN_SHARE = 0.25;

    private static final int MAX_ROUNDS = 4;
    private static final int MAX_ROUNDS_OF_FEW = 20;
    private static final int FEW_SENSORS = 16;
    private static final double SETTLED = 0.02;
    private static final int MAX_AGE = 40;
    private static final double MAX_RANGE_IN_SINGLE = 5e3;
    private static final int LEAST_FLAT = 5;

    /** Eigenvalues this far above the floor are sources, however many they are. */
    private static final double GAP = 5;

    /** The floors of a window, that window's {@link OwnNoise}, and how many windows ago that was. */
    public record Memory(double[] floors, double[] own, int age) {}

    /** {@code complete} is whether what the factors leave is white. */
    private record Factors(double[] noises, boolean complete) {}

    /** The eigenpairs may be the leading ones alone, and the floor is theirs. */
    public static SensorFloors of(
            ZMatrixRMaj covariance,
            long snapshots,
            OwnNoise own,
            LinearAlgebra.Eigen eigen,
            NoiseFloor floor,
            Optional<Memory> previous,
            LinearAlgebra algebra) {
        if ((own.powersAreAlike() && own.chanceSpread() <= HIDDEN_SHARE * floor.power())
                || isFlatBelowManySources(eigen, floor)) {
            return new SensorFloors(ofEqualNoises(covariance, eigen, floor), Optional.empty());
        }
        double[] now = own.values(eigen);
        return previous.flatMap(old -> following(old, own)).orElseGet(() -> {
            Factors factors = byFactorAnalysis(covariance, snapshots, now, algebra);
            // A bright sky with more parts than that can model passes for unequal noises.
            double[] floors = !factors.complete && own.powersAreAlike()
                    ? ofEqualNoises(covariance, eigen, floor)
                    : factors.noises;
            return new SensorFloors(floors, Optional.of(new Memory(floors, now, 0)));
        });
    }

    /** The memory, even if the floors were cheap this time: a window that tracks the tail has no other way to them. */
    public Memory memoryBeside(OwnNoise own) {
        return memory.orElseGet(() -> new Memory(values, own.values(), 0));
    }

    /**
     * Earlier floors, scaled as the own noises have changed. Empty if those have changed much, or the floors are old.
     */
    static Optional<SensorFloors> following(Memory old, OwnNoise own) {
        double[] now = own.values();
        if (old.age() >= MAX_AGE || !holds(old, now, own.error())) {
            return Optional.empty();
        }
        Memory memory = new Memory(old.floors(), old.own(), old.age() + 1);
        return Optional.of(new SensorFloors(
                IntStream.range(0, now.length)
                        .mapToDouble(i -> memory.floors()[i] * now[i] / memory.own()[i])
                        .toArray(),
                Optional.of(memory)));
    }

    private static double[] ofEqualNoises(ZMatrixRMaj covariance, LinearAlgebra.Eigen eigen, NoiseFloor floor) {
        double[] shape = beyond(floor.signals(), covariance, eigen);
        double scale = floor.power() / Extremes.middleOfFinite(shape);
        return Arrays.stream(shape).map(each -> each * scale).toArray();
    }

    /** Most eigenvalues are bright sources, and the rest are alike and reach every sensor, as only equal noises do. */
    private static boolean isFlatBelowManySources(LinearAlgebra.Eigen eigen, NoiseFloor floor) {
        int sensors = eigen.vectors().numRows;
        int rest = sensors - floor.signals();
        return eigen.values().length == sensors
                && rest >= LEAST_FLAT
                && isRuledBySources(eigen, floor)
                && IntStream.range(0, sensors)
                        .allMatch(i -> IntStream.range(floor.signals(), sensors)
                                        .mapToDouble(k -> Matrices.squaredMagnitude(eigen.vectors(), i, k))
                                        .sum()
                                > 0.03 * rest / sensors);
    }

    private static boolean isRuledBySources(LinearAlgebra.Eigen eigen, NoiseFloor floor) {
        return floor.signals() > eigen.values().length / 2 && eigen.values()[floor.signals() - 1] > GAP * floor.power();
    }

    private static LinearAlgebra.Eigen eigenOf(ZMatrixRMaj white, LinearAlgebra algebra) {
        double norm = Matrices.norm(white.data);
        LinearAlgebra.Eigen eigen = (norm <= MAX_RANGE_IN_SINGLE ? algebra : algebra.inDouble()).eigen(white);
        boolean lost = algebra.isSingle()
                && norm <= MAX_RANGE_IN_SINGLE
                && eigen.values()[white.numRows - 1] < norm / MAX_RANGE_IN_SINGLE / 10;
        return lost ? algebra.inDouble().eigen(white) : eigen;
    }

    private static boolean holds(Memory old, double[] now, double error) {
        double[] changes = IntStream.range(0, now.length)
                .mapToDouble(i -> Math.log(now[i] / old.own()[i]))
                .toArray();
        return Arrays.stream(changes).allMatch(change -> Math.abs(change) <= 0.05 + 6 * error)
                && Math.abs(Arrays.stream(changes).average().orElse(0)) <= 0.03 + 6 * error / Math.sqrt(now.length);
    }

    /** Each sensor's power outside the leading eigenvectors, over its share of that space. */
    private static double[] beyond(int signals, ZMatrixRMaj covariance, LinearAlgebra.Eigen eigen) {
        boolean whole = eigen.values().length == covariance.numRows;
        return IntStream.range(0, covariance.numRows)
                .mapToDouble(i -> {
                    // Summed over the small ones where they are known, since subtracting a bright source would cancel.
                    double power = 0;
                    double share = 0;
                    for (int k = whole ? signals : 0; k < (whole ? covariance.numRows : signals); k++) {
                        double weight = Matrices.squaredMagnitude(eigen.vectors(), i, k);
                        power += weight * eigen.values()[k];
                        share += weight;
                    }
                    double level = whole ? power / share : (covariance.getReal(i, i) - power) / (1 - share);
                    return level > 0 && Double.isFinite(level) ? level : covariance.getReal(i, i) * 1e-12;
                })
                .toArray();
    }

    /**
     * Divides the sensors by their noises until what lies outside the sources is white. Its floor then sets the scale.
     */
    private static Factors byFactorAnalysis(
            ZMatrixRMaj covariance, long snapshots, double[] start, LinearAlgebra algebra) {
        int sensors = covariance.numRows;
        // With more sources than this, the baselines do not determine the noises.
        int determined = (int) ((2.0 * sensors + 1 - Math.sqrt(8.0 * sensors + 1)) / 2);
        int most = (int) Math.min(Math.min(sensors, snapshots) / 2, determined);
        double[] noises = start;
        for (int round = 1; ; round++) {
            double[] present = noises;
            ZMatrixRMaj white = Matrices.weigh(
                    covariance.copy(),
                    Arrays.stream(present).map(noise -> 1 / Math.sqrt(noise)).toArray());
            LinearAlgebra.Eigen eigen = eigenOf(white, algebra);
            NoiseFloor floor = NoiseFloor.of(white, eigen.values(), snapshots);
            double clear = 2 * eigen.values()[sensors / 2];
            int signals = (int) Math.min(
                    Math.min(most, floor.signals()),
                    Arrays.stream(eigen.values()).filter(value -> value > clear).count());
            double[] factors = beyond(signals, white, eigen);
            double usual = Extremes.median(factors);
            if (most == 0
                    || round == (sensors <= FEW_SENSORS ? MAX_ROUNDS_OF_FEW : MAX_ROUNDS)
                    || Arrays.stream(factors).allMatch(factor -> Math.abs(factor / usual - 1) <= SETTLED)) {
                return new Factors(
                        Arrays.stream(present)
                                .map(noise -> noise * floor.power())
                                .toArray(),
                        floor.signals() <= most);
            }
            noises = IntStream.range(0, sensors)
                    .mapToDouble(i -> present[i] * factors[i])
                    .toArray();
        }
    }
}
