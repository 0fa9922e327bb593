package io.siml.pipeline.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.Scenes;
import io.siml.core.array.CalibrationTag;
import io.siml.core.array.SensorArray;
import io.siml.core.frontend.Calibrated;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.observation.Observation;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

class IntegrationTest {
    private static final long MILLI = 1_000_000;

    /** Lets each record close every window that ends at or before its start. */
    private static final class NoLateness implements WatermarkGenerator<Observation> {
        @Override
        public void onEvent(Observation event, long timestamp, WatermarkOutput output) {
            output.emitWatermark(
                    new Watermark(Windows.watermarkFor(event.stamp().timeNanos())));
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {}
    }

    private static List<String> run(Windows windows, long... startsMillis) throws Exception {
        Configuration configuration = new Configuration()
                .set(PipelineOptions.GENERIC_TYPES, false)
                .set(RestOptions.BIND_ADDRESS, "127.0.0.1");
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(1, configuration);
        List<Observation> blocks = Arrays.stream(startsMillis)
                .<Observation>mapToObj(
                        start -> Scenes.block(Scenes.gaussian(10, 2, 1, new Random(1)), start * MILLI, 100))
                .toList();
        // Without the branch for time samples, whose watermark would race with the stragglers.
        Summing summing = new Summing(
                windows,
                Map.of("array", new ArraySetup(SensorArray.radio(Scenes.disc(2, 1, 0, 1)), ImagingSettings.defaults())),
                CalibrationUpdates.NONE,
                Window.ALL,
                new Premises(Map.of()));
        DataStream<Calibrated> input = env.fromData(blocks, StreamTypes.OBSERVATION)
                .assignTimestampsAndWatermarks(WatermarkStrategy.forGenerator(context -> new NoLateness()))
                .map(block -> new Calibrated(block, new CalibrationTag("none", List.of())), StreamTypes.CALIBRATED);
        SingleOutputStreamOperator<WindowCovariance> covariances =
                Integration.merge(Integration.sum(input, "sum", summing), summing);
        return covariances
                .map(window -> window.window().startNanos() / MILLI + ": "
                        + window.sum().count())
                .union(covariances.getSideOutput(WindowMerger.LATE).map(late -> "late: " + late.count()))
                .executeAndCollect(100);
    }

    @Test
    void windowFiresOnceAndLaterDataIsSetAside() throws Exception {
        assertThat(run(Windows.tumbling(Duration.ofSeconds(1)), 0, 970, 2000, 500, 2500))
                .containsExactlyInAnyOrder("0: 13", "1000: 7", "2000: 20", "late: 10");
    }

    @Test
    void overlappingWindowsSharePanesAndTakeStragglersWhileOpen() throws Exception {
        assertThat(run(Windows.sliding(Duration.ofSeconds(1), Duration.ofMillis(400)), 0, 1000, 500, 5000))
                .containsExactlyInAnyOrder(
                        "-800: 10", "-400: 10", "0: 10", "400: 20", "800: 10", "4400: 10", "4800: 10");
    }
}
