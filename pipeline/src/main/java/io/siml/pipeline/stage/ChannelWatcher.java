package io.siml.pipeline.stage;

import static java.util.Objects.requireNonNull;

import io.siml.core.Stopwatch;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.ArrayReport;
import io.siml.core.monitor.FrequencyWatch;
import io.siml.core.monitor.Monitor;
import io.siml.core.monitor.MonitorMemory;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.co.KeyedBroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Runs the monitor on each channel, with its tracks as keyed state. */
final class ChannelWatcher
        extends KeyedBroadcastProcessFunction<String, WindowResult, FrequencyWatch.Seen, WindowResult> {
    static final OutputTag<Alert> ALERTS = new OutputTag<>("alerts", StreamTypes.ALERT);
    static final OutputTag<ArrayReport> REPORTS = new OutputTag<>("sensor-reports", StreamTypes.ARRAY_REPORT);

    private static final long serialVersionUID = 1L;

    private final Map<String, ArraySetup> arrays;
    private final Windows windows;
    private transient Map<String, Monitor> monitors;
    private transient ValueState<MonitorMemory> memory;
    private transient Stopwatch time;
    private transient Expiry expiry;

    /** No state, since each pane tells its frequency again. */
    private transient FrequencyWatch frequencies;

    ChannelWatcher(Map<String, ArraySetup> arrays, Windows windows) {
        this.windows = windows;
        this.arrays = Map.copyOf(arrays);
    }

    @Override
    public void open(OpenContext context) {
        time = StageTimes.of("monitor", getRuntimeContext().getMetricGroup());
        expiry = new Expiry(getRuntimeContext(), windows);
        frequencies = new FrequencyWatch(windows);
        monitors = new HashMap<>();
        arrays.forEach((name, setup) -> monitors.put(name, new Monitor(setup)));
        memory = getRuntimeContext().getState(new ValueStateDescriptor<>("memory", StreamTypes.MONITOR_MEMORY));
    }

    @Override
    public void processBroadcastElement(FrequencyWatch.Seen seen, Context context, Collector<WindowResult> out) {
        frequencies.note(seen);
    }

    @Override
    public void processElement(WindowResult result, ReadOnlyContext context, Collector<WindowResult> out)
            throws IOException {
        time.start();
        Monitor.Step step = requireNonNull(monitors.get(result.channel().array()))
                .step(frequencies.check(result), Optional.ofNullable(memory.value()));
        if (step.memory().isPresent()) {
            memory.update(step.memory().get());
        }
        expiry.postpone(result.window(), context.timerService());
        time.stop();
        step.alerts().forEach(alert -> context.output(ALERTS, alert));
        context.output(
                REPORTS,
                ArrayReport.of(
                        step.result(),
                        requireNonNull(arrays.get(result.channel().array()))));
        out.collect(step.result());
    }

    @Override
    public void onTimer(long watermark, OnTimerContext context, Collector<WindowResult> out) throws IOException {
        MonitorMemory last = memory.value();
        if (expiry.isDue(context.timerService()) && last != null) {
            Monitor.abandon(last, windows.lastEndClosedBy(watermark)).forEach(alert -> context.output(ALERTS, alert));
            memory.clear();
        }
    }
}
