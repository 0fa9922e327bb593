package io.siml.ingest.source;

import static io.siml.ingest.admission.PartitionHistory.NEVER;

import io.siml.core.window.Windows;
import io.siml.ingest.admission.IntakeRules;
import java.util.Collection;
import java.util.function.LongSupplier;

/** Decides which windows one reader is done with. It moves in whole windows. */
final class EventClock {
    /**
     * Where a reader stands.
     *
     * @param closedEnd the end of the last window that the reader adds nothing to
     * @param resting whether other readers may go on without it
     */
    record Reading(long closedEnd, boolean resting) {}

    private final Windows windows;
    private final long latenessNanos;
    private final long silenceNanos;
    private final LongSupplier nanoTime;
    private boolean silent;
    private long holdUntil;
    private long heldAt = NEVER;

    EventClock(IntakeRules rules, LongSupplier nanoTime) {
        this.windows = rules.windows();
        this.latenessNanos = rules.lateness().toNanos();
        this.silenceNanos = Math.max(rules.silence().toNanos(), latenessNanos);
        this.nanoTime = nanoTime;
        this.holdUntil = nanoTime.getAsLong();
    }

    /** {@code othersQuietNanos} is for how long no partition of another reader has grown. */
    Reading read(Collection<PartitionState> partitions, long othersQuietNanos) {
        long patience = silenceNanos;
        long latestStart = NEVER;
        long latestPlace = NEVER;
        for (PartitionState state : partitions) {
            patience = Math.max(patience, silenceNanos + state.history.latestSpan());
            latestStart = Math.max(latestStart, state.history.latestStart());
            latestPlace = Math.max(latestPlace, state.history.latestPlace());
        }
        long slowest = Long.MAX_VALUE;
        long quietNanos = othersQuietNanos;
        boolean finished = true;
        for (PartitionState state : partitions) {
            if (!state.finished) {
                finished = false;
                quietNanos = Math.min(quietNanos, state.quietNanos());
                if (state.quietNanos() < patience) {
                    slowest = Math.min(
                            slowest, Math.max(state.history.closedEnd(), closedAt(state.history.latestStart())));
                }
            }
        }
        noteSilence(quietNanos >= patience);
        if (slowest != Long.MAX_VALUE) {
            return new Reading(held(slowest), false);
        }
        if (latestStart == NEVER) {
            return new Reading(NEVER, true);
        }
        long finalEnd = windows.finalEndFor(latestPlace);
        // In silence, time runs on from the last record. So a pause does not cut a long window short.
        return new Reading(
                finished ? finalEnd : Math.min(finalEnd, closedAt(latestStart + (silent ? quietNanos : 0))), true);
    }

    private void noteSilence(boolean nowSilent) {
        if (silent && !nowSilent) {
            holdUntil = nanoTime.getAsLong() + silenceNanos;
            heldAt = NEVER;
        }
        silent = nowSilent;
    }

    /** When a silent topic resumes, the first partition to speak must not run ahead of those that still seem quiet. */
    private long held(long closedEnd) {
        if (nanoTime.getAsLong() - holdUntil >= 0) {
            return closedEnd;
        }
        heldAt = heldAt == NEVER ? closedEnd : heldAt;
        return Math.min(heldAt, closedEnd);
    }

    private long closedAt(long nanos) {
        return nanos == NEVER ? NEVER : windows.lastEndAtOrBefore(nanos - latenessNanos);
    }
}
