package io.siml.core.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Night;
import io.siml.core.Observatory;
import io.siml.core.Scenes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.CalibrationTag;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.frontend.Band;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Watch;
import io.siml.core.map.SkyGrid;
import io.siml.core.monitor.Alert;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DetectionTest {
    private static final Scenes.Source FAINT = Scenes.Source.at(140, 50, 0.03);

    private static Night night(int sensors, int channels) {
        return new Night(sensors, channels, true, 1, settings -> settings).pass(12);
    }

    private static double miss(Alert alert, Scenes.Source source) {
        return alert.details().point().orElseThrow().degreesFrom(source.direction());
    }

    private static IntFunction<WindowCovariance> inChannels(Night night, int from, int to, Scenes.Source source) {
        return c -> night.channels
                .get(c)
                .window(night.second, c >= from && c < to ? new Scenes.Source[] {source} : new Scenes.Source[0]);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void flaresOfThreePercentOfCasAEachRaiseOneAlertForAsLongAsTheyLast(int seed) {
        Night night = new Night(96, 1, true, seed, settings -> settings).pass(10);
        List<String> expected = new ArrayList<>();
        for (int length = 1; length <= 8; length++) {
            Scenes.Source flare = Scenes.Source.at(100 + 25 * length, 25 + 5 * length, 0.03);
            expected.addAll(List.of(
                    "new-source " + night.second, "new-source " + night.second + " to " + (night.second + length + 2)));
            night.pass(length, flare).pass(8);
            assertThat(miss(night.alerts.get(night.alerts.size() - 1), flare)).isLessThan(1);
        }
        assertThat(night.events()).isEqualTo(expected);
    }

    @Test
    void loudFaintAndNarrowEventsOnTwelveChannelsAreThreeAlerts() {
        Night night = night(48, 12);
        List<Scenes.Source> flares =
                List.of(Scenes.Source.at(140, 50, 3), Scenes.Source.at(200, 60, 0.014), Scenes.Source.at(100, 35, 3));

        night.pass(3, flares.get(0))
                .pass(6)
                .pass(3, flares.get(1))
                .pass(6)
                .pass(3, inChannels(night, 4, 5, flares.get(2)))
                .pass(6);

        assertThat(night.raised()).hasSize(3);
        assertThat(night.alerts).hasSize(6);
        IntStream.range(0, 3)
                .forEach(k ->
                        assertThat(miss(night.raised().get(k), flares.get(k))).isLessThan(1.5));
        assertThat(night.raised().get(0).details().band()).hasValue(new Band(60e6, 62.2e6));
        assertThat(night.raised())
                .extracting(Alert::frequencyHz)
                .containsExactly(OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.of(60.8e6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 100, 1e6})
    void brightEventOnWrongGainsRaisesNothingForItsSideLobesAndHidesNoOther(double power) {
        Night night = new Night(48, 1, true, 1, settings -> settings);
        Random random = new Random(1);
        IntStream.range(0, 48)
                .forEach(i ->
                        night.channels.get(0).turn(i, 1 + 0.1 * random.nextGaussian(), 0.2 * random.nextGaussian()));
        Scenes.Source loud = Scenes.Source.at(140, 50, power);

        night.pass(12)
                .pass(20, loud)
                .pass(2, loud, Scenes.Source.at(220, 40, 0.3))
                .pass(10);

        assertThat(night.events())
                .containsExactlyInAnyOrder(
                        "new-source 12", "new-source 32", "new-source 12 to 36", "new-source 32 to 36");
    }

    @Test
    void holdsThroughANewCalibrationAStepInGainAFailedSensorAndAThinWindow() {
        Night night = night(96, 1);
        Observatory station = night.channels.get(0);
        Random random = new Random(1);
        IntStream.range(0, 96)
                .forEach(i -> station.turn(i, 1 + 0.1 * random.nextGaussian(), 0.25 * random.nextGaussian()));
        Function<WindowCovariance, WindowCovariance> renamed = window -> new WindowCovariance(
                window.channel(),
                window.window(),
                window.sum().withCalibrations(Set.of(new CalibrationTag("new", List.of()))));
        night.pass(2, c -> renamed.apply(station.window(night.second)))
                .pass(1, c -> renamed.apply(station.window(night.second, FAINT)))
                .pass(5);
        IntStream.range(0, 96).forEach(i -> station.turn(i, 1.1, 0));
        night.pass(3).pass(1, c -> station.window(night.second, 9000, station.covariance(night.second, 9000)));
        double[] off = station.gains.clone();
        Arrays.setAll(off, at -> at % 2 == 0 && at != 14 ? 1 : 0);
        night.pass(
                4,
                c -> station.window(
                        night.second,
                        Observatory.SNAPSHOTS,
                        Matrices.turn(station.covariance(night.second, Observatory.SNAPSHOTS), off)));

        night.pass(1, FAINT).pass(5);

        assertThat(night.raised())
                .extracting(alert ->
                        alert.kind().id() + " " + (alert.raisedNanos() - Observatory.START) / Observatory.SECOND)
                .containsExactly("new-source 14", "sensor 24", "new-source 28");
    }

    @Test
    void stationThatCalibratesItselfIsAsQuietAndAsSensitive() {
        assertThat(new Night(96, 1, false, 2, settings -> settings.withSelfcal(true))
                        .pass(40)
                        .pass(2, FAINT)
                        .pass(5)
                        .events())
                .containsExactly("new-source 40", "new-source 40 to 44");
    }

    @Test
    void jumpOfTheNoiseInAllChannelsIsOneAlert() {
        Night night = night(32, 6);
        night.channels.forEach(station -> Arrays.setAll(station.noise, i -> 2 * station.noise[i]));
        night.pass(4);
        night.channels.forEach(station -> Arrays.setAll(station.noise, i -> station.noise[i] / 2));

        assertThat(night.pass(10).events()).containsExactly("noise-jump 12", "noise-jump 12 to 18");
    }

    @Test
    void steadyNarrowTransmitterIsInterferenceWithItsBearingAndBand() {
        Night night = new Night(48, 6, true, 1, settings -> settings);
        Scenes.Source transmitter = Scenes.Source.at(200, 30, 2);

        night.pass(20, inChannels(night, 2, 3, transmitter)).pass(60);

        assertThat(night.alerts).hasSize(2).allMatch(alert -> alert.kind() == Alert.Kind.INTERFERENCE);
        assertThat(miss(night.alerts.get(0), transmitter)).isLessThan(1.5);
        assertThat(night.alerts.get(0).details().band()).hasValue(new Band(60.4e6, 60.4e6));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 12})
    void transmitterOnTheHorizonIsOneAlertWheneverItBegan(int start) {
        Night night =
                new Night(48, 2, true, 1, settings -> settings).pass(start).pass(90, Scenes.Source.at(110, 0, 5));

        assertThat(night.alerts).singleElement().satisfies(alert -> {
            assertThat(alert.kind()).isEqualTo(Alert.Kind.INTERFERENCE);
            assertThat(alert.details().point().orElseThrow().azimuthDegrees()).isCloseTo(110, within(2.0));
        });
    }

    @Test
    void controlsSilenceWhatTheyName() {
        Scenes.Source flare = Scenes.Source.at(140, 50, 0.3);
        Function<AlertRules, Integer> count =
                rules -> new Night(48, 1, true, 1, settings -> settings.withDetection(rules))
                        .pass(8)
                        .pass(1, flare)
                        .raised()
                        .size();
        AlertRules.Mute beside = new AlertRules.Mute(new Watch.Local("m", Vector3.toward(140, 60)), 0);

        assertThat(Stream.of(
                                new AlertRules(6.5, 45, List.of(beside)),
                                new AlertRules(200, -90, List.of()),
                                new AlertRules(6.5, 55, List.of()),
                                new AlertRules(6.5, -90, List.of(new AlertRules.Mute(beside.place(), 12))))
                        .map(count))
                .containsExactly(1, 0, 0, 0);
    }

    @Test
    void floodIsSummarised() {
        Night night = night(48, 4);

        night.pass(
                        2,
                        c -> night.channels
                                .get(c)
                                .window(
                                        night.second,
                                        IntStream.range(0, 5)
                                                .mapToObj(k -> Scenes.Source.at(90 + 35 * k, 25 + 13 * c, 1))
                                                .toArray(Scenes.Source[]::new)))
                .pass(8);

        assertThat(night.raised())
                .hasSize(9)
                .last()
                .extracting(Alert::message)
                .asString()
                .contains("more new sources");
        assertThat(night.alerts).hasSize(18);
    }

    @Test
    void lensServesSeveralWindowsButNotPastAThinOneOrAFlare() {
        Observatory station = new Observatory(48, false, 1);
        SensorArray array = SensorArray.radio(station.layout);
        Imager imager = new Imager(
                array,
                ImagingSettings.defaults()
                        .withPeaks(0)
                        .withGrid(new SkyGrid(16, 1))
                        .withDetection(AlertRules.DEFAULT));
        ChannelMemory memory = ChannelMemory.EMPTY;
        Set<float[]> inverses = new HashSet<>();
        int second = 0;
        for (; second < 40 || memory.background().flatMap(Background::focus).isEmpty(); second++) {
            memory = imager.image(
                            station.window(
                                    second, Observatory.SNAPSHOTS, station.covariance(second, Observatory.SNAPSHOTS)),
                            memory)
                    .memory();
            memory.background().flatMap(Background::focus).ifPresent(focus -> inverses.add(focus.inverse()));
        }
        assertThat(inverses.size()).isBetween(4, 16);

        long thin = Observatory.SNAPSHOTS / 4;
        assertThat(imager.image(station.window(second, thin, station.covariance(second, thin)), memory)
                        .memory()
                        .background()
                        .flatMap(Background::focus))
                .hasValueSatisfying(
                        focus -> assertThat(inverses.contains(focus.inverse())).isFalse());

        ZMatrixRMaj flare = station.covariance(second, Observatory.SNAPSHOTS);
        LinearAlgebra.fastest()
                .addOuterProducts(
                        array.manifoldAt(station.channel.frequencyHz()).steering(List.of(Vector3.toward(200, 40))),
                        flare);
        Imager.Step step = imager.image(station.window(second, Observatory.SNAPSHOTS, flare), memory);
        assertThat(step.change().orElseThrow().finds()).isNotEmpty();
        assertThat(step.memory().background().flatMap(Background::focus)).isEmpty();
    }
}
