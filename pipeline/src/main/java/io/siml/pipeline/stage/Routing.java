package io.siml.pipeline.stage;

import io.siml.core.observation.Channel;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Gives each channel the key under which it is imaged, so that all tasks have the same work. That key is state under
 * the channel's own, so it stays with what the imager remembers through any restore.
 */
final class Routing extends KeyedProcessFunction<String, WindowCovariance, Tuple2<String, WindowCovariance>> {
    private static final String TABLE = "siml-imaging";
    private static final long serialVersionUID = 1L;

    private final Windows windows;
    private transient ValueState<String> route;
    private transient Expiry expiry;

    /** Those that the JobMaster has heard of since this task began, by their own keys. */
    private transient Map<String, Channel> told;

    private Routing(Windows windows) {
        this.windows = windows;
    }

    /** The windows must come straight from the task that has merged them. */
    static KeyedStream<Tuple2<String, WindowCovariance>, String> of(
            DataStream<WindowCovariance> merged, Windows windows) {
        return DataStreamUtils.reinterpretAsKeyedStream(
                        merged, window -> window.channel().key(), Types.STRING)
                .process(
                        new Routing(windows),
                        Types.<Tuple2<String, WindowCovariance>>TUPLE(Types.STRING, StreamTypes.WINDOW_COVARIANCE))
                .name("route")
                .uid("route")
                .keyBy(routed -> routed.f0, Types.STRING);
    }

    @Override
    public void open(OpenContext context) {
        route = getRuntimeContext().getState(new ValueStateDescriptor<>("route", Types.STRING));
        expiry = new Expiry(getRuntimeContext(), windows);
        told = new HashMap<>();
    }

    @Override
    public void processElement(
            WindowCovariance window, Context context, Collector<Tuple2<String, WindowCovariance>> out)
            throws IOException {
        Channel channel = window.channel();
        int groups = getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks();
        boolean untold = told.put(context.getCurrentKey(), channel) == null;
        if (route.value() == null) {
            route.update(KeyGroups.keyIn(
                    KeyGroups.ask(getRuntimeContext(), TABLE, channel, KeyGroups.NEW), groups, channel));
        } else if (untold) {
            KeyGroups.ask(
                    getRuntimeContext(),
                    TABLE,
                    channel,
                    KeyGroupRangeAssignment.assignToKeyGroup(route.value(), groups));
        }
        expiry.postpone(window.window(), context.timerService());
        out.collect(Tuple2.of(route.value(), window));
    }

    @Override
    public void onTimer(long watermark, OnTimerContext context, Collector<Tuple2<String, WindowCovariance>> out)
            throws IOException {
        if (expiry.isDue(context.timerService())) {
            route.clear();
            Channel channel = told.remove(context.getCurrentKey());
            if (channel != null) {
                KeyGroups.ask(getRuntimeContext(), TABLE, channel, KeyGroups.GONE);
            }
        }
    }
}
