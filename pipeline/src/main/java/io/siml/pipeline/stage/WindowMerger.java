package io.siml.pipeline.stage;

import io.siml.core.InputException;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.Times;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.FiredWindows;
import io.siml.core.window.PaneSum;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Keeps one sum per open pane of a channel, and fires each window once. */
final class WindowMerger extends KeyedProcessFunction<String, PaneSum, WindowCovariance>
        implements CheckpointedFunction {
    static final OutputTag<Observation> LATE = new OutputTag<>("late-sums", StreamTypes.OBSERVATION);

    private static final long serialVersionUID = 1L;

    private final Windows windows;
    private final Window span;
    private final Premises premises;
    private transient MapState<Long, PaneSum> panesByStart;
    /** Flink does not checkpoint watermarks, so after a restore only this tells what has fired. */
    private transient ValueState<FiredWindows> fired;

    /** What format 2 had in its place. */
    private transient ValueState<Long> lastFiredEnd;

    WindowMerger(Summing summing) {
        this.windows = summing.windows();
        this.span = summing.span();
        this.premises = summing.premises();
    }

    /** Checked here, where the sums are, so that not one window fires from sums of another shape. */
    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        BroadcastState<String, String> stored = context.getOperatorStateStore()
                .getBroadcastState(new MapStateDescriptor<>("premises", Types.STRING, Types.STRING));
        Map<String, String> before = new HashMap<>();
        stored.entries().forEach(premise -> before.put(premise.getKey(), premise.getValue()));
        try {
            premises.checkAgainst(before);
        } catch (InputException e) {
            throw new SuppressRestartsException(e);
        }
        stored.putAll(premises.values());
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) {}

    @Override
    public void open(OpenContext context) {
        panesByStart =
                getRuntimeContext().getMapState(new MapStateDescriptor<>("panes", Types.LONG, StreamTypes.PANE_SUM));
        fired = getRuntimeContext().getState(new ValueStateDescriptor<>("fired", StreamTypes.FIRED_WINDOWS));
        lastFiredEnd = getRuntimeContext().getState(new ValueStateDescriptor<>("last-fired-end", Types.LONG));
    }

    @Override
    public void processElement(PaneSum part, Context context, Collector<WindowCovariance> out) throws Exception {
        long start = part.pane().startNanos();
        long closedEnd = Math.max(
                fired().lastEndFrom(windows.firstEndAfter(start)).orElse(Long.MIN_VALUE),
                windows.lastEndClosedBy(context.timerService().currentWatermark()));
        if (windows.finalEndFor(start) <= closedEnd) {
            Stamp stamp = new Stamp(part.channel(), "", Times.clamp(start), 0);
            context.output(
                    LATE,
                    new CovarianceBlock(
                            stamp,
                            Math.max(1, Math.min(part.sum().snapshots(), CovarianceBlock.MAX_COUNT)),
                            part.sum().mean()));
            return;
        }
        PaneSum earlier = panesByStart.get(start);
        panesByStart.put(
                start,
                earlier == null
                        ? part
                        : new PaneSum(part.channel(), part.pane(), earlier.sum().plus(part.sum())));
        fireAfter(Math.max(start, closedEnd), context);
    }

    @Override
    public void onTimer(long watermark, OnTimerContext context, Collector<WindowCovariance> out) throws Exception {
        Window window = windows.endingAt(windows.lastEndClosedBy(watermark));
        NavigableMap<Long, PaneSum> panes = new TreeMap<>();
        panesByStart.entries().forEach(entry -> panes.put(entry.getKey(), entry.getValue()));
        Optional<CovarianceSum> sum = panes.headMap(window.endNanos()).values().stream()
                .map(PaneSum::sum)
                .reduce(CovarianceSum::plus);
        if (sum.isEmpty()) {
            forgetIfIdle(window, context);
            return;
        }
        FiredWindows before = fired();
        if (before.lastEndFrom(window.endNanos()).isEmpty()) {
            if (window.startNanos() >= span.startNanos() && window.startNanos() < span.endNanos()) {
                out.collect(new WindowCovariance(panes.firstEntry().getValue().channel(), window, sum.get()));
            }
            fired.update(before.plus(window.endNanos(), windows));
        }

        long openFrom = windows.openFrom(window.endNanos());
        for (long start : panes.headMap(openFrom).keySet()) {
            panesByStart.remove(start);
        }
        Long next = panes.ceilingKey(openFrom);
        if (next != null) {
            fireAfter(Math.max(next, window.endNanos()), context);
        } else {
            // On a coarse raster, so that the timers of successive windows are one.
            fireAfter((Math.floorDiv(window.endNanos(), windows.liveNanos()) + 2) * windows.liveNanos(), context);
        }
    }

    /** The last watermark of --until-end forgets nothing, since the job may be resumed. */
    private void forgetIfIdle(Window now, OnTimerContext context) throws IOException {
        if (fired().lastEnd() <= now.endNanos() - windows.liveNanos()
                && context.timerService().currentWatermark() != Long.MAX_VALUE) {
            fired.clear();
        }
    }

    private FiredWindows fired() throws IOException {
        Long earlier = lastFiredEnd.value();
        if (earlier != null) {
            fired.update(FiredWindows.through(earlier));
            lastFiredEnd.clear();
        }
        return Objects.requireNonNullElse(fired.value(), FiredWindows.NONE);
    }

    private void fireAfter(long nanos, Context context) {
        context.timerService().registerEventTimeTimer(Windows.watermarkFor(windows.firstEndAfter(nanos)));
    }
}
