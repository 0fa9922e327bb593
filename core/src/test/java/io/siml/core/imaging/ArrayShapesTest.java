package io.siml.core.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Bench;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("io.siml.core.Bench#seeds")
class ArrayShapesTest {
    private final Bench bench;

    ArrayShapesTest(long seed) {
        bench = new Bench(seed);
    }

    @ParameterizedTest
    @CsvSource({"8,0.15,0.3", "5,0.3,0.4", "50,0.7,0.7", "6,0.1,0.2"})
    void compactArrayPutsALoneSourceInItsPlace(int sensors, double least, double most) {
        for (double elevation : new double[] {30, 67}) {
            double radius = bench.between(least, most);
            Vector3 truth = (sensors > 8 ? bench.disc(sensors, radius) : bench.ring(sensors, radius))
                    .source(bench.at(elevation), 10);
            WindowResult result = bench.image();
            Outcome.Estimate estimate = Bench.estimate(result);

            assertThat(estimate.figures().compact()).isTrue();
            assertThat(estimate.peaks().get(0).point().degreesFrom(truth)).isLessThanOrEqualTo(2);
            assertThat(estimate.sources())
                    .singleElement()
                    .satisfies(source -> Bench.assertIs(source, truth, 2, 10, 10));
            assertThat(result.warnings()).isEmpty();
        }
    }

    @Test
    void wideArrayAndANamedSieveKeepThePapersMap() {
        ZMatrixRMaj covariance = bench.disc(48, 8).covariance();
        Outcome.Estimate automatic = Bench.estimate(bench.image(covariance));
        bench.settings = bench.settings.withSieve(new Sieve.Bic());

        assertThat(automatic.figures().compact()).isFalse();
        assertThat(automatic.map().values())
                .isEqualTo(bench.image(covariance).outcome().map().values());
        assertThat(Bench.estimate(bench.ring(8, 0.2).image()).figures().compact())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"8,0.3,90", "8,0.5,37", "2,0.4,0", "24,0.45,120"})
    void lineGivesTheAngleFromItsAxisAndSaysSo(int sensors, double spacing, double azimuth) {
        Vector3 axis = Vector3.toward(azimuth, 0);
        Vector3 truth = bench.on(Layout.of(IntStream.range(0, sensors)
                        .mapToObj(i -> axis.times(spacing * i))
                        .toList()))
                .source(bench.direction(), 10);
        WindowResult result = bench.image();
        Outcome.Estimate estimate = Bench.estimate(result);

        assertThat(Bench.warnings(result)).containsExactly("ambiguous-direction");
        assertThat(estimate.peaks().get(0).point().dot(axis)).isCloseTo(truth.dot(axis), within(0.02));
        assertThat(estimate.sources()).hasSize(1);
        assertThat(estimate.sources().get(0).point().dot(axis)).isCloseTo(truth.dot(axis), within(0.02 / sensors));
        assertThat(estimate.sources().get(0).positionError()).isGreaterThan(10);
    }

    @ParameterizedTest
    @CsvSource({"0.45,false", "0.5,false", "1,true", "2.3,true"})
    void gratingLobesDrawAWarningAndNoSecondSource(double spacing, boolean ambiguous) {
        bench.on(Layout.of(IntStream.range(0, 25)
                        .mapToObj(i -> new Vector3(i % 5, Math.floorDiv(i, 5), 0).times(spacing))
                        .toList()))
                .source(bench.direction(), 10);
        WindowResult result = bench.image();

        assertThat(Bench.warnings(result)).isEqualTo(ambiguous ? List.of("ambiguous-direction") : List.of());
        assertThat(Bench.estimate(result).sources()).hasSize(1);
    }

    @Test
    void flatArrayOnASphereCannotTellAboveFromBelow() {
        bench.disc(16, 2).source(bench.direction(), 10);
        bench.settings = bench.settings.withGrid(new SphereGrid(32));

        assertThat(Bench.warnings(bench.image())).containsExactly("ambiguous-direction");
    }

    @Test
    void sensorsAtOnePlaceListNothingAndSayWhy() {
        bench.on(Layout.of(Collections.nCopies(5, new Vector3(1, 2, 3)))).source(bench.direction(), 10);
        WindowResult result = bench.image();

        assertThat(Bench.estimate(result).sources()).isEmpty();
        assertThat(result.warnings()).anyMatch(warning -> warning.message().contains("one place"));
    }

    @Test
    void noShapeGridOrSkyGivesAProblemOrANumberThatIsNotFinite() {
        for (int trial = 0; trial < 40; trial++) {
            double size = Math.pow(10, bench.between(-3, 2));
            double[] sides = DoubleStream.generate(() -> size * bench.random.nextInt(2))
                    .limit(3)
                    .toArray();
            bench.on(Layout.of(Stream.generate(() -> new Vector3(
                            sides[0] * bench.between(0, 1),
                            sides[1] * bench.between(0, 1),
                            sides[2] * bench.between(0, 1)))
                    .limit(2 + bench.random.nextInt(12))
                    .toList()));
            IntStream.range(0, bench.random.nextInt(4))
                    .forEach(k -> bench.source(bench.at(bench.between(-90, 90)), Math.pow(10, bench.between(-2, 12))));
            bench.miscalibrate(bench.random.nextInt(2) * 0.3);
            bench.snapshots = (int) Math.pow(10, bench.between(0.4, 7));
            bench.settings = bench.settings.withGrid(List.of(
                            new SkyGrid(8, 1),
                            new SkyGrid(8, 0.4, 10, 0),
                            new SphereGrid(8),
                            new PlaneGrid(8, -1, 1, -1, 1, 0))
                    .get(trial % 4));

            assertThat(bench.stream(2, window -> {}))
                    .flatMap(Outcome.Estimate::sources)
                    .allMatch(source -> Double.isFinite(source.point().dot(source.point())
                            + source.power().value()
                            + source.power().standardError()
                            + source.positionError()));
        }
    }
}
