package io.siml.pipeline.stage;

import static java.util.Objects.requireNonNull;

import io.siml.core.Stopwatch;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.band.BandImager;
import io.siml.core.band.BandSum;
import io.siml.core.frontend.Frontend;
import io.siml.core.frontend.NamedBand;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.WindowResult;
import io.siml.core.source.ChannelData;
import io.siml.core.source.SourceMemory;
import io.siml.core.window.FiredWindows;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.LoggerFactory;

/** Adds up the channels of one band and method. A window's channels all come before the watermark that closed it. */
final class BandMerger extends KeyedProcessFunction<String, WindowResult, WindowResult> {
    private static final long serialVersionUID = 1L;

    private final Map<String, ArraySetup> arrays;
    private final Windows windows;
    private transient Map<String, BandImager> imagers;
    private transient MapState<Long, WindowResult> sumsByWatermark;

    /** By the watermark and the frequency, so that adding one does not write the others again. */
    private transient MapState<String, ChannelData> parts;

    private transient ValueState<SourceMemory> memory;
    private transient ValueState<FiredWindows> fired;
    private transient Stopwatch time;

    BandMerger(Map<String, ArraySetup> arrays, Windows windows) {
        this.arrays = Map.copyOf(arrays);
        this.windows = windows;
    }

    /** Gives a channel's result once for each band that it lies in. */
    record Parts(Map<String, ArraySetup> arrays) implements FlatMapFunction<WindowResult, WindowResult> {
        Parts {
            arrays = Map.copyOf(arrays);
        }

        @Override
        public void flatMap(WindowResult result, Collector<WindowResult> out) {
            Frontend frontend =
                    requireNonNull(arrays.get(result.channel().array())).frontend();
            (frontend.summed() ? BandSum.partsOf(result, frontend) : List.of(result)).forEach(out::collect);
        }
    }

    /** The key: sums are per array, method and standard band. */
    static String keyOf(WindowResult result) {
        return result.channel().array() + "/" + result.method().id()
                + result.band().flatMap(NamedBand::name).map(name -> "/" + name).orElse("");
    }

    @Override
    public void open(OpenContext context) {
        RuntimeContext runtime = getRuntimeContext();
        time = StageTimes.of("band", runtime.getMetricGroup());
        sumsByWatermark = runtime.getMapState(new MapStateDescriptor<>("sums", Types.LONG, StreamTypes.WINDOW_RESULT));
        parts = runtime.getMapState(new MapStateDescriptor<>("parts", Types.STRING, StreamTypes.CHANNEL_DATA));
        memory = runtime.getState(new ValueStateDescriptor<>("memory", StreamTypes.SOURCE_MEMORY));
        fired = runtime.getState(new ValueStateDescriptor<>("fired", StreamTypes.FIRED_WINDOWS));
        imagers = new HashMap<>();
        long heap = SlotHeap.bytes(runtime) / arrays.size();
        arrays.forEach((name, setup) -> imagers.put(name, new BandImager(setup, LinearAlgebra.fastest(), heap)));
    }

    @Override
    public void processElement(WindowResult result, Context context, Collector<WindowResult> out) throws Exception {
        if (result.band().isEmpty()) {
            out.collect(result);
            return;
        }
        long watermark = Windows.watermarkFor(result.window().endNanos());
        WindowResult sum = sumsByWatermark.get(watermark);
        // A sum from before a restore may be on another grid.
        boolean fits = sum != null
                && sum.outcome().map().grid().equals(result.outcome().map().grid());
        if (sum != null && !fits) {
            takeParts(watermark);
        }
        sumsByWatermark.put(watermark, (fits ? BandSum.add(sum, result) : result).withoutData());
        if (result.data().isPresent()) {
            parts.put(
                    watermark + "/" + result.channel().frequencyText(),
                    result.data().get());
        }
        context.timerService().registerEventTimeTimer(watermark);
    }

    @Override
    public void onTimer(long watermark, OnTimerContext context, Collector<WindowResult> out) throws Exception {
        WindowResult sum = sumsByWatermark.get(watermark);
        sumsByWatermark.remove(watermark);
        List<ChannelData> data = takeParts(watermark);
        FiredWindows before = Objects.requireNonNullElse(fired.value(), FiredWindows.NONE);
        if (before.lastEndFrom(sum.window().endNanos()).isPresent()) {
            LoggerFactory.getLogger(BandMerger.class)
                    .warn(
                            "{} channels are left out of the band at {}, which was stored before their clock"
                                    + " went back.",
                            data.size(),
                            sum.window().start());
            return;
        }
        fired.update(before.plus(sum.window().endNanos(), windows));
        time.start();
        BandImager.Step step = requireNonNull(imagers.get(sum.channel().array()))
                .finish(sum, data, Optional.ofNullable(memory.value()));
        memory.update(step.memory().orElse(null));
        time.stop();
        out.collect(step.result());
    }

    private List<ChannelData> takeParts(long watermark) throws Exception {
        List<ChannelData> taken = new ArrayList<>();
        for (Iterator<Map.Entry<String, ChannelData>> all = parts.iterator(); all.hasNext(); ) {
            Map.Entry<String, ChannelData> part = all.next();
            if (part.getKey().startsWith(watermark + "/")) {
                taken.add(part.getValue());
                all.remove();
            }
        }
        return taken;
    }
}
