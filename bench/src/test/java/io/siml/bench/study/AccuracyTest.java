package io.siml.bench.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.imaging.Method;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The study's claims, on fewer repeats. */
class AccuracyTest {
    private static double bestBeamformer(Sweep sweep, int snr) {
        return Stream.of(Method.MB, Method.MVDR, Method.AAR)
                .mapToDouble(method -> sweep.mse(method, snr).mean())
                .min()
                .orElseThrow();
    }

    @ParameterizedTest
    @EnumSource(Scene.class)
    void simlBeatsTheBeamformersAtLowSnrAndRefinedBeatsAll(Scene scene) {
        Sweep sweep = new Sweep(scene, List.of(-10, 0, 10, 20), 2);
        for (int snr : List.of(-10, 0, 10, 20)) {
            double refined = sweep.mse(Method.REFINED, snr).mean();
            assertThat(refined)
                    .isLessThan(sweep.mse(Method.SIML, snr).mean())
                    .isLessThan(bestBeamformer(sweep, snr) * (snr <= 10 ? 0.5 : 1));
            if (snr <= 0) {
                assertThat(sweep.mse(Method.SIML, snr).mean()).isLessThan(bestBeamformer(sweep, snr));
            }
            if (snr <= 10) {
                assertThat(sweep.noise(Method.REFINED, snr).mean()).isCloseTo(1, within(snr <= 0 ? 0.12 : 0.25));
            }
        }
    }

    @Test
    void warmStartsFollowDriftAFlareAndADeadSensor() {
        Tracking tracking = Tracking.run(200, window -> 5, true);
        assertThat(tracking.worstMapError()).isLessThan(5e-3);
        assertThat(tracking.worstSieveGap()).isLessThanOrEqualTo(2);
        assertThat(tracking.worstFloorError()).isLessThan(0.03);
        assertThat(tracking.warm()).isBetween(180, 198);
    }

    @ParameterizedTest
    @CsvSource({"5,-10", "1,0", "0.5,10"})
    void smlComesCloseToTheCramerRaoBound(double separationBeams, double snr) {
        DirectionBound pair = new DirectionBound(separationBeams, snr);
        assertThat(pair.error(50) / pair.bound(true)).isBetween(0.75, 1.5);
    }

    @ParameterizedTest
    @CsvSource({"station,0", "galaxy,-10", "galaxy,20", "compact ring,10"})
    void closePairIsListedAtTheBoundWithHonestErrors(String array, double snr) {
        SourceErrors errors =
                SourceErrors.of(new DirectionBound(SourceStudy.arrays().get(array), 0.6, snr), 200);

        assertThat(errors.listed()).isGreaterThanOrEqualTo(0.97);
        assertThat(errors.overBound()).isBetween(0.8, 1.3);
        assertThat(errors.placeOverStated()).isBetween(0.77, 1.3);
        assertThat(errors.powerOverStated()).isBetween(0.77, 1.3);
    }
}
