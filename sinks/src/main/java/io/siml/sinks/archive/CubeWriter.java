package io.siml.sinks.archive;

import io.siml.core.Stopwatch;
import io.siml.core.imaging.WindowResult;
import io.siml.core.window.Windows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Holds the results of an array and method until the watermark has closed their window, and stores them as a cube. */
final class CubeWriter extends KeyedProcessFunction<String, WindowResult, WindowResult> {
    private static final long serialVersionUID = 1L;

    private final Archive archive;
    private final Sweeping sweeping;
    private final Windows windows;
    private final TypeInformation<WindowResult> type;

    /** By the watermark and the frequency, so that adding one does not write the others again. */
    private transient MapState<String, WindowResult> waiting;

    /** The end of each live frequency's last window. */
    private transient MapState<Double, Long> live;

    private transient Stopwatch time;

    CubeWriter(Archive archive, Sweeping sweeping, Windows windows, TypeInformation<WindowResult> type) {
        this.archive = archive;
        this.sweeping = sweeping;
        this.windows = windows;
        this.type = type;
    }

    @Override
    public void open(OpenContext context) throws IOException {
        waiting = getRuntimeContext().getMapState(new MapStateDescriptor<>("waiting", Types.STRING, type));
        live = getRuntimeContext().getMapState(new MapStateDescriptor<>("live", Types.DOUBLE, Types.LONG));
        time = ArchiveWriter.timeOf(getRuntimeContext());
        sweeping.start(getRuntimeContext());
    }

    @Override
    public void processElement(WindowResult result, Context context, Collector<WindowResult> out) throws Exception {
        long watermark = Windows.watermarkFor(result.window().endNanos());
        waiting.put(watermark + "/" + result.channel().frequencyText(), result);
        context.timerService().registerEventTimeTimer(watermark);
    }

    @Override
    public void onTimer(long watermark, OnTimerContext context, Collector<WindowResult> out) throws Exception {
        time.start();
        List<WindowResult> results = new ArrayList<>();
        for (Iterator<Map.Entry<String, WindowResult>> all = waiting.iterator(); all.hasNext(); ) {
            Map.Entry<String, WindowResult> entry = all.next();
            if (entry.getKey().startsWith(watermark + "/")) {
                results.add(entry.getValue());
                all.remove();
            }
        }

        List<WindowResult> stored = archive.storeCube(results, expectedWith(results), Optional.empty());
        time.stop();
        stored.forEach(out::collect);
    }

    private Set<Double> expectedWith(List<WindowResult> results) throws Exception {
        long end = results.get(0).window().endNanos();
        for (WindowResult result : results) {
            live.put(result.channel().frequencyHz(), end);
        }
        Set<Double> expected = new HashSet<>();
        for (Iterator<Map.Entry<Double, Long>> all = live.iterator(); all.hasNext(); ) {
            Map.Entry<Double, Long> entry = all.next();
            if (entry.getValue() <= end - windows.liveNanos()) {
                all.remove();
            } else {
                expected.add(entry.getKey());
            }
        }
        return expected;
    }

    @Override
    public void close() throws InterruptedException {
        sweeping.stop();
    }
}
