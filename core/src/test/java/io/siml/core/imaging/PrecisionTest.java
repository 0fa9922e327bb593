package io.siml.core.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.siml.core.Scenes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.estimate.Sieve;
import io.siml.core.map.SkyGrid;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.plan.Plan;
import io.siml.core.plan.PlanCache;
import io.siml.core.window.Integrator;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Single precision, wherever it is chosen, gives the maps of --exact. */
class PrecisionTest {
    private static final Layout LAYOUT = Scenes.disc(64, 7, 0.1, 1);
    private static final ImagingSettings SETTINGS = ImagingSettings.defaults()
            .withSieve(new Sieve.Bic())
            .withGrid(new SkyGrid(32, 1))
            .withMethods(List.of(Method.SIML, Method.MVDR));

    private static Samples sky(Layout layout, int sources, double decibels, double scale) {
        Random random = new Random(sources);
        List<Scenes.Source> sky = IntStream.range(0, sources)
                .mapToObj(k -> Scenes.Source.at(
                        random.nextDouble(360), random.nextDouble(20, 90), Math.pow(10, decibels / 10) / sources))
                .toList();
        return Samples.of(Matrices.scaled(Scenes.snapshots(layout, sky, 1, 2500, 1), scale).data)
                .asFloat32();
    }

    private static List<WindowResult> image(Layout layout, Samples samples, ImagingSettings settings) {
        List<WindowResult> results = new ArrayList<>();
        Imager imager = new Imager(SensorArray.radio(layout), settings);
        Integrator integrator =
                Integrator.whole(settings.summingAlgebra(), window -> results.addAll(imager.image(window)));
        new SnapshotBlock(new Stamp(Scenes.CHANNEL, "", 0, 1000), layout.size(), samples)
                .cutInto(333)
                .forEach(integrator::add);
        integrator.finish();
        return results;
    }

    static Stream<Arguments> skies() {
        return Stream.concat(
                Stream.of(-10, 0, 10, 13, 16, 20, 30, 45, 60)
                        .flatMap(decibels ->
                                Stream.of(1, 25, 45).map(sources -> Arguments.of(LAYOUT, sources, decibels, 1))),
                Stream.of(
                        Arguments.of(LAYOUT, 3, 0, 1e-16),
                        Arguments.of(LAYOUT, 3, 0, 1e17),
                        Arguments.of(LAYOUT, 3, 0, 1e5),
                        Arguments.of(Scenes.disc(200, 20, 0, 1), 150, 60, 1),
                        Arguments.of(Scenes.disc(200, 20, 0, 1), 190, 60, 1),
                        Arguments.of(Scenes.disc(64, 0.8, 0, 1), 3, 5, 1)));
    }

    @ParameterizedTest(name = "{1} sources, {2} dB, scale {3}")
    @MethodSource("skies")
    void fastPathAgreesWithExact(Layout layout, int sources, double decibels, double scale) {
        Samples samples = sky(layout, sources, decibels, scale);
        List<WindowResult> fast = image(layout, samples, SETTINGS);
        int sieve = fast.get(0).estimate().orElseThrow().figures().sieve().orElseThrow();
        List<WindowResult> exact =
                image(layout, samples, SETTINGS.withExact(true).withSieve(new Sieve.Leading(sieve)));

        assertThat(image(layout, samples, SETTINGS.withExact(true))
                        .get(0)
                        .estimate()
                        .orElseThrow()
                        .figures()
                        .sieve()
                        .orElseThrow())
                .isCloseTo(sieve, within(2));
        for (int method = 0; method < 2; method++) {
            assertThat(Scenes.mapError(
                            fast.get(method).outcome().map().values(),
                            exact.get(method).outcome().map().values()))
                    .isLessThan(1e-3);
        }
        assertThat(fast.get(0).estimate().orElseThrow().noiseFloor())
                .isCloseTo(exact.get(0).estimate().orElseThrow().noiseFloor(), withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource({"45,60", "50,40"})
    void floorIsRightBelowMoreSourcesThanHalfTheSensors(int sources, double decibels) {
        assertThat(image(LAYOUT, sky(LAYOUT, sources, decibels, 1), SETTINGS)
                        .get(0)
                        .estimate()
                        .orElseThrow()
                        .noiseFloor())
                .isCloseTo(1, withinPercentage(3));
    }

    @Test
    void compactSieveAgreesWithExact() {
        Layout layout = Scenes.disc(64, 0.8, 0, 1);
        Samples samples = sky(layout, 3, 5, 1);
        ImagingSettings compact = SETTINGS.withSieve(new Sieve.Compact());
        assertThat(Scenes.mapError(
                        image(layout, samples, compact).get(0).outcome().map().values(),
                        image(layout, samples, compact.withExact(true))
                                .get(0)
                                .outcome()
                                .map()
                                .values()))
                .isLessThan(1e-3);
    }

    @ParameterizedTest
    @CsvSource({"1,10,true", "25,10,true", "1,30,false", "25,40,false"})
    void onlyAFaintSkyIsSummedInSinglePrecision(int sources, double decibels, boolean single) {
        assumeTrue(LinearAlgebra.fastest().single().isSingle(), "OpenBLAS did not load");
        ZMatrixRMaj sum = new ZMatrixRMaj(64, 64);

        assertThat(LinearAlgebra.fastest()
                        .single()
                        .addOuterProductsIfSafe(
                                List.of(sky(LAYOUT, sources, decibels, 1).bytes()), sum))
                .isEqualTo(single);
        assertThat(Matrices.trace(sum) > 0).isEqualTo(single);
    }

    @Test
    void planCacheKeepsToItsBudgetAndStillHitsWhenFrequenciesComeInTurn() {
        int[] used = IntStream.range(0, 64).toArray();
        Plan plan = new ArraySetup(SensorArray.radio(LAYOUT), SETTINGS).plan(3e8, used, LinearAlgebra.fastest());
        PlanCache cache = new PlanCache(150 * plan.bytes());
        int hits = 0;
        for (int turn = 0; turn < 2000; turn++) {
            hits += cache.find(turn % 200, used).isPresent() ? 1 : 0;
            cache.keep(turn % 200, used, plan);
        }

        assertThat(IntStream.range(0, 200)
                        .filter(frequency -> cache.find(frequency, used).isPresent()))
                .hasSize(150);
        assertThat(hits).isGreaterThan(800);
        assertThat(cache.find(199, new int[] {0, 1})).isEmpty();
    }
}
