package io.siml.core;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.Times;
import io.siml.core.sky.NamedSource;
import io.siml.core.sky.Site;
import io.siml.core.sky.SkyFrame;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.jastronomy.jsofa.JSOFA;

/**
 * A seeded station at 60 MHz under a turning sky, with the Galaxy, twinkling sources and drifting gains. Powers are in
 * units of Cas A's at the zenith, which is about 1% of an antenna's.
 */
public final class Observatory {
    public static final Site SITE = new Site(52.9, 6.9, 50);
    public static final long SNAPSHOTS = 195_312;
    public static final long SECOND = 1_000_000_000;

    /** Cas A and Cyg A are high then, and the Sun is down. */
    public static final long START = Times.nanos(Instant.parse("2025-10-01T21:00:00Z"));

    private static final int BRIGHT = 4;

    public final Layout layout;
    public final Channel channel;

    /** By sensor, as real and imaginary parts. */
    public final double[] gains;

    public final double[] noise;

    private final Manifold manifold;
    private final Random random;
    private final List<NamedSource> sky = new ArrayList<>(NamedSource.BRIGHT.subList(0, BRIGHT));
    private final double[] ionosphere;

    public Observatory(int sensors, boolean calibrated, long seed) {
        this(sensors, 60e6, calibrated, seed);
    }

    /** One seed gives one array and sky at any frequency, with noise of its own. */
    public Observatory(int sensors, double frequencyHz, boolean calibrated, long seed) {
        Random fixed = new Random(seed);
        layout = Scenes.disc(sensors, 40, 0.2, seed);
        channel = new Channel("array", frequencyHz);
        manifold = new Manifold(layout.positions(), SensorArray.SPEED_OF_LIGHT / frequencyHz);
        random = new Random(31 * seed + Double.hashCode(frequencyHz));
        noise = fixed.doubles(sensors, 60, 80).toArray();
        ionosphere =
                DoubleStream.generate(random::nextGaussian).limit(4 * BRIGHT).toArray();
        gains = new double[2 * sensors];
        for (int i = 0; i < sensors; i++) {
            gains[2 * i] = 1;
            turn(i, calibrated ? 1 : random.nextDouble(0.8, 1.2), calibrated ? 0 : random.nextDouble(2 * Math.PI));
        }
        for (int k = 0; k < 1200; k++) {
            JSOFA.SphericalCoordinate place =
                    JSOFA.jauG2icrs(1.3 * fixed.nextGaussian(), Math.toRadians(6) * fixed.nextGaussian());
            sky.add(new NamedSource("Galaxy", Math.toDegrees(place.alpha), Math.toDegrees(place.delta))
                    .withPower(0.012));
        }
        for (int k = 0; k < 300; k++) {
            sky.add(new NamedSource("faint", fixed.nextDouble(360), Math.toDegrees(Math.asin(fixed.nextDouble(-1, 1))))
                    .withPower(Math.min(0.05, 0.004 * Math.pow(fixed.nextDouble(), -1 / 1.5))));
        }
    }

    public void turn(int sensor, double amplitude, double radians) {
        Complex_F64 gain = new Complex_F64(gains[2 * sensor], gains[2 * sensor + 1])
                .times(new Complex_F64(amplitude * Math.cos(radians), amplitude * Math.sin(radians)));
        gains[2 * sensor] = gain.real;
        gains[2 * sensor + 1] = gain.imaginary;
    }

    public static Window windowAt(int second) {
        return new Window(START + second * SECOND, START + (second + 1) * SECOND);
    }

    /** A second's sample covariance, with further sources. Each call moves the ionosphere and the gains on. */
    public ZMatrixRMaj covariance(int second, long snapshots, Scenes.Source... further) {
        double memory = Math.exp(-1 / 20.0);
        Arrays.setAll(ionosphere, k -> memory * ionosphere[k] + Math.sqrt(1 - memory * memory) * random.nextGaussian());
        for (int i = 0; i < noise.length; i++) {
            turn(i, 1 + 2.6e-4 * random.nextGaussian(), 8.7e-4 * random.nextGaussian());
        }
        List<Scenes.Source> up = new ArrayList<>(List.of(further));
        SkyFrame frame = new SkyFrame(SITE, windowAt(second));
        for (int q = 0; q < sky.size(); q++) {
            Vector3 toward = frame.toLocal(sky.get(q).ra(), sky.get(q).dec());
            double power = sky.get(q).power() * toward.up();
            if (q < BRIGHT) {
                power *= 1 + 0.05 * ionosphere[4 * q];
                toward = toward.plus(new Vector3(ionosphere[4 * q + 1], ionosphere[4 * q + 2], ionosphere[4 * q + 3])
                        .times(Math.toRadians(2 / 60.0)));
            }
            if (power > 0) {
                up.add(new Scenes.Source(toward, power));
            }
        }
        ZMatrixRMaj beams =
                manifold.steering(up.stream().map(Scenes.Source::direction).toList());
        double[] amplitudes =
                up.stream().mapToDouble(source -> Math.sqrt(source.power())).toArray();
        Arrays.setAll(beams.data, at -> beams.data[at] * amplitudes[at / 2 / noise.length]);
        ZMatrixRMaj truth = new ZMatrixRMaj(noise.length, noise.length);
        LinearAlgebra.fastest().addOuterProducts(beams, truth);
        IntStream.range(0, noise.length).forEach(i -> truth.set(i, i, truth.getReal(i, i) + noise[i], 0));
        return withGains(drawn(truth, snapshots, random), gains);
    }

    public CovarianceBlock block(int second, Scenes.Source... further) {
        return new CovarianceBlock(
                new Stamp(channel, "", windowAt(second).startNanos(), SNAPSHOTS),
                SNAPSHOTS,
                covariance(second, SNAPSHOTS, further));
    }

    public WindowCovariance window(int second, Scenes.Source... further) {
        return window(second, SNAPSHOTS, covariance(second, SNAPSHOTS, further));
    }

    public WindowCovariance window(int second, long snapshots, ZMatrixRMaj mean) {
        return new WindowCovariance(
                channel,
                windowAt(second),
                new CovarianceSum(
                        Matrices.scaled(mean, (double) snapshots), snapshots, 0, Map.of("", (double) SNAPSHOTS)));
    }

    /** The sample covariance of many more snapshots than sensors, by Bartlett's decomposition. */
    public static ZMatrixRMaj drawn(ZMatrixRMaj truth, long snapshots, Random random) {
        int size = truth.numRows;
        ZMatrixRMaj factor = Scenes.gaussian(size, size, 1, random);
        for (int i = 0; i < size; i++) {
            // Wilson and Hilferty's form of the gamma distribution.
            double shape = (double) snapshots - i;
            Arrays.fill(factor.data, 2 * i * size, 2 * i * (size + 1), 0);
            factor.set(
                    i,
                    i,
                    Math.sqrt(shape * Math.pow(1 - 1 / (9 * shape) + random.nextGaussian() / Math.sqrt(9 * shape), 3)),
                    0);
        }
        LinearAlgebra algebra = LinearAlgebra.fastest();
        return Matrices.hermitianPart(
                Matrices.scaled(algebra.gramOfProduct(factor, algebra.choleskyOfLeadingBlock(truth)), 1.0 / snapshots));
    }

    /** Each entry times g_i conj(g_j). */
    public static ZMatrixRMaj withGains(ZMatrixRMaj matrix, double[] gains) {
        return Matrices.turn(matrix.copy(), gains);
    }
}
