package io.siml.core.selfcal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Observatory;
import io.siml.core.Scenes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Diagnostics;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.Warning;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.sky.NamedSource;
import io.siml.core.source.Source;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelfCalibrationTest {
    private static final ImagingSettings SITED =
            ImagingSettings.defaults().withGrid(new SkyGrid(48, 1)).withSite(Observatory.SITE);
    private static final Scenes.Source UNKNOWN = Scenes.Source.at(140, 50, 0.5);

    private static Imager imager(Observatory station, ImagingSettings settings) {
        return new Imager(SensorArray.radio(station.layout), settings);
    }

    private static Outcome.Estimate estimate(Imager.Step step) {
        return step.results().get(0).estimate().orElseThrow();
    }

    private static double missOf(Outcome.Estimate estimate, Vector3 truth) {
        return estimate.sources().stream()
                .mapToDouble(source -> source.point().degreesFrom(truth))
                .min()
                .orElse(180);
    }

    private static List<Warning> warningsOf(
            Observatory station, ImagingSettings settings, UnaryOperator<ZMatrixRMaj> fault) {
        return imager(station, settings)
                .image(station.window(
                        0, Observatory.SNAPSHOTS, fault.apply(station.covariance(0, Observatory.SNAPSHOTS))))
                .get(0)
                .warnings();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void stationWithAnyPhasesShowsASourceThatTheSolverDoesNotKnow(int seed) {
        Observatory station = new Observatory(96, false, seed);
        Imager imager = imager(station, SITED.withSelfcal(true));
        ChannelMemory memory = ChannelMemory.EMPTY;
        for (int second = 0; second < 8; second++) {
            // One cable is made longer on the way.
            station.turn(5, 1, second == 5 ? 2 : 0);
            Imager.Step step = imager.image(station.window(second, UNKNOWN), memory);
            memory = step.memory();
            assertThat(missOf(estimate(step), UNKNOWN.direction())).isLessThan(second < 3 ? 0.6 : 0.3);
            assertThat(step.results().get(0).warnings()).isEmpty();
            assertThat(estimate(step).diagnostics().selfcal().orElseThrow().sources())
                    .contains("Cas A", "Cyg A");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8, 16, 48, 96})
    void noiseAloneIsNeverAccepted(int sensors) {
        Observatory station = new Observatory(sensors, false, sensors);
        Imager imager = imager(station, SITED.withSelfcal(true).withPeaks(0));
        Random random = new Random(sensors);
        for (int second = 0; second < 40; second++) {
            long snapshots = second % 2 == 0 ? 1000 : Observatory.SNAPSHOTS;
            WindowResult result = imager.image(station.window(
                            600 * second,
                            snapshots,
                            Observatory.drawn(CommonOps_ZDRM.identity(sensors), snapshots, random)))
                    .get(0);
            assertThat(result.estimate()
                            .flatMap(estimate -> estimate.diagnostics().selfcal()))
                    .isEmpty();
            assertThat(result.warnings()).extracting(Warning::kind).contains(Warning.Kind.UNCALIBRATED);
        }
    }

    @Test
    void lastGoodSolutionStaysWhileNoneFitsAndAges() {
        Observatory station = new Observatory(48, false, 1);
        Imager imager = imager(station, SITED.withSelfcal(true));
        Imager.Step good = imager.image(station.window(0), ChannelMemory.EMPTY);

        Imager.Step bad = imager.image(
                station.window(7, 1000, Observatory.drawn(CommonOps_ZDRM.identity(48), 1000, new Random(1))),
                good.memory());

        Diagnostics.Selfcal kept = estimate(bad).diagnostics().selfcal().orElseThrow();
        assertThat(kept.ageSeconds()).isEqualTo(7);
        assertThat(kept.gains())
                .isEqualTo(estimate(good).diagnostics().selfcal().orElseThrow().gains());
        assertThat(bad.results().get(0).warnings())
                .extracting(Warning::kind)
                .containsExactly(Warning.Kind.STALE_CALIBRATION);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void faultsAreNamedWithOrWithoutSolving(boolean solving) {
        ImagingSettings settings = SITED.withSelfcal(solving);
        int[] rows = IntStream.range(0, 64)
                .map(row -> row == 7 ? 30 : row == 30 ? 7 : row)
                .toArray();
        Observatory reversed = new Observatory(64, true, 2);
        reversed.turn(11, 1, Math.PI);

        assertThat(warningsOf(new Observatory(64, true, 2), settings, matrix -> matrix))
                .isEmpty();
        assertThat(warningsOf(new Observatory(64, true, 2), settings, Matrices::conjugate))
                .extracting(Warning::kind)
                .containsExactly(Warning.Kind.MIRRORED);
        assertThat(warningsOf(reversed, settings, matrix -> matrix))
                .extracting(Warning::kind, Warning::sensors)
                .containsExactly(tuple(Warning.Kind.SENSOR_REVERSED, List.of(11)));
        assertThat(warningsOf(new Observatory(64, true, 2), settings, matrix -> Matrices.select(matrix, rows, rows)))
                .extracting(Warning::kind, Warning::sensors)
                .containsExactly(tuple(Warning.Kind.SENSORS_SWAPPED, List.of(7, 30)));
        assertThat(warningsOf(new Observatory(64, false, 2), settings, matrix -> matrix))
                .extracting(Warning::kind)
                .isEqualTo(solving ? List.of() : List.of(Warning.Kind.UNCALIBRATED));
    }

    @Test
    void referenceLoudspeakerCalibratesMicrophones() {
        Observatory station = new Observatory(32, false, 1);
        Layout layout = Scenes.disc(32, 3, 0, 1);
        List<Vector3> places = List.of(new Vector3(-1, 0.5, 4), new Vector3(1.5, -1, 4));
        ZMatrixRMaj beams = new Manifold(layout.positions(), 1).fallingSteering(places);
        Arrays.setAll(beams.data, at -> beams.data[at] * (at < 64 ? 1 : 0.3));
        ZMatrixRMaj truth = CommonOps_ZDRM.identity(32);
        LinearAlgebra.fastest().addOuterProducts(beams, truth);
        ZMatrixRMaj heard = Observatory.withGains(Observatory.drawn(truth, 10_000, new Random(1)), station.gains);

        WindowResult result = new Imager(
                        SensorArray.radio(layout),
                        ImagingSettings.defaults()
                                .withGrid(new PlaneGrid(48, -3, 3, -3, 3, 4))
                                .withSelfcal(true)
                                .withCatalogue(List.of(NamedSource.at("Reference", places.get(0)))))
                .image(new WindowCovariance(
                        Scenes.CHANNEL,
                        Observatory.windowAt(0),
                        station.window(0, 10_000, heard).sum()))
                .get(0);

        List<Source> sources = result.estimate().orElseThrow().sources();
        assertThat(sources.get(0).name()).hasValue("Reference");
        assertThat(sources.get(1).point().distanceTo(places.get(1))).isLessThan(0.1);
    }

    @Test
    void subtractedSourcesLeaveTheMapAndAreReported() {
        Observatory station = new Observatory(96, true, 1);
        Outcome.Estimate estimate = estimate(imager(station, SITED.withSubtracted(List.of("cas a", "CygA")))
                .image(station.window(0, UNKNOWN), ChannelMemory.EMPTY));

        assertThat(estimate.diagnostics().subtracted())
                .extracting(Subtraction.Taken::name)
                .containsExactlyInAnyOrder("Cas A", "Cyg A");
        assertThat(estimate.diagnostics().subtracted()).allSatisfy(taken -> {
            assertThat(taken.power()).isCloseTo(taken.point().up(), within(0.2));
            assertThat(missOf(estimate, taken.point())).isGreaterThan(2);
        });
        assertThat(estimate.sources().get(0).point().degreesFrom(UNKNOWN.direction()))
                .isLessThan(0.3);
    }

    @Test
    void windowInWhichTheSkyTurnsIsSaidToBeSmeared() {
        Observatory station = new Observatory(48, true, 1);
        Function<Integer, List<Warning>> over = seconds -> imager(station, SITED)
                .image(new WindowCovariance(
                        station.channel,
                        new Window(
                                Observatory.START - seconds * Observatory.SECOND / 2,
                                Observatory.START + seconds * Observatory.SECOND / 2),
                        station.window(0).sum()))
                .get(0)
                .warnings();
        assertThat(over.apply(60)).isEmpty();
        assertThat(over.apply(1800)).extracting(Warning::kind).containsExactly(Warning.Kind.SMEARED);
    }
}
