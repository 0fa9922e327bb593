package io.siml.core.imaging;

import static io.siml.core.Textbook.adjoint;
import static io.siml.core.Textbook.product;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.siml.core.Scenes;
import io.siml.core.Scenes.Source;
import io.siml.core.Textbook;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Peak;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MethodsTest {
    private static final Layout STATION = Scenes.disc(40, 6, 0.05, 1);
    private static final ImagingSettings SKY = ImagingSettings.defaults().withGrid(new SkyGrid(64, 1));

    private static Outcome.Estimate estimate(
            Layout layout, ImagingSettings settings, Method method, ZMatrixRMaj snapshots) {
        WindowResult result = new Imager(SensorArray.radio(layout), settings.withMethods(List.of(method)))
                .image(Scenes.window(snapshots))
                .get(0);
        return result.estimate().orElseThrow(() -> new AssertionError(result.problem()));
    }

    private static Peak nearest(Outcome.Estimate estimate, Vector3 point) {
        return Collections.min(
                estimate.peaks(),
                Comparator.comparingDouble(peak -> peak.point().distanceTo(point)));
    }

    @ParameterizedTest
    @EnumSource(names = {"MB", "MVDR", "AAR"})
    void beamformersMatchTheirFormulas(Method method) {
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, List.of(Source.at(70, 55, 30)), 3, 200, 1);
        ZMatrixRMaj covariance = Textbook.covariance(snapshots);
        ZMatrixRMaj inverse = Textbook.inverse(covariance);
        ZMatrixRMaj squared = product(inverse, inverse);
        double[] expected = SKY.grid().points().stream()
                .map(point -> Scenes.steering(STATION, point))
                .mapToDouble(a -> switch (method) {
                    case MB -> product(adjoint(a), covariance, a).getReal(0, 0) / 1600;
                    case MVDR -> 1 / product(adjoint(a), inverse, a).getReal(0, 0);
                    default ->
                        product(adjoint(a), inverse, a).getReal(0, 0)
                                / product(adjoint(a), squared, a).getReal(0, 0)
                                / 40;
                })
                .toArray();

        Outcome.Estimate estimate = estimate(STATION, SKY, method, snapshots);

        assertThat(Scenes.mapError(
                        estimate.map().values(),
                        IntensityMap.of(SKY.grid(), expected).values()))
                .isLessThan(1e-4);
        assertThat(estimate.figures().loading()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"MVDR", "AAR"})
    void singularCovarianceIsLoadedAndStillShowsTheSource(Method method) {
        Source source = Source.at(70, 55, 1);
        Outcome.Estimate estimate =
                estimate(STATION, SKY, method, Scenes.snapshots(STATION, List.of(source), 1, 20, 2));
        assertThat(estimate.figures().loading().orElseThrow()).isCloseTo(1, within(0.2));
        assertThat(estimate.peaks().get(0).point().degreesFrom(source.direction()))
                .isLessThan(1.5);
    }

    @Test
    void reflectionAppearsAndReadsCoherentWhileASecondSourceDoesNot() {
        Vector3 direct = Vector3.toward(60, 50);
        Vector3 reflected = Vector3.toward(250, 35);
        Source other = Source.at(160, 60, 1);
        ZMatrixRMaj both =
                Matrices.combine(Scenes.steering(STATION, direct), -0.8, Scenes.steering(STATION, reflected));
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, List.of(other), 1, 2000, 3);
        CommonOps_ZDRM.multAdd(
                Scenes.gaussian(2000, 1, 1, new Random(33)), CommonOps_ZDRM.transpose(both, null), snapshots);

        Outcome.Estimate estimate = estimate(STATION, SKY.withCoherence(direct).withPeaks(3), Method.SIML, snapshots);

        for (Vector3 truth : List.of(direct, reflected, other.direction())) {
            assertThat(nearest(estimate, truth).point().degreesFrom(truth)).isLessThan(2);
        }
        assertThat(nearest(estimate, reflected).coherence().orElseThrow()).isGreaterThan(0.9);
        assertThat(nearest(estimate, other.direction()).coherence().orElseThrow())
                .isLessThan(0.3);
        int row = (int) Math.round(32 + 32 * reflected.north());
        int column = (int) Math.round(32 - 32 * reflected.east());
        assertThat(estimate.coherence().orElseThrow().at(row, column)).isBetween(0.9f, 1f);
    }

    @ParameterizedTest
    @EnumSource(names = {"SIML", "REFINED"})
    void moreSourcesThanSensorsStillStandOut(Method method) {
        Layout small = Scenes.disc(24, 8, 0, 4);
        List<Source> ring =
                IntStream.range(0, 30).mapToObj(k -> Source.at(12 * k, 50, 1)).toList();

        IntensityMap map = estimate(small, SKY, method, Scenes.snapshots(small, ring, 1, 20_000, 4))
                .map();

        double[] onSources = ring.stream()
                .mapToDouble(source -> brightestAround(map, source.direction()))
                .sorted()
                .toArray();
        double[] all = Arrays.stream(map.grid().coveredPixels())
                .mapToDouble(pixel -> map.values()[pixel])
                .sorted()
                .toArray();
        assertThat(onSources[15]).isGreaterThan(all[all.length * 95 / 100]);
    }

    private static double brightestAround(IntensityMap map, Vector3 direction) {
        int row = (int) (32 + 32 * direction.north());
        int column = (int) (32 - 32 * direction.east());
        return IntStream.range(0, 4)
                .mapToDouble(k -> map.at(row + k / 2, column + k % 2))
                .max()
                .orElseThrow();
    }

    @Test
    void fittedPowersAreUnbiasedAndScatterAsTheirErrorsSay() {
        List<Source> sources = List.of(Source.at(70, 55, 2), Source.at(200, 40, 0.7));
        List<Outcome.Estimate> trials = IntStream.range(0, 150)
                .mapToObj(seed -> estimate(
                        STATION,
                        SKY.withGrid(new SkyGrid(96, 1)),
                        Method.SIML,
                        Scenes.snapshots(STATION, sources, 2, 300, 7919L * seed)))
                .toList();
        for (Source source : sources) {
            double[] scores = trials.stream()
                    .map(trial -> nearest(trial, source.direction()).power().orElseThrow())
                    .mapToDouble(power -> (power.value() - source.power()) / power.standardError())
                    .toArray();
            assertThat(Arrays.stream(scores).average().orElseThrow()).isCloseTo(0, within(0.4));
            assertThat(Math.sqrt(Arrays.stream(scores)
                            .map(score -> score * score)
                            .average()
                            .orElseThrow()))
                    .isBetween(0.8, 1.25);
        }
    }

    @Test
    void refinementFindsTheNoisySensorAndIsTheSameOnFastAndExactMaps() {
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, List.of(Source.at(70, 55, 1)), 1, 4000, 5);
        Random random = new Random(55);
        IntStream.range(0, 4000)
                .forEach(row -> snapshots.setReal(row, 7, snapshots.getReal(row, 7) + 2 * random.nextGaussian()));

        Outcome.Estimate fast = estimate(STATION, SKY, Method.REFINED, snapshots);

        double[] noises = fast.figures().sensorNoise();
        assertThat(noises[7]).isCloseTo(5, withinPercentage(10));
        assertThat(IntStream.range(0, 40).filter(i -> Math.abs(noises[i] - 1) > 0.15))
                .containsExactly(7);
        assertThat(Scenes.mapError(
                        fast.map().values(),
                        estimate(STATION, SKY.withExact(true), Method.REFINED, snapshots)
                                .map()
                                .values()))
                .isLessThan(1e-3);
    }

    @Test
    void streamedRefinementIsWarmUntilASourceAppearsAndShowsItAtOnce() {
        Imager imager = new Imager(SensorArray.radio(STATION), SKY.withMethods(List.of(Method.REFINED)));
        Source steady = Source.at(70, 55, 1);
        Source flare = Source.at(300, 45, 0.05);
        ChannelMemory memory = ChannelMemory.EMPTY;
        List<Outcome.Estimate> estimates = new ArrayList<>();
        for (int window = 0; window < 6; window++) {
            Imager.Step step = imager.image(
                    Scenes.window(Scenes.snapshots(
                            STATION, window < 4 ? List.of(steady) : List.of(steady, flare), 1, 1000, 7919L * window)),
                    memory);
            memory = step.memory();
            estimates.add(step.results().get(0).estimate().orElseThrow());
        }
        assertThat(estimates)
                .extracting(estimate -> estimate.figures().rounds().orElseThrow())
                .containsExactly(20, 8, 8, 8, 20, 8);
        assertThat(estimates.get(4).peaks().get(1).point().degreesFrom(flare.direction()))
                .isLessThan(1.5);
    }

    @Test
    void warmWindowOfFewerSnapshotsThanSensorsIsStillRefined() {
        Layout layout = Scenes.disc(300, 6, 0, 1);
        Imager imager = new Imager(SensorArray.radio(layout), SKY.withMethods(List.of(Method.REFINED)));
        Source source = Source.at(70, 55, 0.3);
        Imager.Step step = new Imager.Step(List.of(), ChannelMemory.EMPTY, Optional.empty());
        for (int window = 0; window < 2; window++) {
            step = imager.image(
                    Scenes.window(Scenes.snapshots(layout, List.of(source), 1, 200, window)), step.memory());
        }
        assertThat(step.results().get(0).problem()).isEmpty();
        Outcome.Estimate estimate = step.results().get(0).estimate().orElseThrow();
        assertThat(estimate.warm()).isTrue();
        assertThat(estimate.peaks().get(0).point().degreesFrom(source.direction()))
                .isLessThan(1.5);
    }

    @Test
    void surroundKeepsASourceOutsideTheFieldFromHidingOneInside() {
        Source faint = Source.at(90, 85, 0.1);
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, List.of(faint, Source.at(200, 30, 30)), 1, 2000, 6);
        ImagingSettings narrow = SKY.withGrid(new SkyGrid(32, 0.25));

        Outcome.Estimate guarded = estimate(
                STATION, narrow.withSurround(true).withMethods(List.of(Method.REFINED)), Method.REFINED, snapshots);

        assertThat(guarded.peaks().get(0).point().degreesFrom(faint.direction()))
                .isLessThan(1);
        assertThat(guarded.figures().noise().orElseThrow()).isLessThan(2);
        assertThat(estimate(STATION, narrow, Method.REFINED, snapshots)
                        .figures()
                        .noise()
                        .orElseThrow())
                .isGreaterThan(10);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyMethodFindsASourceOnEveryKindOfGrid(Method method) {
        Layout cloud = Scenes.disc(30, 2, 2, 7);
        ImagingSettings settings = SKY.withSources(1);
        Map<Grid, Source> skies = Map.of(
                new SkyGrid(33, 0.3, 350, 20), Source.at(357, 26, 1), new SphereGrid(60), Source.at(359.5, -40, 1));
        skies.forEach((grid, source) -> assertThat(estimate(
                                cloud,
                                settings.withGrid(grid),
                                method,
                                Scenes.snapshots(cloud, List.of(source), 1, 500, 7))
                        .peaks()
                        .get(0)
                        .point()
                        .degreesFrom(source.direction()))
                .isLessThan(1.5));

        Vector3 speaker = new Vector3(0.7, -0.4, 5);
        ZMatrixRMaj spherical = new ZMatrixRMaj(1, 30);
        IntStream.range(0, 30).forEach(i -> {
            double phase = -2 * Math.PI * speaker.distanceTo(cloud.positions().get(i));
            spherical.set(0, i, Math.cos(phase), Math.sin(phase));
        });
        ZMatrixRMaj snapshots = Scenes.snapshots(cloud, List.of(), 1, 500, 8);
        CommonOps_ZDRM.multAdd(Scenes.gaussian(500, 1, 1, new Random(88)), spherical, snapshots);
        assertThat(estimate(cloud, settings.withGrid(new PlaneGrid(40, -2, 2, -2, 1, 5)), method, snapshots)
                        .peaks()
                        .get(0)
                        .point()
                        .distanceTo(speaker))
                .isLessThan(0.06);
    }

    @Test
    void fixedAndSuppliedSievesOutliveADeadSensor() {
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, List.of(Source.at(70, 55, 1)), 1, 500, 9);
        IntStream.range(0, 500).forEach(row -> snapshots.set(row, 3, 0, 0));
        for (Sieve sieve :
                List.of(new Sieve.Leading(40), new Sieve.Identity(), new Sieve.Supplied(CommonOps_ZDRM.identity(40)))) {
            Outcome.Estimate estimate = estimate(STATION, SKY.withNoise(1).withSieve(sieve), Method.SIML, snapshots);
            assertThat(estimate.figures().sieve()).hasValue(39);
            assertThat(estimate.peaks().get(0).point().degreesFrom(Vector3.toward(70, 55)))
                    .isLessThan(1);
        }
    }
}
