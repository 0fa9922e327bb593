package io.siml.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.source.Source;
import io.siml.core.window.Integrator;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/** Draws arrays, directions and covariances at a wavelength of 1 m, and images them at the defaults. */
public final class Bench {
    public final Random random;
    public Layout layout = Scenes.disc(2, 1, 0, 1);
    public ImagingSettings settings = ImagingSettings.defaults();
    public int snapshots = 4000;
    public double[] noises = {};
    public final List<ZMatrixRMaj> signals = new ArrayList<>();

    public Bench(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /** A new array, with a noise of 1 and an empty sky. */
    public Bench on(Layout sensors) {
        layout = sensors;
        noises = DoubleStream.generate(() -> 1).limit(sensors.size()).toArray();
        signals.clear();
        return this;
    }

    public Bench disc(int sensors, double radius) {
        return on(Scenes.disc(sensors, radius, 0, random.nextLong()));
    }

    public Bench ring(int sensors, double radius) {
        return on(Layout.of(IntStream.range(0, sensors)
                .mapToObj(i -> Vector3.toward(360.0 * i / sensors, 0).times(radius))
                .toList()));
    }

    public double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    public Vector3 at(double elevation) {
        return Vector3.toward(between(0, 360), elevation);
    }

    public Vector3 direction() {
        return at(between(35, 60));
    }

    public Vector3 source(Vector3 direction, double power) {
        signals.add(Matrices.scaled(Scenes.steering(layout, direction), Math.sqrt(power)));
        return direction;
    }

    /** With the given mean power at the sensors. */
    public Vector3 nearSource(Vector3 point, double power, boolean falling) {
        ZMatrixRMaj column = new ZMatrixRMaj(layout.size(), 1);
        for (int i = 0; i < layout.size(); i++) {
            double range = point.distanceTo(layout.positions().get(i));
            double size = falling ? 1 / range : 1;
            column.set(i, 0, size * Math.cos(2 * Math.PI * range), -size * Math.sin(2 * Math.PI * range));
        }
        signals.add(Matrices.scaled(column, Math.sqrt(power * layout.size()) / Matrices.norm(column.data)));
        return point;
    }

    /** Gives each sensor a complex error of this relative size, for the sources so far. */
    public void miscalibrate(double error) {
        ZMatrixRMaj gains = Scenes.gaussian(layout.size(), 1, error * error, random);
        for (ZMatrixRMaj signal : signals) {
            for (int i = 0; i < layout.size(); i++) {
                Complex_F64 value = new Complex_F64(signal.getReal(i, 0), signal.getImag(i, 0))
                        .times(new Complex_F64(1 + gains.getReal(i, 0), gains.getImag(i, 0)));
                signal.set(i, 0, value.real, value.imaginary);
            }
        }
    }

    /** A sample covariance. Many snapshots are drawn at once, by Bartlett's decomposition. */
    public ZMatrixRMaj covariance() {
        int sensors = layout.size();
        int inputs = sensors + signals.size();
        ZMatrixRMaj mixing = new ZMatrixRMaj(sensors, inputs);
        for (int i = 0; i < sensors; i++) {
            mixing.setReal(i, i, Math.sqrt(noises[i]));
            for (int k = 0; k < signals.size(); k++) {
                mixing.set(
                        i,
                        sensors + k,
                        signals.get(k).getReal(i, 0),
                        signals.get(k).getImag(i, 0));
            }
        }
        boolean many = snapshots > inputs + 200;
        ZMatrixRMaj draws = Scenes.gaussian(inputs, many ? inputs : snapshots, 1, random);
        for (int i = 0; many && i < inputs; i++) {
            Arrays.fill(draws.data, 2 * (i * inputs + i), 2 * (i + 1) * inputs, 0);
            double shape = snapshots - i;
            draws.setReal(
                    i,
                    i,
                    Math.sqrt(shape * Math.pow(1 - 1 / (9 * shape) + random.nextGaussian() / Math.sqrt(9 * shape), 3)));
        }
        ZMatrixRMaj mixed = LinearAlgebra.fastest().multiply(mixing, draws);
        return Matrices.hermitianPart(
                Matrices.scaled(LinearAlgebra.fastest().multiply(mixed, Matrices.adjoint(mixed)), 1.0 / snapshots));
    }

    public WindowCovariance window(ZMatrixRMaj... covariances) {
        List<WindowCovariance> windows = new ArrayList<>();
        Integrator integrator = Integrator.whole(LinearAlgebra.fastest(), windows::add);
        Arrays.stream(covariances)
                .forEach(each ->
                        integrator.add(CovarianceBlock.asFound(new Stamp(Scenes.CHANNEL, "", 0, 0), snapshots, each)));
        integrator.finish();
        return windows.get(0);
    }

    public WindowResult image(ZMatrixRMaj... covariances) {
        return new Imager(SensorArray.radio(layout), settings)
                .image(window(covariances))
                .get(0);
    }

    public WindowResult image() {
        return image(covariance());
    }

    /** Successive windows, each warm-started, after the sky has had its chance to change. */
    public List<Outcome.Estimate> stream(int windows, IntConsumer change) {
        Imager imager = new Imager(SensorArray.radio(layout), settings);
        List<Outcome.Estimate> estimates = new ArrayList<>();
        ChannelMemory memory = ChannelMemory.EMPTY;
        for (int window = 0; window < windows; window++) {
            change.accept(window);
            Imager.Step step = imager.image(window(covariance()), memory);
            memory = step.memory();
            estimates.add(estimate(step.results().get(0)));
        }
        return estimates;
    }

    public static Outcome.Estimate estimate(WindowResult result) {
        assertThat(result.problem()).isEmpty();
        return result.estimate().orElseThrow();
    }

    public static List<String> warnings(WindowResult result) {
        return result.warnings().stream().map(warning -> warning.kind().id()).toList();
    }

    public static void assertIs(Source source, Vector3 truth, double degrees, double power, double percent) {
        assertThat(source.point().degreesFrom(truth)).as("degrees off").isLessThanOrEqualTo(degrees);
        assertThat(source.power().value()).as("power").isCloseTo(power, withinPercentage(percent));
    }

    /** The seeds of a property test. -Dseeds=N tries more. */
    public static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("seeds", 3));
    }
}
