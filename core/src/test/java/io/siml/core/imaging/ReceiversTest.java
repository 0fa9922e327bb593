package io.siml.core.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.siml.core.Bench;
import io.siml.core.Scenes;
import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("io.siml.core.Bench#seeds")
class ReceiversTest {
    private final Bench bench;

    ReceiversTest(long seed) {
        bench = new Bench(seed);
    }

    @ParameterizedTest
    @CsvSource({"64,100,4000,12", "64,1e5,4000,12", "64,0,4000,12", "8,100,4000,15", "64,100,1000000,3", "64,100,80,70"
    })
    void eachSensorHasItsOwnFloorAndTheArrayTheirMedian(int sensors, double power, int snapshots, double percent) {
        bench.disc(sensors, 6).source(bench.direction(), power);
        bench.snapshots = snapshots;
        Arrays.setAll(bench.noises, i -> Math.pow(10, 1 + 0.3 * bench.random.nextGaussian()));

        assertThat(bench.stream(3, window -> {})).allSatisfy(estimate -> {
            assertThat(estimate.noiseFloor())
                    .isCloseTo(Extremes.middleOfFinite(bench.noises), withinPercentage(Math.max(10, percent / 3)));
            assertThat(estimate.noiseFloor()).isEqualTo(Extremes.middleOfFinite(estimate.sensorFloor()));
            IntStream.range(0, sensors)
                    .filter(i -> bench.noises[i] < 100)
                    .forEach(i -> assertThat(estimate.sensorFloor()[i])
                            .isCloseTo(bench.noises[i], withinPercentage(percent)));
        });
    }

    @Test
    void floorFollowsAReceiverThatChanges() {
        bench.disc(32, 4).source(bench.direction(), 10);
        bench.noises[1] = 2;

        assertThat(bench.stream(4, window -> bench.noises[0] = window < 3 ? 1 : 4)
                        .get(3)
                        .sensorFloor()[0])
                .isCloseTo(4, withinPercentage(8));
    }

    @ParameterizedTest
    @CsvSource({"8,316,10,4000", "8,316,0,4000", "8,100,3000,4000", "64,50,1,4000", "4,316,10,4000", "64,316,10,40"})
    void hissingSensorIsFlagged(int sensors, double noise, double power, int snapshots) {
        Vector3 truth = (sensors == 4 ? bench.ring(4, 0.3) : bench.disc(sensors, 2)).source(bench.direction(), power);
        bench.noises[0] = noise;
        bench.snapshots = snapshots;
        WindowResult result = bench.image();

        assertThat(result.health().flags()).isEqualTo(Map.of(0, SensorHealth.Reason.NOISY));
        assertThat(Bench.estimate(result).sensorFloor()[0]).isNaN();
        assertThat(Bench.estimate(result).sources())
                .hasSize(power > 0 ? 1 : 0)
                .allMatch(source -> source.point().degreesFrom(truth) <= 2);
    }

    @Test
    void sensorWithAHighGainDoesNotHiss() {
        bench.disc(16, 2).source(bench.direction(), 3);
        bench.noises[0] = 100;
        ZMatrixRMaj signal = bench.signals.get(0);
        signal.set(0, 0, 10 * signal.getReal(0, 0), 10 * signal.getImag(0, 0));

        assertThat(bench.image().flagged()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"48,1", "8,1", "48,100", "48,0.3"})
    void sensorThatHearsNothingIsFlaggedThoughItsPowerIsNormal(int sensors, double power) {
        bench.disc(sensors, 3).source(bench.direction(), power);
        bench.signals.get(0).set(3, 0, 0, 0);
        bench.noises[3] = 1 + power;

        assertThat(bench.image().health().flags()).isEqualTo(Map.of(3, SensorHealth.Reason.DEAF));
    }

    @Test
    void outlyingSensorUnderADiffuseSkyIsSound() {
        List<Vector3> positions = new ArrayList<>(Scenes.disc(24, 1, 0, 1).positions());
        positions.add(new Vector3(60, 0, 0));
        bench.on(Layout.of(positions));
        IntStream.range(0, 600).forEach(k -> bench.source(bench.at(bench.between(75, 90)), 0.01));

        assertThat(bench.image().flagged()).isEmpty();
    }

    private void punch(ZMatrixRMaj covariance, double share, boolean diagonal, double value) {
        for (int i = 0; i < covariance.numRows; i++) {
            for (int j = 0; j <= i; j++) {
                if (i == j ? diagonal : bench.random.nextDouble() < share) {
                    covariance.set(i, j, value, 0);
                    covariance.set(j, i, value, 0);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "48,0,true,0,2",
        "48,0,true,NaN,1e4",
        "48,0.2,false,0,2",
        "48,0.2,false,NaN,2",
        "48,0.2,false,0,1e4",
        "48,0.4,true,0,2",
        "12,0.1,false,0,2",
        "8,0,true,0,2"
    })
    void holesAreFilledAndCostNoSensor(int sensors, double share, boolean diagonal, double value, double power) {
        Vector3 truth = bench.disc(sensors, sensors / 8.0).source(Vector3.toward(30, 45), power);
        bench.source(Vector3.toward(190, 55), 0.5);
        ZMatrixRMaj covariance = bench.covariance();
        punch(covariance, share, diagonal, value);
        WindowResult result = bench.image(covariance);
        Outcome.Estimate estimate = Bench.estimate(result);

        assertThat(result.sensors()).isEqualTo(sensors);
        assertThat(estimate.sources()).hasSize(2);
        Bench.assertIs(estimate.sources().get(0), truth, 24.0 / sensors, power, 10);
        assertThat(Bench.warnings(result).contains("no-autocorrelations"))
                .isEqualTo(diagonal)
                .isEqualTo(Double.isNaN(estimate.noiseFloor()));
        assertThat(Bench.warnings(result).contains("missing-baselines")).isEqualTo(share > 0);
    }

    @Test
    void baselineThatOneRecordLacksIsTakenFromTheOthers() {
        bench.disc(16, 2).source(bench.direction(), 2);
        ZMatrixRMaj whole = bench.covariance();
        ZMatrixRMaj holed = whole.copy();
        punch(holed, 0.3, false, 0);

        assertThat(Scenes.matrixError(bench.window(whole, holed).sum().mean(), whole))
                .isLessThan(1e-12);
    }

    @Test
    void deadSensorIsFlaggedWithoutADiagonalToo() {
        bench.disc(16, 2).source(bench.direction(), 2);
        bench.signals.get(0).set(5, 0, 0, 0);
        bench.noises[5] = 0;
        ZMatrixRMaj covariance = bench.covariance();
        punch(covariance, 0, true, 0);

        assertThat(bench.image(covariance).health().flags()).isEqualTo(Map.of(5, SensorHealth.Reason.DEAD));
    }

    @Test
    void lostImaginaryPartsDrawAWarning() {
        bench.disc(48, 6).source(bench.direction(), 2);
        ZMatrixRMaj covariance = bench.covariance();
        assertThat(bench.image(covariance).warnings()).isEmpty();

        IntStream.range(0, 48 * 48).forEach(at -> covariance.data[2 * at + 1] = 0);
        assertThat(Bench.warnings(bench.image(covariance))).containsExactly("real-valued");
    }

    @Test
    void matrixThatIsNoCovarianceSaysWhy() {
        bench.disc(16, 2).source(bench.direction(), 2);
        ZMatrixRMaj covariance = bench.covariance();
        assertThat(bench.image(Matrices.shifted(covariance, -2)).problem().orElseThrow())
                .contains("positive");
        assertThat(bench.image(Matrices.scaled(covariance, -1)).problem().orElseThrow())
                .contains("positive");

        covariance.set(3, 1, 0, 0);
        assertThat(bench.image(covariance).problem().orElseThrow()).contains("not Hermitian");
    }

    @Test
    void brightExtendedSkyDoesNotPassForUnequalNoises() {
        bench.disc(48, 4);
        for (int k = 0; k < 150; k++) {
            bench.source(Vector3.toward(bench.between(20, 110), bench.between(35, 70)), 0.7);
        }
        assertThat(Bench.estimate(bench.image(bench.covariance())).noiseFloor()).isBetween(0.85, 1.5);
    }
}
