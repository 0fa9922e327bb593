package io.siml.pipeline.stage;

import static java.util.Objects.requireNonNull;

import io.siml.core.imaging.ArraySetup;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.ArrayAlarm;
import io.siml.core.monitor.ArrayReport;
import io.siml.core.monitor.SetBack;
import io.siml.core.observation.Times;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Runs each array's alarm. It is not keyed, since it must also speak of an array that has never sent anything.
 * Reactive mode scales it like any other operator, so all input goes to the first task, and the others do nothing.
 */
final class ArrayWatcher extends AbstractStreamOperator<Alert>
        implements TwoInputStreamOperator<ArrayReport, SetBack, Alert> {
    private static final long serialVersionUID = 1L;
    private static final long TICK_MILLIS = 250;
    private static final long RESTART_MILLIS = 15_000;

    private final Map<String, ArraySetup> arrays;
    private final Duration quietAfter;
    private final Map<String, ArrayAlarm> alarms = new HashMap<>();

    /** By the window's end and the array. A window waits here until all of its channels are in. */
    private final NavigableMap<Long, Map<String, ArrayReport>> waiting = new TreeMap<>();

    /** Ticks are counted, not the clock, so that a stall of the job itself is no silence. */
    private final Map<String, Long> silentTicks = new HashMap<>();

    private transient ListState<ArrayAlarm> storedAlarms;
    private transient ListState<ArrayReport> storedReports;

    ArrayWatcher(Map<String, ArraySetup> arrays, Duration quietAfter) {
        this.arrays = Map.copyOf(arrays);
        this.quietAfter = quietAfter;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        OperatorStateStore store = context.getOperatorStateStore();
        storedAlarms = store.getUnionListState(new ListStateDescriptor<>("all-alarms", StreamTypes.ARRAY_ALARM));
        storedReports = store.getUnionListState(new ListStateDescriptor<>("all-waiting", StreamTypes.ARRAY_REPORT));
        // Format 2 had lists that a rescaling deals out among the tasks.
        ListState<ArrayAlarm> earlierAlarms =
                store.getListState(new ListStateDescriptor<>("alarms", StreamTypes.ARRAY_ALARM));
        ListState<ArrayReport> earlierReports =
                store.getListState(new ListStateDescriptor<>("waiting", StreamTypes.ARRAY_REPORT));
        if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
            arrays.keySet().forEach(array -> alarms.put(array, ArrayAlarm.fresh(array, Times.nanos(Instant.now()))));
            for (ListState<ArrayAlarm> list : List.of(earlierAlarms, storedAlarms)) {
                list.get().forEach(alarm -> alarms.replace(alarm.array(), alarm));
            }
            // After a restart, the other tasks need a while until they give their first window.
            arrays.keySet()
                    .forEach(array -> silentTicks.put(array, context.isRestored() ? -RESTART_MILLIS / TICK_MILLIS : 0));
            earlierReports.get().forEach(this::hold);
            storedReports.get().forEach(this::hold);
        }
        earlierAlarms.clear();
        earlierReports.clear();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        storedAlarms.update(List.copyOf(alarms.values()));
        storedReports.update(waiting.values().stream()
                .flatMap(reports -> reports.values().stream())
                .toList());
    }

    @Override
    public void open() throws Exception {
        super.open();
        scheduleTick();
    }

    @Override
    public void processElement2(StreamRecord<SetBack> element) {
        alarms.computeIfPresent(
                element.getValue().array(), (array, alarm) -> alarm.setBack(element.getValue(), this::emit));
    }

    @Override
    public void processElement1(StreamRecord<ArrayReport> element) {
        silentTicks.remove(element.getValue().array());
        hold(element.getValue());
    }

    @Override
    public void processWatermark(Watermark watermark) throws Exception {
        while (!waiting.isEmpty() && Windows.watermarkFor(waiting.firstKey()) <= watermark.getTimestamp()) {
            waiting.pollFirstEntry()
                    .getValue()
                    .forEach((array, report) -> alarms.computeIfPresent(
                            array, (name, alarm) -> alarm.step(report, requireNonNull(arrays.get(name)), this::emit)));
        }
        super.processWatermark(watermark);
    }

    private void hold(ArrayReport report) {
        waiting.computeIfAbsent(report.window().endNanos(), end -> new TreeMap<>())
                .merge(report.array(), report, ArrayReport::plus);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // a failure in a timer fails the task
    private void scheduleTick() {
        getProcessingTimeService()
                .registerTimer(getProcessingTimeService().getCurrentProcessingTime() + TICK_MILLIS, now -> {
                    alarms.replaceAll((array, alarm) ->
                            silentTicks.merge(array, 1L, Long::sum) * TICK_MILLIS > quietAfter.toMillis()
                                    ? alarm.silentFor(quietAfter, this::emit)
                                    : alarm);
                    scheduleTick();
                });
    }

    private void emit(Alert alert) {
        output.collect(new StreamRecord<>(alert));
    }
}
