package io.siml.core.frontend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.siml.core.Scenes;
import io.siml.core.Textbook;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.Integrator;
import io.siml.core.window.WindowCovariance;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrontendTest {
    private static final Layout LAYOUT = Scenes.disc(12, 3, 0, 1);
    private static final Scenes.Source SOURCE = Scenes.Source.at(70, 55, 1);

    private static WindowCovariance integrate(boolean blank, List<? extends Observation> observations) {
        List<WindowCovariance> windows = new ArrayList<>();
        Integrator integrator = Integrator.of(Optional.empty(), blank, LinearAlgebra.fastest(), windows::add);
        observations.forEach(integrator::add);
        integrator.finish();
        return windows.get(0);
    }

    private static SnapshotBlock block(ZMatrixRMaj snapshots, String stream) {
        return new SnapshotBlock(
                new Stamp(Scenes.CHANNEL, stream, 0, 1000), snapshots.numCols, Samples.of(snapshots.data));
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "y"})
    void eachPolarisationLosesItsOwnGainsAndDelays(String stream) {
        Random random = new Random(1);
        ZMatrixRMaj gains = Scenes.gaussian(1, 24, 1, random);
        Layout cabled = new Layout(LAYOUT.sensors().stream()
                .map(s -> new Sensor("", s.position(), true, 1e-8 * random.nextDouble(), 1e-8 * random.nextDouble()))
                .toList());
        ZMatrixRMaj distortion = new ZMatrixRMaj(12, 12);
        for (int i = 0; i < 12; i++) {
            int input = 2 * i + (stream.equals("y") ? 1 : 0);
            Sensor sensor = cabled.sensors().get(i);
            double phase = Math.atan2(gains.getImag(0, input), gains.getReal(0, input))
                    - 2
                            * Math.PI
                            * Scenes.CHANNEL.frequencyHz()
                            * (stream.equals("y") ? sensor.delayYSeconds() : sensor.delayXSeconds());
            double size = Math.sqrt(Matrices.squaredMagnitude(gains, 0, input));
            distortion.set(i, i, size * Math.cos(phase), size * Math.sin(phase));
        }
        ZMatrixRMaj clean = Scenes.snapshots(LAYOUT, List.of(SOURCE), 1, 50, 1);
        SnapshotBlock raw = block(Textbook.product(clean, distortion), stream);
        Calibration calibration = new Calibration(SensorArray.radio(cabled), Optional.of(Gains.forArray(gains, 12)));

        for (Observation observation : List.of(
                raw,
                new CovarianceBlock(
                        raw.stamp(), 50, Textbook.covariance(raw.samples().toMatrix(12))))) {
            Observation twice = calibration.apply(calibration.apply(observation));
            assertThat(Scenes.matrixError(integrate(false, List.of(twice)).sum().mean(), Textbook.covariance(clean)))
                    .isLessThan(1e-12);
        }
        assertThatThrownBy(() -> calibration.apply(block(clean, ""))).hasMessageContaining("two polarisations");
    }

    @Test
    void twoPolarisationsAreSummedAndCountOnce() {
        ZMatrixRMaj x = Scenes.gaussian(40, 3, 1, new Random(1));
        ZMatrixRMaj y = Scenes.gaussian(40, 3, 5, new Random(2));
        CovarianceSum sum =
                integrate(false, List.of(block(x, "x"), block(y, "y"))).sum();
        assertThat(sum.snapshots()).isEqualTo(40);
        assertThat(Scenes.matrixError(sum.mean(), Matrices.combine(Textbook.covariance(x), 1, Textbook.covariance(y))))
                .isLessThan(1e-14);
    }

    @Test
    void zeroGainFlagsItsSensorAndLeaksNothing() {
        ZMatrixRMaj gains = new ZMatrixRMaj(1, 12);
        IntStream.range(1, 12).forEach(i -> gains.setReal(0, i, 1));
        Observation calibrated = new Calibration(SensorArray.radio(LAYOUT), Optional.of(Gains.forArray(gains, 12)))
                .apply(block(Scenes.snapshots(LAYOUT, List.of(SOURCE), 1, 300, 1), ""));

        WindowResult result = new Imager(SensorArray.radio(LAYOUT), ImagingSettings.defaults())
                .image(integrate(false, List.of(calibrated)))
                .get(0);

        assertThat(result.health().flags()).isEqualTo(Map.of(0, SensorHealth.Reason.NON_FINITE));
        assertThat(result.estimate().orElseThrow().peaks().get(0).point().degreesFrom(SOURCE.direction()))
                .isLessThan(2);
    }

    @Test
    void blankingCutsBurstsAndLostSnapshotsButNotABadSensorOrABrightSky() {
        ZMatrixRMaj data = Scenes.snapshots(LAYOUT, List.of(Scenes.Source.at(70, 55, 100)), 1, 4000, 1);
        IntStream.range(0, 4000).forEach(row -> data.set(row, 0, Double.NaN, 0));
        assertThat(integrate(true, List.of(block(data, ""))).sum().blanked()).isZero();
        Arrays.fill(data.data, 24 * 100, 24 * 101, Double.NaN);
        Arrays.fill(data.data, 24 * 1000, 24 * 1600, 1e3);

        WindowCovariance window = integrate(true, List.of(block(data, "")));

        assertThat(window.sum().blanked()).isEqualTo(16 + 608);
        assertThat(window.sum().snapshots()).isEqualTo(4000 - 624);
        assertThat(window.sum().fill(window.window())).hasValue(1);
        assertThat(window.sum().mean().getReal(5, 5)).isCloseTo(101, withinPercentage(8));
    }

    private static List<Observation> transform(TimeSamples sound, int cut, Band band, int pool) {
        Frontend frontend = new Frontend(
                Frontend.plain(SensorArray.radio(Scenes.disc(2, 1, 0, 1))).calibration(),
                band,
                false,
                0,
                64,
                pool,
                false);
        Stft stft = new Stft(frontend, sound.stamp().rateHz());
        Optional<SampleClock> rest = Optional.empty();
        List<Observation> channels = new ArrayList<>();
        for (Observation block : sound.cutInto(cut)) {
            Stft.Step step = stft.step(rest, (TimeSamples) block);
            rest = Optional.of(step.clock());
            channels.addAll(frontend.prepare(step.channels()));
        }
        return channels;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 64, 333})
    void framesDoNotDependOnTheCutAndAnEarlySensorLeads(int cut) {
        Random random = new Random(1);
        float[] values = new float[2 * 20_000];
        for (int i = 1; i < values.length; i += 2) {
            values[i - 1] = (float) random.nextGaussian();
            values[i] = i < 3 ? 0 : values[i - 3];
        }
        TimeSamples sound = TimeSamples.of("array", Instant.parse("2024-01-01T00:00:00.001Z"), 44_100, 2, values);
        Band eighth = new Band(44_100 / 8.0, 44_100 / 8.0);

        CovarianceSum sum = integrate(false, transform(sound, cut, eighth, 1)).sum();

        assertThat(Scenes.matrixError(
                        sum.matrix(),
                        integrate(false, transform(sound, 20_000, eighth, 1))
                                .sum()
                                .matrix()))
                .isLessThan(1e-12);
        assertThat(sum.mean().getReal(0, 0)).isCloseTo(1, within(0.12));
        assertThat(Math.atan2(sum.mean().getImag(0, 1), sum.mean().getReal(0, 1)))
                .isCloseTo(Math.PI / 4, within(0.02));
    }

    @Test
    void pooledChannelsShareOneCovarianceAtTheirMeanFrequency() {
        TimeSamples sound = TimeSamples.of("array", Instant.EPOCH, 6400, 2, new float[2 * 640]);
        List<Observation> parts = transform(sound, 640, new Band(1000, 1400), 3);
        assertThat(parts)
                .extracting(block -> block.stamp().channel().frequencyHz())
                .containsExactly(1100.0, 1100.0, 1100.0, 1350.0, 1350.0);
        assertThat(integrate(false, parts).sum().snapshots()).isEqualTo(3 * 19);
    }
}
