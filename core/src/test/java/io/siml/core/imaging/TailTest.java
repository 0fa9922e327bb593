package io.siml.core.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Bench;
import io.siml.core.Scenes;
import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.map.SkyGrid;
import io.siml.core.plan.Plan;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sky so rich and an integration so long that BIC takes nearly all eigenvectors, as on a real telescope. */
class TailTest {
    private static Bench telescope(long seed) {
        Bench bench = new Bench(seed).disc(96, 12);
        bench.snapshots = 400_000;
        bench.settings = bench.settings.withGrid(new SkyGrid(48, 1));
        Arrays.setAll(bench.noises, i -> bench.between(0.7, 1.4));
        IntStream.range(0, 150)
                .forEach(k -> bench.source(bench.at(bench.between(5, 90)), 0.02 * bench.random.nextDouble()));
        bench.source(bench.direction(), 0.5);
        return bench;
    }

    /** Holds each window to --exact, and returns whether it began warm. */
    private static List<Boolean> warmStarts(Bench bench, int windows, IntConsumer change) {
        Imager fast = new Imager(SensorArray.radio(bench.layout), bench.settings);
        Imager exact = new Imager(
                SensorArray.radio(bench.layout), bench.settings.withExact(true).withPeaks(0));
        ChannelMemory memory = ChannelMemory.EMPTY;
        List<Boolean> warm = new ArrayList<>();
        for (int k = 0; k < windows; k++) {
            change.accept(k);
            WindowCovariance window = bench.window(bench.covariance());
            Imager.Step step = fast.image(window, memory);
            memory = step.memory();
            Outcome.Estimate actual = Bench.estimate(step.results().get(0));
            Outcome.Estimate expected = Bench.estimate(exact.image(window).get(0));
            assertThat(actual.figures().sieve().orElseThrow())
                    .as("window %d", k)
                    .isCloseTo(expected.figures().sieve().orElseThrow(), within(2));
            assertThat(Scenes.mapError(actual.map().values(), expected.map().values()))
                    .as("window %d", k)
                    .isLessThan(5e-3);
            // So rich a sky fills every dimension, and lifts the floor a little.
            assertThat(actual.noiseFloor() / Extremes.middleOfFinite(bench.noises))
                    .as("window %d", k)
                    .isBetween(0.95, 1.15);
            warm.add(actual.warm());
        }
        return warm;
    }

    @ParameterizedTest
    @MethodSource("io.siml.core.Bench#seeds")
    void steadySkyIsTrackedFromItsTail(long seed) {
        assertThat(warmStarts(telescope(seed), 12, window -> {}))
                .filteredOn(warm -> warm)
                .hasSizeGreaterThanOrEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "blinding", "quiet receiver"})
    void suddenChangeGivesTheExactMap(String kind) {
        Bench bench = telescope(1);
        List<Boolean> warm = warmStarts(bench, 6, window -> {
            if (window == 3) {
                switch (kind) {
                    case "empty" -> {
                        // With the same power, so that the trace gives nothing away.
                        double power = bench.signals.stream()
                                .mapToDouble(signal -> Math.pow(Matrices.norm(signal.data), 2) / 96)
                                .sum();
                        bench.on(bench.layout).source(bench.direction(), power);
                    }
                    case "blinding" -> bench.source(bench.direction(), 1e6);
                    default -> bench.noises[5] = 0.05;
                }
            }
        });
        assertThat(warm.subList(0, 4)).containsExactly(false, true, true, false);
    }

    @Test
    void profileOfBicNeedsTheFullSolve() {
        Bench bench = telescope(1);
        bench.settings = bench.settings.withBicProfile(true);
        assertThat(bench.stream(3, window -> {}))
                .allSatisfy(
                        estimate -> assertThat(estimate.figures().bicProfile()).hasSize(95));
    }

    @Test
    void plansOfTwoHundredChannelsFitInASixthOfTwoGigabytes() {
        Layout layout = Scenes.disc(256, 10, 0.05, 1);
        Plan plan = new ArraySetup(SensorArray.radio(layout), ImagingSettings.defaults())
                .plan(Scenes.CHANNEL.frequencyHz(), IntStream.range(0, 256).toArray(), LinearAlgebra.fastest());
        ZMatrixRMaj matrix = CommonOps_ZDRM.identity(256);
        plan.mapper().map(matrix);
        plan.mapper().roughMap(matrix);
        plan.mapper().on(plan.field().grid()).operator(0.1).quadraticForm(matrix);
        long inverseGram = Double.BYTES * 256 * 256;
        assertThat(200 * (plan.bytes() + inverseGram)).isLessThan((2L << 30) / 6);
    }
}
