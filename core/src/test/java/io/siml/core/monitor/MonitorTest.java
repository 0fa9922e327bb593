package io.siml.core.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.Watch;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.SkyGrid;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MonitorTest {
    private static final Layout LAYOUT = Scenes.disc(32, 4, 0, 1);
    private static final long SECOND = 1_000_000_000;
    private static final List<Scenes.Source> STEADY =
            List.of(Scenes.Source.at(60, 55, 1), Scenes.Source.at(300, 35, 0.3));

    private final List<Alert> alerts = new ArrayList<>();
    private final List<WindowResult> results = new ArrayList<>();
    private ImagingSettings settings =
            ImagingSettings.defaults().withGrid(new SkyGrid(48, 1)).withDetection(AlertRules.DEFAULT);
    private ChannelMemory memory = ChannelMemory.EMPTY;
    private Watchman watchman;
    private int second;

    private void observe(int windows, double noise, IntFunction<List<Scenes.Source>> sky) {
        SensorArray array = SensorArray.radio(LAYOUT);
        Imager imager = new Imager(array, settings);
        watchman = watchman == null ? new Watchman(new ArraySetup(array, settings), alerts::add) : watchman;
        for (int end = second + windows; second < end; second++) {
            CovarianceSum sum = Scenes.window(Scenes.snapshots(LAYOUT, sky.apply(second), noise, 300, 7919L * second))
                    .sum();
            Window window = new Window(second * SECOND, (second + 1) * SECOND);
            WindowCovariance covariance = new WindowCovariance(Scenes.CHANNEL, window, sum);
            Imager.Step step = imager.image(covariance, memory);
            memory = step.memory();
            watchman.see(covariance, step);
            step.results().forEach(result -> results.add(watchman.see(result)));
            watchman.closeWindow();
        }
    }

    private static List<Scenes.Source> with(List<Scenes.Source> sky, Scenes.Source extra) {
        return Stream.concat(sky.stream(), Stream.of(extra)).toList();
    }

    private static List<Scenes.Source> moving(int second) {
        return with(STEADY, Scenes.Source.at(330 + 6 * second, 75, 0.7));
    }

    private List<String> events() {
        return alerts.stream()
                .map(alert -> alert.kind().id() + " "
                        + alert.clearing()
                                .map(clearing -> "cleared " + clearing.nanos() / SECOND)
                                .orElse("raised " + alert.raisedNanos() / SECOND))
                .toList();
    }

    @Test
    void thousandWindowsOfSteadySkyRaiseNothing() {
        List<Scenes.Source> sky = new ArrayList<>(STEADY);
        // An extended patch whose peaks wander, and sources at the edge of what can be seen.
        IntStream.range(0, 6).forEach(i -> sky.add(Scenes.Source.at(170 + 6 * i, 40 + 4 * (i % 3), 0.15)));
        IntStream.range(0, 4).forEach(i -> sky.add(Scenes.Source.at(20 + 80 * i, 20, 0.01 * (i + 1))));
        observe(1000, 1, second -> sky);

        assertThat(alerts).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(
            value = Method.class,
            names = {"SIML", "MB", "MVDR"})
    void noiseAloneRaisesNothing(Method method) {
        settings = settings.withMethods(List.of(method));
        observe(200, 1, second -> List.of());

        assertThat(alerts).isEmpty();
    }

    @Test
    void movingSourceKeepsOneTrackAndIsNotNew() {
        observe(70, 1, MonitorTest::moving);

        assertThat(IntStream.range(0, 70)
                        .mapToObj(second -> results.get(second).estimate().orElseThrow().peaks().stream()
                                .filter(peak -> peak.point()
                                                .degreesFrom(
                                                        moving(second).get(2).direction())
                                        < 2)
                                .findFirst()
                                .orElseThrow()
                                .track()
                                .orElseThrow())
                        .distinct())
                .hasSize(1);
        assertThat(alerts).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"siml,0.3", "siml,10", "siml,1e6", "mb,1e6", "mvdr,1e6", "refined,1e6", "refined,1"})
    void flareIsReportedOnceInItsFirstWindowAndIsNoNoise(String method, double power) {
        settings = settings.withMethods(List.of(Method.ofId(method), Method.AAR));
        for (int flare = 0; flare < 2; flare++) {
            observe(10, 1, MonitorTest::moving);
            observe(15, 1, second -> with(moving(second), Scenes.Source.at(150, 40, power)));
        }
        observe(10, 1, MonitorTest::moving);

        assertThat(events())
                .containsExactly(
                        "new-source raised 10",
                        "new-source cleared 27",
                        "new-source raised 35",
                        "new-source cleared 52");
        assertThat(alerts.get(0).message()).containsPattern("az 1(49|50)\\.\\d, el (38|39|40)\\.\\d");
        assertThat(alerts.get(1).id())
                .isEqualTo(alerts.get(0).id())
                .isNotEqualTo(alerts.get(2).id());
    }

    @Test
    void knownSourceThatBrightensIsAFlareAndOneThatStaysBecomesTheSky() {
        observe(10, 1, second -> STEADY);
        observe(80, 1, second -> with(STEADY, Scenes.Source.at(300, 35, 3)));

        assertThat(events()).containsExactly("new-source raised 10", "new-source cleared 70");
        assertThat(alerts.get(0).message()).contains("times as bright");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2, 100})
    void jumpOfTheNoiseIsReportedOnceAndIsNoSource(double noise) {
        observe(10, 1, second -> STEADY);
        observe(10, noise, second -> STEADY);
        observe(10, 1, second -> STEADY);

        assertThat(events()).containsExactly("noise-jump raised 10", "noise-jump cleared 22");
    }

    @Test
    void skyThatHasTurnedDuringAGapIsNotNew() {
        observe(10, 1, second -> STEADY);
        second += 3600;
        observe(10, 1, second -> List.of(Scenes.Source.at(100, 60, 1)));

        assertThat(alerts).isEmpty();
    }

    @Test
    void watchedDirectionsGetTheirPowerBesideABrighterSource() {
        settings = ImagingSettings.defaults()
                .withWatches(List.of(
                        new Watch.Local("faint", STEADY.get(1).direction()),
                        new Watch.Local("empty", Vector3.toward(180, 30))));
        observe(1, 1, second -> with(STEADY, Scenes.Source.at(150, 40, 30)));

        List<Watch.Reading> watched =
                results.get(0).estimate().orElseThrow().diagnostics().watched();
        assertThat(watched).extracting(Watch.Reading::name).containsExactly("faint", "empty");
        assertThat(watched.get(0).power().value()).isCloseTo(0.3, within(0.07));
        // A plain beam would take in about 30 / L = 0.9 of the bright source.
        assertThat(watched.get(1).power().value()).isCloseTo(0, within(0.1));
    }

    @Test
    void sensorAndSilenceFireOnceAndClear() {
        ArrayAlarm alarm = ArrayAlarm.fresh("array", 0);
        String states = ".xx.x...qq.";
        for (int i = 0; i < states.length(); i++) {
            SortedMap<Integer, SensorHealth.Reason> faults =
                    new TreeMap<>(states.charAt(i) == 'x' ? Map.of(3, SensorHealth.Reason.DEAD) : Map.of());
            alarm = states.charAt(i) == 'q'
                    ? alarm.silentFor(Duration.ofSeconds(1), alerts::add)
                    : alarm.step(
                            new ArrayReport(
                                    "array", new Window(i * SECOND, (i + 1) * SECOND), faults, List.of(), List.of()),
                            new ArraySetup(SensorArray.radio(LAYOUT), settings),
                            alerts::add);
        }

        assertThat(events())
                .containsExactly("sensor raised 1", "sensor cleared 7", "quiet raised 8", "quiet cleared 10");
    }
}
