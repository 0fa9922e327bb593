package io.siml.pipeline.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.Scenes;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.map.SkyGrid;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

class ImagingTest {
    @Test
    void backlogThatOutlastsAChannelsExpiryIsImagedWholeAndInOrder() throws Exception {
        Windows windows = Windows.tumbling(Duration.ofMinutes(10));
        WindowCovariance any = Scenes.window(Scenes.gaussian(40, 4, 1, new Random(1)));
        List<WindowCovariance> backlog = LongStream.rangeClosed(1, 3 * windows.liveNanos() / windows.slideNanos())
                .mapToObj(
                        k -> new WindowCovariance(any.channel(), windows.endingAt(k * windows.slideNanos()), any.sum()))
                .toList();
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(
                1,
                new Configuration()
                        .set(RestOptions.BIND_ADDRESS, "127.0.0.1")
                        .set(JobManagerOptions.BIND_HOST, "127.0.0.1"));
        ArraySetup setup = new ArraySetup(
                SensorArray.radio(Scenes.disc(4, 1, 0, 1)),
                ImagingSettings.defaults().withGrid(new SkyGrid(8, 1)));
        // The one watermark comes after all of them.
        List<Long> ends = Imaging.of(
                        env.fromData(backlog, StreamTypes.WINDOW_COVARIANCE), Map.of("array", setup), windows)
                .results()
                .map(result -> result.window().endNanos())
                .executeAndCollect(1000);
        assertThat(ends)
                .isEqualTo(backlog.stream()
                        .map(window -> window.window().endNanos())
                        .toList());
    }
}
