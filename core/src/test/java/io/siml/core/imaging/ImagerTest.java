package io.siml.core.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.siml.core.Scenes;
import io.siml.core.Scenes.Source;
import io.siml.core.Textbook;
import io.siml.core.algebra.Backends;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.SkyGrid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Backends
class ImagerTest {
    private static final Layout STATION = Scenes.disc(24, 5, 0.3, 1);
    private static final List<Source> SKY = List.of(Source.at(70, 55, 1), Source.at(200, 40, 0.5));

    @Parameter
    LinearAlgebra algebra;

    private WindowResult image(SensorArray array, ZMatrixRMaj snapshots, Grid grid) {
        return new Imager(array, ImagingSettings.defaults().withGrid(grid).withExact(true), algebra)
                .image(Scenes.window(snapshots))
                .get(0);
    }

    private WindowResult image(Layout layout, ZMatrixRMaj snapshots) {
        return image(SensorArray.radio(layout), snapshots, new SkyGrid(64, 1));
    }

    private Outcome.Estimate estimate(Layout layout, ZMatrixRMaj snapshots) {
        return image(layout, snapshots).estimate().orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"1,0,400,32,1", "2,0.5,400,33,1", "3,4,2000,20,0.4", "4,0.1,12,21,1.2"})
    void sieveNoiseAndMapMatchTheTextbookFormulas(long seed, double height, int count, int pixels, double extent) {
        Layout layout = Scenes.disc(18, 5, height, seed);
        ZMatrixRMaj snapshots = Scenes.snapshots(layout, SKY, 0.7, count, seed);
        Textbook.Fit expected = Textbook.bestByBic(Textbook.covariance(snapshots), layout, count);

        Outcome.Estimate actual = image(SensorArray.radio(layout), snapshots, new SkyGrid(pixels, extent))
                .estimate()
                .orElseThrow();

        assertThat(actual.figures().sieve()).hasValue(expected.sieve());
        assertThat(actual.figures().noise().orElseThrow()).isCloseTo(expected.noise(), withinPercentage(1e-7));
        assertThat(Scenes.mapError(actual.map().values(), Textbook.map(expected.kernel(), layout, pixels, extent)))
                .isLessThan(1e-6);
    }

    @ParameterizedTest
    @CsvSource({"90,-1,0", "0,0,1", "270,1,0", "180,0,-1"})
    void eastIsOnTheLeftAndNorthAtTheTop(double azimuth, int right, int up) {
        Source source = Source.at(azimuth, 60, 1);
        Outcome.Estimate estimate = estimate(STATION, Scenes.snapshots(STATION, List.of(source), 1, 500, 2));

        assertThat(estimate.peaks().get(0).point().degreesFrom(source.direction()))
                .isLessThan(0.5);
        assertThat((double) estimate.map().at(32 + 16 * up, 32 + 16 * right))
                .isCloseTo(estimate.peaks().get(0).value(), withinPercentage(2));
    }

    @Test
    void pointSourceOnASparseArrayReadsItsPowerPerSensor() {
        Layout sparse = Scenes.disc(30, 40, 0, 3);
        ZMatrixRMaj snapshots = Scenes.snapshots(sparse, List.of(Source.at(0, 90, 5)), 1, 4000, 3);
        assertThat((double) estimate(sparse, snapshots).map().at(32, 32)).isCloseTo(5, withinPercentage(10));
    }

    @Test
    void conjugatedDataGivesTheSameMapOnceTheArraySaysSo() {
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, SKY, 1, 300, 4);
        WindowResult flipped = image(
                new SensorArray(STATION, SensorArray.SPEED_OF_LIGHT, true),
                Matrices.conjugate(snapshots),
                new SkyGrid(64, 1));
        assertThat(Scenes.mapError(
                        flipped.outcome().map().values(),
                        estimate(STATION, snapshots).map().values()))
                .isLessThan(1e-6);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 20, 40, 60, 80})
    void noiseFloorIgnoresABrightSource(double decibels) {
        Layout layout = Scenes.disc(64, 7, 0.05, 5);
        ZMatrixRMaj snapshots =
                Scenes.snapshots(layout, List.of(Source.at(40, 50, 3 * Math.pow(10, decibels / 10))), 3, 2000, 5);
        assertThat(estimate(layout, snapshots).noiseFloor()).isCloseTo(3, withinPercentage(3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 1e6, 1e200, Double.NaN, Double.POSITIVE_INFINITY})
    void badSensorGivesTheMapOfTheArrayWithoutIt(double gain) {
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, SKY, 1, 300, 6);
        Outcome.Estimate expected =
                estimate(new Layout(STATION.sensors().subList(0, 23)), Matrices.leading(snapshots, 300, 23));
        for (int row = 0; row < 300; row++) {
            snapshots.set(row, 23, gain * snapshots.getReal(row, 23), gain * snapshots.getImag(row, 23));
        }

        WindowResult result = image(STATION, snapshots);

        assertThat(result.flagged()).containsExactly(23);
        assertThat(result.sensors()).isEqualTo(23);
        assertThat(Scenes.mapError(
                        result.outcome().map().values(), expected.map().values()))
                .isLessThan(1e-6);
    }

    @Test
    void unusedSensorsAndThoseWithoutABaselineAreFlaggedButUnequalGainsAndHolesAreNot() {
        List<Sensor> sensors = new ArrayList<>(STATION.sensors());
        sensors.set(2, new Sensor("off", sensors.get(2).position(), false));
        ZMatrixRMaj covariance = CommonOps_ZDRM.identity(24);
        covariance.setReal(0, 0, 100);
        covariance.setReal(1, 1, 0.01);
        covariance.setImag(4, 11, Double.NaN);
        covariance.setImag(11, 4, Double.NaN);
        for (int other = 0; other < 24; other++) {
            covariance.setImag(7, other, Double.NaN);
            covariance.setImag(other, 7, Double.NaN);
        }
        assertThat(SensorHealth.of(covariance, row -> !sensors.get(row).use(), row -> false)
                        .flags())
                .isEqualTo(Map.of(2, SensorHealth.Reason.UNUSED, 7, SensorHealth.Reason.NON_FINITE));
    }

    @Test
    void windowsThatCannotBeImagedSayWhy() {
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, SKY, 1, 50, 7);
        assertThat(image(STATION, Matrices.leading(snapshots, 1, 24)).problem().orElseThrow())
                .contains("too few snapshots");
        assertThat(image(STATION, new ZMatrixRMaj(50, 24)).problem().orElseThrow())
                .contains("too few working sensors");
        assertThat(image(STATION, Matrices.scaled(snapshots, 1e25)).problem().orElseThrow())
                .contains("rescale");
        assertThat(image(STATION, Matrices.scaled(snapshots, 1e-25)).problem().orElseThrow())
                .contains("rescale");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-15, 1e15})
    void scalingTheDataScalesTheMap(double scale) {
        ZMatrixRMaj snapshots = Scenes.snapshots(STATION, SKY, 1, 300, 8);
        Outcome.Estimate plain = estimate(STATION, snapshots);
        Outcome.Estimate scaled = estimate(STATION, Matrices.scaled(snapshots, scale));
        assertThat(scaled.figures().sieve()).isEqualTo(plain.figures().sieve());
        assertThat(scaled.peaks().get(0).value() / (scale * scale))
                .isCloseTo(plain.peaks().get(0).value(), withinPercentage(1e-3));
    }

    static Stream<Layout> awkwardLayouts() {
        List<Vector3> twice = new ArrayList<>(STATION.positions());
        twice.set(1, twice.get(0));
        return Stream.of(
                Scenes.disc(2, 1, 0, 1),
                Scenes.disc(30, 0.2, 0, 1),
                Layout.of(twice),
                Layout.of(Collections.nCopies(4, new Vector3(0, 0, 0))),
                Layout.of(IntStream.range(0, 8)
                        .mapToObj(i -> new Vector3(i / 2.0, 0, 0))
                        .toList()));
    }

    @ParameterizedTest
    @MethodSource("awkwardLayouts")
    void everyMethodGivesAFiniteMapOnAwkwardArraysAndData(Layout layout) {
        ImagingSettings settings = ImagingSettings.defaults()
                .withGrid(new SkyGrid(16, 1))
                .withMethods(List.of(Method.values()))
                .withSources(1)
                .withCoherence(SKY.get(0).direction());
        Imager imager = new Imager(SensorArray.radio(layout), settings, algebra);
        for (double noise : new double[] {0, 1}) {
            for (int count : new int[] {3, 100}) {
                for (double scale : new double[] {1e-15, 1e15}) {
                    imager.image(Scenes.window(Matrices.scaled(Scenes.snapshots(layout, SKY, noise, count, 9), scale)))
                            .forEach(ImagerTest::assertFinite);
                }
            }
        }
    }

    private static void assertFinite(WindowResult result) {
        assertThat(result.problem()).as(result.method().id()).isEmpty();
        Outcome.Estimate estimate = result.estimate().orElseThrow();
        assertThat(estimate.map().at(8, 8)).isFinite();
        assertThat(estimate.figures().noise().orElse(0)).isFinite().isNotNegative();
        assertThat(estimate.peaks())
                .isNotEmpty()
                .allMatch(peak -> Double.isFinite(peak.value()
                        + peak.coherence().orElse(0)
                        + peak.power()
                                .map(power -> power.value() + power.standardError())
                                .orElse(0.0)));
    }
}
