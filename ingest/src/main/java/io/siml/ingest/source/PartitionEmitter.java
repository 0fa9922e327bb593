package io.siml.ingest.source;

import io.siml.core.Stopwatch;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Times;
import io.siml.ingest.admission.Admission;
import io.siml.ingest.admission.Arrival;
import io.siml.ingest.admission.IntakeRules;
import io.siml.ingest.admission.PartitionHistory;
import io.siml.ingest.deadletter.DeadLetter;
import io.siml.ingest.fetch.Fetched;
import io.siml.ingest.fetch.FinishLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.connector.base.source.reader.RecordEmitter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.types.Either;
import org.apache.kafka.common.TopicPartition;

/** Applies each fetched element to its partition's state, and emits what comes of it. */
final class PartitionEmitter implements RecordEmitter<Fetched, Either<Observation, DeadLetter>, PartitionState> {
    private final IntakeRules rules;
    private final FinishLine finishLine;
    private final Counter records;
    private final Counter snapshots;
    private final Counter skipped;
    private final Map<TopicPartition, Long> lags = new ConcurrentHashMap<>();
    private final Stopwatch time = new Stopwatch();
    private final List<Either<Observation, DeadLetter>> admitted = new ArrayList<>();
    private long othersQuietNanos;
    private int topicPartitions = Integer.MAX_VALUE;

    PartitionEmitter(IntakeRules rules, FinishLine finishLine, MetricGroup metrics) {
        this.rules = rules;
        this.finishLine = finishLine;
        this.records = metrics.counter("records_total");
        this.snapshots = metrics.counter("snapshots_total");
        this.skipped = metrics.counter("skipped_records_total");
        metrics.gauge(
                "lag_records",
                () -> lags.values().stream().mapToLong(Long::longValue).sum());
        metrics.addGroup("stage", "decode").gauge("seconds_total", time::seconds);
    }

    /** For how long no partition of another reader has grown. */
    long othersQuietNanos() {
        return othersQuietNanos;
    }

    /** How many partitions the broker has; very many until it has said. */
    int topicPartitions() {
        return topicPartitions;
    }

    @Override
    public void emitRecord(
            Fetched fetched, SourceOutput<Either<Observation, DeadLetter>> output, PartitionState state) {
        time.start();
        long end = finishLine.endOffset(state.partition.partition());
        Consumer<Arrival> admission = arrival -> Admission.admit(arrival, state.history, rules, admitted::add);
        Consumer<Arrival> watched = arrival -> state.clock.add(arrival, rules.windows(), admission);
        Runnable settle = () -> {
            state.guard.settle(rules.windows(), watched);
            state.clock.settle(admission);
        };
        if (fetched instanceof Fetched.Position position) {
            notePosition(position, end, state);
        } else if (fetched instanceof Fetched.Gap gap) {
            settle.run();
            noteGap(gap, state);
        } else if (fetched instanceof Fetched.Data data
                && !state.clock.isGoingBack()
                && data.record().offset() < end) {
            state.nextOffset = data.record().offset() + 1;
            state.epochs.note(state.nextOffset, data.record().leaderEpoch());
            records.inc();
            Arrival arrival = Arrival.of(data.record(), rules);
            state.guard.add(arrival, rules, watched);
            if (arrival.isUsable() && admitted.stream().noneMatch(Either::isRight)) {
                state.noteUsableData();
            }
        }
        if (state.nextOffset >= end || state.quietNanos() >= rules.silence().toNanos()) {
            settle.run();
        }
        state.finished =
                !state.clock.isGoingBack() && (state.nextOffset >= end || state.history.closedEnd() >= rules.lastEnd());
        time.stop();
        for (Either<Observation, DeadLetter> element : admitted) {
            if (element.isLeft()) {
                state.noteUsableData();
                snapshots.inc(element.left().count());
            }
            output.collect(element);
        }
        admitted.clear();
    }

    private void notePosition(Fetched.Position position, long end, PartitionState state) {
        state.nextOffset = Math.max(state.nextOffset, Math.min(position.offset(), end));
        state.epochs.note(position.offset(), position.epoch());
        finishLine.passed(state.partition.partition(), state.nextOffset);
        lags.put(state.partition, position.lag());
        state.noteKeptUp(position.keptUpNanos());
        othersQuietNanos = position.othersQuietNanos();
        topicPartitions = position.topicPartitions();
    }

    private void noteGap(Fetched.Gap gap, PartitionState state) {
        state.nextOffset = gap.resumedAt();
        state.epochs.restartAt(gap.resumedAt(), gap.epoch());
        skipped.inc(Math.max(0, gap.resumedAt() - gap.wanted()));
        long last = state.history.latestStart();
        String reason = gap.resumedAt() < gap.wanted()
                ? "Kafka has lost the end of its log, from offset " + gap.resumedAt()
                        + " on, as after an unclean leader election. The " + (gap.wanted() - gap.resumedAt())
                        + " offsets of it that had been read stay in their windows, and reading goes on from"
                        + " there. Data may be missing"
                : "Kafka no longer holds offset " + gap.wanted() + ", so reading goes on from " + gap.resumedAt()
                        + ". Data is missing";
        admitted.add(Either.Right(DeadLetter.ofGap(
                state.partition,
                gap.wanted(),
                reason + (last == PartitionHistory.NEVER ? "." : " after " + Times.instant(last) + "."))));
    }
}
