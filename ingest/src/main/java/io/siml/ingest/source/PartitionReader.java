package io.siml.ingest.source;

import io.siml.core.observation.Observation;
import io.siml.core.window.Windows;
import io.siml.ingest.admission.IntakeRules;
import io.siml.ingest.admission.PartitionHistory;
import io.siml.ingest.deadletter.DeadLetter;
import io.siml.ingest.fetch.Fetched;
import io.siml.ingest.fetch.FinishLine;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.fetch.PartitionFetcher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.SingleThreadMultiplexSourceReaderBase;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.types.Either;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One parallel reader. It emits its partitions' records, and a watermark whenever it is done with a window. */
final class PartitionReader
        extends SingleThreadMultiplexSourceReaderBase<
                Fetched, Either<Observation, DeadLetter>, KafkaPartitionSplit, PartitionState> {
    /** A partition waits once it is this far ahead of the slowest, so that a skewed backlog cannot fill the memory. */
    private static final int MAX_LEAD_SLIDES = 16;

    private static final long LEAST_LEAD_NANOS = Duration.ofSeconds(2).toNanos();

    /** Gives the other partitions time to go back with the same restart. */
    private static final Duration BEFORE_GOING_BACK = Duration.ofSeconds(2);

    private final InputTopic input;
    private final IntakeRules rules;
    private final FinishLine finishLine;
    private final PartitionEmitter emitter;
    private final PartitionFetcher.Orders orders;
    private final EventClock clock;
    private final List<PartitionState> partitions = new ArrayList<>();
    private final NavigableMap<Long, Map<TopicPartition, OffsetAndMetadata>> offsetsByCheckpoint = new TreeMap<>();

    /** Wakes a reader without partitions, which has no fetcher to do so. */
    private CompletableFuture<Void> news = new CompletableFuture<>();

    private long closedEnd = PartitionHistory.NEVER;
    private SharedClock.Pace pace = new SharedClock.Pace(PartitionHistory.NEVER, false, 0);
    private SharedClock.@Nullable Standing told;
    private boolean done;

    /** The first checkpoint to restart from, for a clock that was set back. */
    private long restartCheckpoint = Long.MAX_VALUE;

    private boolean restartIsDue;

    static PartitionReader create(
            InputTopic input, IntakeRules rules, FinishLine finishLine, SourceReaderContext context) {
        PartitionEmitter emitter =
                new PartitionEmitter(rules, finishLine, context.metricGroup().addGroup("siml"));
        return new PartitionReader(input, rules, finishLine, emitter, new PartitionFetcher.Orders(), context);
    }

    private PartitionReader(
            InputTopic input,
            IntakeRules rules,
            FinishLine finishLine,
            PartitionEmitter emitter,
            PartitionFetcher.Orders orders,
            SourceReaderContext context) {
        super(() -> new PartitionFetcher(input, finishLine, orders), emitter, context.getConfiguration(), context);
        this.input = input;
        this.rules = rules;
        this.finishLine = finishLine;
        this.emitter = emitter;
        this.orders = orders;
        this.clock = new EventClock(rules, System::nanoTime);
    }

    @Override
    public void start() {
        report(false);
        tell(partitions.isEmpty());
    }

    /** The connector finds a partition twice if a slow broker's answers take longer than its interval of discovery. */
    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        Set<TopicPartition> known =
                partitions.stream().map(state -> state.partition).collect(Collectors.toCollection(HashSet::new));
        super.addSplits(splits.stream()
                .filter(split -> known.add(split.getTopicPartition()))
                .toList());
    }

    @Override
    public InputStatus pollNext(ReaderOutput<Either<Observation, DeadLetter>> output) throws Exception {
        if (restartIsDue) {
            throw new ClockSetBack();
        }
        InputStatus status = super.pollNext(output);
        if (partitions.isEmpty()) {
            follow(output);
        } else {
            advance(output);
        }
        // An answer from the coordinator that found the reader gone would restart the job.
        boolean answered = !partitions.isEmpty() && pace.done() && pace.closedEnd() == closedEnd;
        return done && answered && finishLine.endsTheJob() ? InputStatus.END_OF_INPUT : status;
    }

    private void follow(ReaderOutput<?> output) {
        if (news.isDone()) {
            news = new CompletableFuture<>();
        }
        closeThrough(pace.closedEnd(), output);
        setDone(pace.done(), output);
    }

    private void advance(ReaderOutput<?> output) {
        // A partition that no reader has yet may hold the oldest data. One with all need not wait to be told so.
        boolean allAssigned = Math.max(pace.partitions(), partitions.size()) >= emitter.topicPartitions();
        EventClock.Reading reading = clock.read(partitions, emitter.othersQuietNanos());
        if (allAssigned) {
            closeThrough(
                    reading.resting() ? Math.max(reading.closedEnd(), pace.closedEnd()) : reading.closedEnd(), output);
        }
        setDone(allAssigned && allFinished(), output);
        tell(allAssigned && reading.resting());
        holdBackLeaders();
    }

    private void closeThrough(long end, ReaderOutput<?> output) {
        if (end > closedEnd) {
            closedEnd = end;
            partitions.forEach(state -> state.history.closeThrough(closedEnd, rules.windows()));
            output.emitWatermark(new Watermark(Windows.watermarkFor(closedEnd)));
        }
    }

    private void setDone(boolean nowDone, ReaderOutput<?> output) {
        if (nowDone != done) {
            if (nowDone) {
                // Other readers may hold later windows, and the job stops as soon as all are done.
                output.emitWatermark(Watermark.MAX_WATERMARK);
            }
            report(nowDone);
        }
    }

    private boolean allFinished() {
        for (PartitionState state : partitions) {
            if (!state.finished) {
                return false;
            }
        }
        return true;
    }

    private void holdBackLeaders() {
        long slowest = context.currentParallelism() == 1 ? closedEnd : pace.closedEnd();
        long lead = rules.lateness().toNanos()
                + Math.max(LEAST_LEAD_NANOS, MAX_LEAD_SLIDES * rules.windows().slideNanos());
        for (PartitionState state : partitions) {
            boolean ahead = state.isAheadOf(slowest, lead);
            if (ahead != state.heldBack) {
                state.heldBack = ahead;
                orders.holdBack(state.partition, ahead);
            }
        }
    }

    private long ownEnd() {
        long last = PartitionHistory.NEVER;
        for (PartitionState state : partitions) {
            last = Math.max(last, state.history.lastEnd(rules.windows()));
        }
        return Math.min(closedEnd, last);
    }

    private void tell(boolean resting) {
        SharedClock.Standing standing = new SharedClock.Standing(closedEnd, ownEnd(), resting, done, partitions.size());
        if (!standing.equals(told)) {
            told = standing;
            context.sendSourceEventToCoordinator(standing);
        }
    }

    @Override
    public void handleSourceEvents(SourceEvent event) {
        pace = (SharedClock.Pace) event;
        holdBackLeaders();
        news.complete(null);
    }

    private void report(boolean nowDone) {
        done = nowDone;
        Set<Integer> numbers =
                partitions.stream().map(state -> state.partition.partition()).collect(Collectors.toSet());
        finishLine.report(context.getIndexOfSubtask(), context.currentParallelism(), done, numbers);
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
        return partitions.isEmpty() ? news : super.isAvailable();
    }

    @Override
    protected PartitionState initializedState(KafkaPartitionSplit split) {
        PartitionState state = HistorySplit.stateOf(split);
        state.history.closeThrough(closedEnd, rules.windows());
        partitions.add(state);
        report(false);
        tell(false);
        news.complete(null);
        return state;
    }

    @Override
    protected KafkaPartitionSplit toSplitType(String splitId, PartitionState state) {
        return HistorySplit.of(state, rules.windows());
    }

    /** A partition never ends. */
    @Override
    protected void onSplitFinished(Map<String, PartitionState> finished) {}

    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
        // A reader is told its job's id nowhere else.
        String note = input.noteOf(
                checkpointId, context.metricGroup().getAllVariables().getOrDefault("<job_id>", ""));
        offsetsByCheckpoint.put(
                checkpointId,
                partitions.stream()
                        .filter(state -> state.resumeOffset() >= 0)
                        .collect(Collectors.toMap(
                                state -> state.partition, state -> new OffsetAndMetadata(state.resumeOffset(), note))));
        if (partitions.stream().anyMatch(state -> state.clock.hasBeenGoingBackFor(BEFORE_GOING_BACK))) {
            restartCheckpoint = Math.min(restartCheckpoint, checkpointId);
        }
        return super.snapshotState(checkpointId);
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) {
        orders.commit(offsetsByCheckpoint.getOrDefault(checkpointId, Map.of()));
        offsetsByCheckpoint.headMap(checkpointId, true).clear();
        restartIsDue = checkpointId >= restartCheckpoint;
    }
}
