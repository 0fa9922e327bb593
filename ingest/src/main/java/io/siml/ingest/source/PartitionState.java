package io.siml.ingest.source;

import io.siml.ingest.admission.ClockWatch;
import io.siml.ingest.admission.JumpGuard;
import io.siml.ingest.admission.PartitionHistory;
import org.apache.kafka.common.TopicPartition;

/** One partition as its reader sees it. */
final class PartitionState {
    final TopicPartition partition;
    final PartitionHistory history;
    final JumpGuard guard;
    final ClockWatch clock;
    final LeaderEpochs epochs = new LeaderEpochs();
    /** Negative until the partition's first offset is known. */
    long nextOffset;

    boolean finished;
    boolean heldBack;
    private long firstStart = PartitionHistory.NEVER;
    private long quietNanos;
    private boolean gaveData;

    PartitionState(TopicPartition partition, long nextOffset, PartitionHistory history) {
        this.partition = partition;
        this.nextOffset = nextOffset;
        this.history = history;
        this.guard = new JumpGuard(history);
        this.clock = new ClockWatch(history);
    }

    /** Where a restore must read on. */
    long resumeOffset() {
        return clock.firstOffset().orElse(guard.firstOffset().orElse(nextOffset));
    }

    /** Until the slowest partition is known, this one's own start stands in for it. */
    boolean isAheadOf(long slowestNanos, long leadNanos) {
        firstStart = firstStart == PartitionHistory.NEVER ? history.latestStart() : firstStart;
        return firstStart != PartitionHistory.NEVER
                && history.latestStart() - leadNanos
                        > (slowestNanos == PartitionHistory.NEVER ? firstStart : slowestNanos);
    }

    /** For how long it has been read to its end with nothing usable. Dead letters must not hold windows open. */
    long quietNanos() {
        return quietNanos;
    }

    void noteUsableData() {
        quietNanos = 0;
        gaveData = true;
    }

    /** See {@link Fetched.Position#keptUpNanos}. */
    void noteKeptUp(long nanos) {
        quietNanos = gaveData || nanos == 0 ? 0 : quietNanos + nanos;
        gaveData = false;
    }
}
