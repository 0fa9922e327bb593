package io.siml.pipeline.stage;

import static java.util.Objects.requireNonNull;

import io.siml.core.frontend.Calibrated;
import io.siml.core.frontend.Frontend;
import io.siml.core.frontend.SampleClock;
import io.siml.core.frontend.Stft;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.TimeSamples;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/**
 * Turns one stream's time samples into snapshots. Frames span records, so a record waits until those before it have
 * come, or until its window closes.
 */
final class Channeliser extends KeyedProcessFunction<String, Observation, Calibrated> implements CheckpointedFunction {
    static final OutputTag<Observation> OVERTAKEN = new OutputTag<>("overtaken-samples", StreamTypes.OBSERVATION);

    private static final long serialVersionUID = 1L;

    /** The source lets samples through that lie this far back only once it has gone back with their clock. */
    private static final long SET_BACK_NANOS = Duration.ofSeconds(30).toNanos();

    private final Windows windows;
    private final Summing summing;
    private transient Calibrator calibrator;
    private transient Map<Channel, Stft> transforms;
    private transient MapState<Long, Observation> waiting;
    private transient ValueState<SampleClock> clock;

    /** What format 2 had in place of the clock. */
    private transient ValueState<Observation> rest;

    Channeliser(Summing summing) {
        this.windows = summing.windows();
        this.summing = summing;
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        calibrator = new Calibrator(
                summing,
                SharedState.ofAll(context.getOperatorStateStore(), "calibrations", StreamTypes.CALIBRATION_LOG),
                getRuntimeContext());
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
        calibrator.snapshot();
    }

    @Override
    public void open(OpenContext context) {
        transforms = new HashMap<>();
        waiting = getRuntimeContext()
                .getMapState(new MapStateDescriptor<>("waiting", Types.LONG, StreamTypes.OBSERVATION));
        clock = getRuntimeContext().getState(new ValueStateDescriptor<>("clock", StreamTypes.SAMPLE_CLOCK));
        rest = getRuntimeContext().getState(new ValueStateDescriptor<>("rest", StreamTypes.OBSERVATION));
    }

    @Override
    public void processElement(Observation samples, Context context, Collector<Calibrated> out) throws Exception {
        long start = samples.stamp().timeNanos();
        if (waiting.contains(start)) {
            context.output(OVERTAKEN, samples);
            return;
        }
        waiting.put(start, samples);
        context.timerService().registerEventTimeTimer(Windows.watermarkFor(windows.firstEndAfter(start)));
        drain(Long.MIN_VALUE, context, out);
    }

    @Override
    public void onTimer(long watermark, OnTimerContext context, Collector<Calibrated> out) throws Exception {
        drain(windows.lastEndClosedBy(watermark), context, out);
    }

    /** Takes the waiting records that follow on without a gap, and in any case those that start before the limit. */
    private void drain(long limitNanos, Context context, Collector<Calibrated> out) throws Exception {
        NavigableSet<Long> starts = new TreeSet<>();
        waiting.keys().forEach(starts::add);
        for (long start : starts) {
            TimeSamples block = (TimeSamples) waiting.get(start);
            Channel channel = block.stamp().channel();
            Frontend frontend =
                    requireNonNull(summing.arrays().get(channel.array())).frontend();
            Optional<SampleClock> before = clock(frontend).filter(earlier -> !isSetBack(earlier, block, context));
            long offset = before.map(earlier -> earlier.offsetNanos(block)).orElse(Long.MAX_VALUE);
            long tolerance =
                    before.map(earlier -> earlier.toleranceNanos(block)).orElse(0L);
            if (offset > SampleClock.certainNanos(block) && start - tolerance >= limitNanos) {
                return;
            }
            waiting.remove(start);
            // A small overlap merely starts the frames anew.
            if (offset < -Math.max(tolerance, (block.endNanos() - start) / 2)
                    || before.filter(earlier -> earlier.lastStampNanos() == start)
                            .isPresent()) {
                context.output(OVERTAKEN, block);
            } else {
                Stft.Step step = transforms
                        .computeIfAbsent(channel, key -> new Stft(frontend, key.frequencyHz()))
                        .step(before, block);
                clock.update(step.clock());
                calibrator.prepare(channel.array(), step.channels(), out);
            }
        }
    }

    private boolean isSetBack(SampleClock earlier, TimeSamples block, Context context) {
        return earlier.offsetNanos(block) < -SET_BACK_NANOS - windows.sizeNanos()
                && windows.lastEndClosedBy(context.timerService().currentWatermark())
                        <= block.stamp().timeNanos();
    }

    private Optional<SampleClock> clock(Frontend frontend) throws IOException {
        if (rest.value() instanceof TimeSamples earlier) {
            clock.update(SampleClock.startingWith(
                    earlier, frontend.frameLength(earlier.stamp().rateHz()) / 2));
            rest.clear();
        }
        return Optional.ofNullable(clock.value());
    }

    @Override
    public void close() {
        if (calibrator != null) {
            calibrator.close();
        }
    }
}
