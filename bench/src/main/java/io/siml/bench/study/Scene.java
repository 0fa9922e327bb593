package io.siml.bench.study;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.MapOperator;
import io.siml.core.map.SkyGrid;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Sensors scattered over a disc under a known sky of total power 1, at a wavelength of 1 m. The first two are those of
 * bench/reference/scenes.py, with other random numbers.
 */
public enum Scene {
    PAPER(300, 20, 0, 0.3, Scene::blobsAndRing),
    STATION(96, 7, 0.05, 1, Scene::blobsAndRing),
    /** A curved band across the sky with two knots, on uneven ground. */
    GALAXY(
            64,
            5,
            0.5,
            1,
            (x, y) -> bell(y - 0.5 * x * x + 0.2, 0.07) * bell(x, 0.5)
                    + 3 * bell(x - 0.3, y - 0.5, 0.04)
                    + 2 * bell(x + 0.5, y + 0.4, 0.04)),
    /** Twelve compact sources on a spiral, over a range of 10 dB. */
    CLUSTER(
            128,
            12,
            0,
            0.5,
            (x, y) -> IntStream.range(0, 12)
                    .mapToDouble(k -> Math.pow(10, -k / 11.0)
                            * bell(
                                    x - (0.15 + 0.055 * k) * Math.cos(2.4 * k),
                                    y - (0.15 + 0.055 * k) * Math.sin(2.4 * k),
                                    0.035))
                    .sum());

    public static final int SNAPSHOTS = 2000;

    public final double extent;
    private final int sensors;
    private final double radius;
    private final double height;

    @SuppressWarnings("ImmutableEnumChecker") // pure functions
    private final DoubleBinaryOperator field;

    Scene(int sensors, double radius, double height, double extent, DoubleBinaryOperator field) {
        this.sensors = sensors;
        this.radius = radius;
        this.height = height;
        this.extent = extent;
        this.field = field;
    }

    String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Layout layout(SplittableRandom random) {
        return layout(sensors, random);
    }

    /** The same disc with another number of sensors. */
    public Layout layout(int count, SplittableRandom random) {
        return Layout.of(Stream.generate(() -> Vector3.toward(random.nextDouble(360), 0)
                        .times(radius * Math.sqrt(random.nextDouble()))
                        .plus(new Vector3(0, 0, height * random.nextDouble(-1, 1))))
                .limit(count)
                .toList());
    }

    /** At the grid's points. */
    double[] truth(Grid grid) {
        double[] powers = grid.points().stream()
                .mapToDouble(r -> field.applyAsDouble(r.east() / extent, r.north() / extent))
                .toArray();
        double total = Arrays.stream(powers).sum();
        return Arrays.stream(powers).map(power -> power / total).toArray();
    }

    /** The sky's covariance, from a grid that is no map's, so that no estimator is flattered. */
    public ZMatrixRMaj skyCovariance(Layout layout) {
        SkyGrid fine = new SkyGrid(150, extent);
        return MapOperator.plan(new Manifold(layout.positions(), 1), fine, false, 0, LinearAlgebra.fastest())
                .covarianceOf(truth(fine));
    }

    private static double blobsAndRing(double x, double y) {
        return bell(x + 0.4, y - 0.3, 0.12)
                + 0.7 * bell(x - 0.45, y - 0.4, 0.07)
                + 0.8 * bell(Math.hypot(x - 0.15, y + 0.35) - 0.28, 0.05);
    }

    private static double bell(double x, double y, double width) {
        return bell(Math.hypot(x, y), width);
    }

    private static double bell(double distance, double width) {
        return Math.exp(-distance * distance / (2 * width * width));
    }

    /** A compact array: 8 sensors on a ring of half a wavelength across. */
    public static Layout ring() {
        return Layout.of(IntStream.range(0, 8)
                .mapToObj(i -> Vector3.toward(45.0 * i, 0).times(0.25))
                .toList());
    }
}
