package io.siml.pipeline.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.Scenes;
import io.siml.core.observation.Channel;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutingTest {
    private static final int GROUPS = 128;

    private static IntSummaryStatistics loads(List<Integer> groups, int tasks) {
        int[] loads = new int[tasks];
        groups.forEach(group -> loads[KeyGroupRangeAssignment.computeOperatorIndexForKeyGroup(GROUPS, tasks, group)]++);
        return Arrays.stream(loads).summaryStatistics();
    }

    @ParameterizedTest
    @CsvSource({"8,8", "200,4", "200,7", "32,3", "300,128", "5,1"})
    void eachArrayIsBalancedToWithinOneAndSoAreAll(int channels, int tasks) {
        KeyGroups dealer = new KeyGroups(tasks, GROUPS);
        Map<String, Map<String, Integer>> table = dealer.createAccumulator();
        List<Integer> all = new ArrayList<>();
        for (String array : List.of("a", "b")) {
            List<Integer> own = IntStream.rangeClosed(1, channels)
                    .mapToObj(k -> dealer.getResult(
                            dealer.add(KeyGroups.request(new Channel(array, k), KeyGroups.NEW), table)))
                    .toList();
            all.addAll(own);
            assertThat(loads(own, tasks).getMax() - loads(own, tasks).getMin()).isLessThanOrEqualTo(1);
            if (Integer.bitCount(tasks) == 1 && tasks < GROUPS) {
                assertThat(loads(own, 2 * tasks).getMax()
                                - loads(own, 2 * tasks).getMin())
                        .isLessThanOrEqualTo(1);
            }
        }
        assertThat(loads(all, tasks).getMax() - loads(all, tasks).getMin()).isLessThanOrEqualTo(1);
    }

    @Test
    void restoredChannelCountsAndOneThatIsGoneMakesRoom() {
        KeyGroups dealer = new KeyGroups(2, GROUPS);
        Map<String, Map<String, Integer>> table = dealer.createAccumulator();
        dealer.add(KeyGroups.request(new Channel("a", 1), 3), table);
        assertThat(dealer.getResult(dealer.add(KeyGroups.request(new Channel("a", 2), KeyGroups.NEW), table)))
                .isEqualTo(64);
        dealer.add(KeyGroups.request(new Channel("a", 2), KeyGroups.GONE), table);
        assertThat(dealer.getResult(dealer.add(KeyGroups.request(new Channel("a", 3), KeyGroups.NEW), table)))
                .isEqualTo(64);
    }

    @Test
    void eightSubbandsGoToEightTasksOfFlinkAndStayThere() throws Exception {
        WindowCovariance any = Scenes.window(Scenes.gaussian(4, 2, 1, new Random(1)));
        List<WindowCovariance> windows = IntStream.range(0, 24)
                .mapToObj(k ->
                        new WindowCovariance(new Channel("array", (300 + k % 8) * 195_312.5), any.window(), any.sum()))
                .toList();
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(
                8,
                new Configuration()
                        .set(RestOptions.BIND_ADDRESS, "127.0.0.1")
                        .set(JobManagerOptions.BIND_HOST, "127.0.0.1"));
        env.setMaxParallelism(GROUPS);
        DataStream<WindowCovariance> merged = env.fromData(windows, StreamTypes.WINDOW_COVARIANCE)
                .keyBy(window -> window.channel().key(), Types.STRING)
                .map(window -> window, StreamTypes.WINDOW_COVARIANCE);
        List<Tuple2<Integer, Double>> places = Routing.of(merged, Windows.tumbling(Duration.ofSeconds(1)))
                .map(new Place())
                .executeAndCollect(100);
        assertThat(places).hasSize(24);
        assertThat(Set.copyOf(places)).hasSize(8).extracting(place -> place.f0).doesNotHaveDuplicates();
    }

    private static final class Place
            extends RichMapFunction<Tuple2<String, WindowCovariance>, Tuple2<Integer, Double>> {
        @Override
        public Tuple2<Integer, Double> map(Tuple2<String, WindowCovariance> routed) {
            return Tuple2.of(
                    getRuntimeContext().getTaskInfo().getIndexOfThisSubtask(),
                    routed.f1.channel().frequencyHz());
        }
    }
}
