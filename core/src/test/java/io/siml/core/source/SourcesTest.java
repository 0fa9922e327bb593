package io.siml.core.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.siml.core.Bench;
import io.siml.core.Scenes;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.Watch;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("io.siml.core.Bench#seeds")
class SourcesTest {
    private final Bench bench;

    SourcesTest(long seed) {
        bench = new Bench(seed);
    }

    private List<Source> sources() {
        WindowResult result = bench.image();
        assertThat(result.flagged()).isEmpty();
        return Bench.estimate(result).sources();
    }

    private static Source nearest(List<Source> sources, Vector3 truth) {
        return Collections.min(
                sources, Comparator.comparingDouble(source -> source.point().distanceTo(truth)));
    }

    @ParameterizedTest
    @CsvSource({"2,0", "0,0", "2,0.05", "1,3"})
    void transmitterOnTheHorizonIsOneSource(double elevation, double height) {
        Vector3 truth =
                bench.on(Scenes.disc(48, 6, height, bench.random.nextLong())).source(bench.at(elevation), 30);
        WindowResult result = bench.image();
        Outcome.Estimate estimate = Bench.estimate(result);

        assertThat(estimate.sources()).hasSize(1);
        Bench.assertIs(estimate.sources().get(0), truth, 2, 30, 10);
        assertThat(estimate.peaks())
                .allMatch(peak ->
                        peak.power().map(power -> Math.abs(power.value())).orElse(0.0) <= 33);
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void fiveSourcesOverFortyDecibelsAreAllFound() {
        double turn = bench.disc(96, 7).between(0, 360);
        double[][] sky = {{0, 50, 100}, {90, 40, 3}, {180, 70, 1}, {180, 72.6, 1}, {270, 55, 0.01}};
        Arrays.stream(sky).forEach(each -> bench.source(Vector3.toward(turn + each[0], each[1]), each[2]));
        List<Source> sources = sources();

        assertThat(sources).hasSize(5);
        for (double[] each : sky) {
            Vector3 truth = Vector3.toward(turn + each[0], each[1]);
            Bench.assertIs(nearest(sources, truth), truth, 0.4, each[2], 15);
        }
    }

    @ParameterizedTest
    @CsvSource({"32,4,500", "8,0.2,500", "3,1,50", "32,4,10", "16,2,2"})
    void noiseAloneGivesNoSource(int sensors, double radius, int snapshots) {
        bench.disc(sensors, radius).snapshots = snapshots;
        bench.settings = bench.settings.withGrid(new SkyGrid(16, 1));

        assertThat(bench.stream(100, window -> {}))
                .filteredOn(estimate -> !estimate.sources().isEmpty())
                .hasSizeLessThanOrEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"2,100", "5,100", "20,1", "20,1e6"})
    void fewSnapshotsInventNothing(int snapshots, double power) {
        bench.disc(32, 4).snapshots = snapshots;
        List<Vector3> truths = IntStream.range(0, 3)
                .mapToObj(k -> bench.source(Vector3.toward(120 * k, 50), power))
                .toList();

        assertThat(sources())
                .allSatisfy(source -> assertThat(truths).anyMatch(truth -> truth.degreesFrom(source.point()) < 3));
    }

    @ParameterizedTest
    @CsvSource({
        "48,6,0.1,1e4",
        "48,6,0.3,100",
        "128,9,0.03,1e3",
        "16,2,0.1,100",
        "8,0.25,0.1,100",
        "8,1,0.1,1000",
        "4,0.3,0.05,100"
    })
    void brightSourceOnWrongGainsGrowsNoCompanions(int sensors, double radius, double error, double power) {
        Vector3 truth = (sensors <= 8 ? bench.ring(sensors, radius) : bench.disc(sensors, radius))
                .source(bench.direction(), power);
        bench.miscalibrate(error);
        List<Source> sources = sources();

        assertThat(sources).hasSize(1);
        assertThat(sources.get(0).point().degreesFrom(truth))
                .isLessThan(5 * sources.get(0).positionError());
    }

    @Test
    void faintSourceShowsBesideABrightOneOnWrongGainsInEveryWindow() {
        bench.disc(64, 6).source(Vector3.toward(20, 50), 1e4);
        Vector3 faint = bench.source(Vector3.toward(200, 60), 1);
        bench.miscalibrate(0.1);

        assertThat(bench.stream(4, window -> {})).allSatisfy(estimate -> {
            assertThat(estimate.sources()).hasSize(2);
            Bench.assertIs(estimate.sources().get(1), faint, 0.5, 1, 20);
        });
    }

    @ParameterizedTest
    @CsvSource({"8,0.6,3", "8,0.3,2", "5,0.38,2", "16,1.2,6"})
    void smallArrayTellsSeveralEqualSourcesApart(int sensors, double radius, int count) {
        double turn = bench.ring(sensors, radius).between(0, 360);
        List<Vector3> truths = IntStream.range(0, count)
                .mapToObj(k -> bench.source(Vector3.toward(turn + 360.0 * k / count, 35 + 4 * k), 3))
                .toList();
        List<Source> sources = sources();

        assertThat(sources).hasSize(count);
        truths.forEach(truth -> Bench.assertIs(nearest(sources, truth), truth, 3, 3, 15));
    }

    @Test
    void reflectionIsASourceToo() {
        Vector3 direct = bench.disc(48, 6).source(Vector3.toward(30, 50), 10);
        Vector3 reflected = bench.source(Vector3.toward(160, 40), 4);
        bench.signals.set(0, Matrices.combine(bench.signals.get(0), 1, bench.signals.remove(1)));
        List<Source> sources = sources();

        assertThat(sources).hasSize(2);
        Bench.assertIs(sources.get(0), direct, 1, 10, 15);
        Bench.assertIs(sources.get(1), reflected, 1, 4, 15);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyMethodListsTheSameSourcesHoweverCoarseItsMap(Method method) {
        Vector3 truth = bench.disc(32, 5).source(bench.direction(), 2);
        bench.settings =
                bench.settings.withMethods(List.of(method)).withSources(1).withGrid(new SkyGrid(12, 1));

        assertThat(sources()).singleElement().satisfies(source -> Bench.assertIs(source, truth, 0.2, 2, 10));
    }

    @Test
    void brightSourceOutsideANarrowFieldLeavesNoSideLobesInIt() {
        bench.disc(64, 10).source(bench.at(30), 1000);
        Vector3 truth = bench.source(bench.at(82), 1);
        bench.settings = bench.settings.withGrid(new SkyGrid(64, 0.3));

        assertThat(sources()).singleElement().satisfies(source -> Bench.assertIs(source, truth, 0.3, 1, 15));
    }

    @Test
    void ballHearsSourcesAboveAndBelow() {
        bench.on(Scenes.disc(24, 1.5, 1.5, bench.random.nextLong()));
        Vector3 below = bench.source(bench.at(-40), 3);
        Vector3 above = bench.source(bench.at(89), 1);
        assertThat(sources()).singleElement().satisfies(source -> Bench.assertIs(source, above, 0.5, 1, 10));

        bench.settings = bench.settings.withGrid(new SphereGrid(32));
        assertThat(sources()).hasSize(2).first().satisfies(source -> Bench.assertIs(source, below, 0.5, 3, 10));
    }

    @Test
    void closeLoudspeakerIsOneSourceAndOneRefinedPeak() {
        Vector3 truth =
                bench.disc(64, 4).nearSource(new Vector3(bench.between(-2, 2), bench.between(-2, 2), 3), 100, true);
        bench.settings =
                bench.settings.withGrid(new PlaneGrid(128, -4, 4, -4, 4, 3)).withMethods(List.of(Method.REFINED));
        Outcome.Estimate estimate = Bench.estimate(bench.image());

        assertThat(estimate.peaks())
                .filteredOn(
                        peak -> peak.value() > 0.05 * estimate.peaks().get(0).value())
                .hasSize(1);
        assertThat(estimate.peaks().get(0).point().distanceTo(truth)).isLessThan(0.07);
        assertThat(estimate.sources()).hasSize(1);
        assertThat(estimate.sources().get(0).point().distanceTo(truth)).isLessThan(0.005);
        assertThat(estimate.sources().get(0).power().value()).isCloseTo(100, withinPercentage(7));
    }

    @ParameterizedTest
    @CsvSource({"48,1,false", "48,1,true", "48,0,false", "24,1,false"})
    void watchedPlaceKeepsItsPowerBesideAMachine(int sensors, double power, boolean falling) {
        Vector3 target = bench.disc(sensors, 6).source(bench.at(50), power);
        bench.nearSource(new Vector3(1, 2, 3), 300, falling);
        bench.settings = bench.settings.withWatches(List.of(new Watch.Local("Target", target)));

        assertThat(Bench.estimate(bench.image())
                        .diagnostics()
                        .watched()
                        .get(0)
                        .power()
                        .value())
                .isCloseTo(power, within(0.15));
    }

    @ParameterizedTest
    @CsvSource({"48,6,0.02,0", "48,6,1e4,0", "48,6,300,0.1", "8,0.5,1,0"})
    void sourceIsListedInExactlyTheWindowsThatHaveIt(int sensors, double radius, double power, double error) {
        (sensors <= 8 ? bench.ring(sensors, radius) : bench.disc(sensors, radius)).source(Vector3.toward(40, 50), 30);
        Vector3 flare = bench.source(Vector3.toward(200, 45), power);
        bench.miscalibrate(error);
        ZMatrixRMaj signal = bench.signals.get(1);
        List<Outcome.Estimate> windows =
                bench.stream(9, window -> bench.signals.set(1, Matrices.scaled(signal, window / 3 % 2)));

        assertThat(windows)
                .extracting(estimate -> estimate.sources().size())
                .containsExactly(1, 1, 1, 2, 2, 2, 1, 1, 1);
        Bench.assertIs(nearest(windows.get(3).sources(), flare), flare, 2, power, 20);
    }

    @Test
    void sourceThatLeapsLeavesNothingBehind() {
        List<Vector3> truths = new ArrayList<>();
        List<Outcome.Estimate> windows = bench.disc(32, 4).stream(8, window -> {
            bench.signals.clear();
            truths.add(bench.source(Vector3.toward(3 * window * window, 50), 100));
        });

        IntStream.range(0, 8)
                .forEach(k -> assertThat(windows.get(k).sources())
                        .singleElement()
                        .satisfies(source -> Bench.assertIs(source, truths.get(k), 0.1, 100, 10)));
    }
}
