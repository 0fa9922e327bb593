package io.siml.ingest.admission;

import io.siml.core.observation.Times;
import io.siml.core.window.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Looks ahead before it lets a partition's clock leap, since one stray time would make all later data late. Records
 * wait here until the stream has shown whether it comes back. They are not state: a checkpoint stays before them.
 */
public final class JumpGuard {
    private static final long LEAST_LEAP_NANOS = Duration.ofMinutes(1).toNanos();
    private static final long PROOF_NANOS = Duration.ofSeconds(10).toNanos();
    private static final long PROOF_BYTES = 64 << 20;
    private static final int PROOF_RECORDS = 50_000;
    private static final long YEAR_NANOS = Duration.ofDays(365).toNanos();

    private final PartitionHistory history;
    private final List<Arrival> held = new ArrayList<>();
    private long heldBytes;

    /** The first and the last time of the held records since the last leap among them. */
    private long runStart;

    private long runEnd;

    /** By how much Kafka's time stamp was ahead of the data's time in the last record that passed. */
    private long delayMillis = Long.MIN_VALUE / 2;

    public JumpGuard(PartitionHistory history) {
        this.history = history;
    }

    /** Hands on records in their order, now or later. */
    public void add(Arrival arrival, IntakeRules rules, Consumer<Arrival> output) {
        boolean leaps = arrival.isUsable() && clock() != PartitionHistory.NEVER && leapsFrom(clock(), arrival, rules);
        if (!held.isEmpty() && arrival.isUsable() && !leaps) {
            release(false, rules.windows(), output);
        }
        if (arrival.isUsable()
                && clock() == PartitionHistory.NEVER
                && -delayOf(arrival) > LEAST_LEAP_NANOS / 1_000_000) {
            // A first record has no earlier one to be compared with, but it may be ahead of Kafka's clock.
            history.noteLeapTo(arrival.timeNanos(), rules.windows());
        }
        if (held.isEmpty() && (!leaps || wasAPause(arrival))) {
            pass(arrival, output);
            return;
        }
        hold(arrival, leaps, rules, output);
    }

    private void hold(Arrival arrival, boolean leaps, IntakeRules rules, Consumer<Arrival> output) {
        if (leaps) {
            runStart = held.isEmpty() || leapsFrom(runEnd, arrival, rules) ? arrival.timeNanos() : runStart;
            runEnd = arrival.timeNanos();
        }
        held.add(arrival);
        heldBytes += Math.max(0, arrival.record().serializedValueSize());
        if (runEnd - runStart >= PROOF_NANOS || heldBytes > PROOF_BYTES || held.size() > PROOF_RECORDS) {
            release(true, rules.windows(), output);
        }
    }

    /** Nothing has followed. The leap is believed, unless it is a lone time that is years off. */
    public void settle(Windows windows, Consumer<Arrival> output) {
        if (!held.isEmpty()) {
            boolean lone = held.stream()
                            .filter(Arrival::isUsable)
                            .map(Arrival::timeNanos)
                            .distinct()
                            .count()
                    == 1;
            release(!lone || held.get(0).timeNanos() - clock() < YEAR_NANOS, windows, output);
        }
    }

    /** The offset of the first record that waits. */
    public OptionalLong firstOffset() {
        return held.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(held.get(0).record().offset());
    }

    /** A partition without data of its own goes by its reader's windows. */
    private long clock() {
        return Math.max(history.latestStart(), history.closedEnd());
    }

    private boolean leapsFrom(long nanos, Arrival arrival, IntakeRules rules) {
        long usual = history.latestSpan()
                + rules.lateness().toNanos()
                + 3 * rules.windows().sizeNanos();
        return arrival.timeNanos() - nanos > LEAST_LEAP_NANOS + usual;
    }

    /** After a real pause, Kafka's stamps have moved on as far. Stamps that copy the data's time prove nothing. */
    private boolean wasAPause(Arrival arrival) {
        return delayOf(arrival) != 0 && Math.abs(delayOf(arrival) - delayMillis) < LEAST_LEAP_NANOS / 2_000_000;
    }

    private static long delayOf(Arrival arrival) {
        return arrival.record().timestamp() - Math.floorDiv(arrival.timeNanos(), 1_000_000);
    }

    private void release(boolean believed, Windows windows, Consumer<Arrival> output) {
        if (believed) {
            history.noteLeapTo(held.get(0).timeNanos(), windows);
        }
        String reason = "its time jumps far ahead of its partition's, " + Times.instant(clock())
                + ", and the stream did not go on from there.";
        held.forEach(arrival -> pass(believed ? arrival : arrival.refused(reason), output));
        held.clear();
        heldBytes = 0;
    }

    private void pass(Arrival arrival, Consumer<Arrival> output) {
        if (arrival.isUsable()) {
            delayMillis = delayOf(arrival);
        }
        output.accept(arrival);
    }
}
