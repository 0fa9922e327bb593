package io.siml.pipeline.stage;

import static java.util.Objects.requireNonNull;

import io.siml.core.Stopwatch;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.ArrayReport;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Turns each window into results, with the class that images files too. A channel's memory is keyed state. */
public final class Imaging extends KeyedProcessFunction<String, Tuple2<String, WindowCovariance>, WindowResult> {
    /** The name of Flink's accumulator that counts them. It does not exist before the first. */
    public static final String WINDOWS = "windows";

    private static final OutputTag<ArrayReport> CHANGES = new OutputTag<>("changes", StreamTypes.ARRAY_REPORT);
    private static final long serialVersionUID = 1L;

    /** The results, and what the detector has found in each channel. */
    public record Imaged(DataStream<WindowResult> results, DataStream<ArrayReport> changes) {}

    private final Map<String, ArraySetup> arrays;
    private final Windows windows;
    private transient Map<String, Imager> imagers;
    private transient ValueState<ChannelMemory> memory;
    private transient MapState<Long, WindowCovariance> arrived;
    private transient Stopwatch time;
    private transient Expiry expiry;

    private Imaging(Map<String, ArraySetup> arrays, Windows windows) {
        this.windows = windows;
        this.arrays = Map.copyOf(arrays);
    }

    public static Imaged of(DataStream<WindowCovariance> covariances, Map<String, ArraySetup> arrays, Windows windows) {
        SingleOutputStreamOperator<WindowResult> results = Routing.of(covariances, windows)
                .process(new Imaging(arrays, windows), StreamTypes.WINDOW_RESULT)
                .name("image")
                .uid("image");
        return new Imaged(
                arrays.values().stream().anyMatch(setup -> setup.frontend().summed())
                        ? inBands(results, arrays, windows)
                        : results,
                results.getSideOutput(CHANGES));
    }

    private static DataStream<WindowResult> inBands(
            DataStream<WindowResult> results, Map<String, ArraySetup> arrays, Windows windows) {
        return results.flatMap(new BandMerger.Parts(arrays), StreamTypes.WINDOW_RESULT)
                .name("split into bands")
                .uid("split-bands")
                .keyBy(BandMerger::keyOf, Types.STRING)
                .process(new BandMerger(arrays, windows), StreamTypes.WINDOW_RESULT)
                .name("sum bands")
                .uid("sum-bands");
    }

    @Override
    public void open(OpenContext context) {
        time = StageTimes.of("image", getRuntimeContext().getMetricGroup());
        expiry = new Expiry(getRuntimeContext(), windows);
        arrived = getRuntimeContext()
                .getMapState(new MapStateDescriptor<>("arrived", Types.LONG, StreamTypes.WINDOW_COVARIANCE));
        imagers = new HashMap<>();
        long heap = SlotHeap.bytes(getRuntimeContext()) / arrays.size();
        arrays.forEach((name, setup) -> imagers.put(name, new Imager(setup, LinearAlgebra.fastest(), heap)));
        memory = getRuntimeContext().getState(new ValueStateDescriptor<>("memory", StreamTypes.CHANNEL_MEMORY));
    }

    /**
     * A window waits for its watermark, which is just behind it. A covariance outgrows the network's buffers, so a task
     * that began at once would hold up the other tasks' windows.
     */
    @Override
    public void processElement(Tuple2<String, WindowCovariance> routed, Context context, Collector<WindowResult> out)
            throws Exception {
        long watermark = Windows.watermarkFor(routed.f1.window().endNanos());
        arrived.put(watermark, routed.f1);
        context.timerService().registerEventTimeTimer(watermark);
    }

    private void image(WindowCovariance window, Context context, Collector<WindowResult> out) throws Exception {
        String array = window.channel().array();
        time.start();
        Imager.Step step = requireNonNull(imagers.get(array), () -> "The state holds the unknown array " + array)
                .image(window, Objects.requireNonNullElse(memory.value(), ChannelMemory.EMPTY));
        memory.update(step.memory());
        Optional<Long> deleted = expiry.postpone(window.window(), context.timerService());
        if (deleted.isPresent() && arrived.contains(deleted.get())) {
            // In a long backlog, that timer was also a waiting window's.
            context.timerService().registerEventTimeTimer(deleted.get());
        }
        time.stop();
        getRuntimeContext().getLongCounter(WINDOWS).add(1);
        step.change().ifPresent(change -> context.output(CHANGES, ArrayReport.of(window, change)));
        step.results().forEach(out::collect);
    }

    @Override
    public void onTimer(long watermark, OnTimerContext context, Collector<WindowResult> out) throws Exception {
        WindowCovariance window = arrived.get(watermark);
        if (window != null) {
            arrived.remove(watermark);
            image(window, context, out);
        } else if (expiry.isDue(context.timerService())) {
            memory.clear();
        }
    }
}
