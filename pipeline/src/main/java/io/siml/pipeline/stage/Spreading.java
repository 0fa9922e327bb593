package io.siml.pipeline.stage;

import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Channel;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.Partitioner;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Deals the channels out evenly for a stage that has no state. Each channel's results stay in order. */
public final class Spreading extends RichMapFunction<WindowResult, Tuple2<Integer, WindowResult>> {
    private static final String TABLE = "siml-storing";
    private static final int MAX_CHANNELS = 10_000;
    private static final long serialVersionUID = 1L;

    private transient Map<Channel, Integer> groups;

    private Spreading() {}

    public static DataStream<WindowResult> evenly(DataStream<WindowResult> results) {
        int groups = results.getExecutionEnvironment().getMaxParallelism();
        Partitioner<Integer> byGroup =
                (group, tasks) -> KeyGroupRangeAssignment.computeOperatorIndexForKeyGroup(groups, tasks, group);
        return results.map(new Spreading(), Types.<Tuple2<Integer, WindowResult>>TUPLE(Types.INT, results.getType()))
                .name("spread")
                .uid("spread")
                .partitionCustom(byGroup, spread -> spread.f0)
                .map(spread -> spread.f1, results.getType())
                .name("take")
                .uid("take-spread");
    }

    @Override
    public void open(OpenContext context) {
        groups = new LinkedHashMap<>(16, 0.75f, true);
    }

    @Override
    public Tuple2<Integer, WindowResult> map(WindowResult result) throws IOException {
        Integer group = groups.get(result.channel());
        if (group == null) {
            group = KeyGroups.ask(getRuntimeContext(), TABLE, result.channel(), KeyGroups.NEW);
            groups.put(result.channel(), group);
        }
        if (groups.size() > MAX_CHANNELS) {
            Channel stalest = groups.keySet().iterator().next();
            groups.remove(stalest);
            KeyGroups.ask(getRuntimeContext(), TABLE, stalest, KeyGroups.GONE);
        }
        return Tuple2.of(group, result);
    }
}
