package io.siml.ingest.admission;

import io.siml.core.observation.Observation;
import io.siml.core.window.Window;
import io.siml.core.window.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Deals with a clock that leapt ahead and is set back. Data that lands in the gap that the leap left can still be
 * imaged, but only by a restart, since Flink's watermarks never fall. Data that lands on closed windows is marked, for
 * an alert. Like {@link JumpGuard}'s, the records that wait here are not state.
 */
public final class ClockWatch {
    /** Stragglers come alone. Data that is all late for this long has a clock of its own. */
    private static final long PROOF_NANOS = Duration.ofSeconds(3).toNanos();

    private static final long PROOF_BYTES = 64 << 20;

    private final PartitionHistory history;
    private final List<Arrival> held = new ArrayList<>();
    private long heldBytes;
    private long lateSince = PartitionHistory.NEVER;
    private OptionalLong goingBackSince = OptionalLong.empty();

    public ClockWatch(PartitionHistory history) {
        this.history = history;
    }

    public void add(Arrival arrival, Windows windows, Consumer<Arrival> output) {
        if (isGoingBack()) {
            return;
        }
        Observation observation = arrival.observation();
        if (!arrival.isUsable() || observation == null) {
            (held.isEmpty() ? output : (Consumer<Arrival>) held::add).accept(arrival);
            return;
        }
        long time = arrival.timeNanos();
        long last = observation.placeOf(observation.count() - 1);
        boolean late = last < windows.openFrom(history.closedEnd());
        lateSince =
                !late ? PartitionHistory.NEVER : lateSince == PartitionHistory.NEVER ? time : Math.min(lateSince, time);
        boolean proven = late && time - lateSince >= PROOF_NANOS;
        Window stored = history.stored();
        if (last >= stored.startNanos() && observation.placeOf(0) < stored.endNanos()) {
            settle(output);
            output.accept(arrival.setBackUntil(stored.endNanos()));
        } else if (late && history.isInGap(time)) {
            held.add(arrival);
            heldBytes += Math.max(0, arrival.record().serializedValueSize());
            goingBackSince = proven || heldBytes > PROOF_BYTES ? OptionalLong.of(System.nanoTime()) : goingBackSince;
        } else {
            settle(output);
            output.accept(
                    proven ? arrival.setBackUntil(Math.max(history.closedEnd(), history.lastEnd(windows))) : arrival);
        }
    }

    /** What waits was not followed by more of its kind, and is late like any other straggler. */
    public void settle(Consumer<Arrival> output) {
        if (!isGoingBack()) {
            held.forEach(output);
            held.clear();
            heldBytes = 0;
        }
    }

    /** If so, nothing more is taken until the restart, which reads on from the first record that waits. */
    public boolean isGoingBack() {
        return goingBackSince.isPresent();
    }

    public boolean hasBeenGoingBackFor(Duration time) {
        return isGoingBack() && System.nanoTime() - goingBackSince.getAsLong() >= time.toNanos();
    }

    public OptionalLong firstOffset() {
        return held.stream().mapToLong(arrival -> arrival.record().offset()).findFirst();
    }

    /** What a checkpoint is to hold. */
    public PartitionHistory historyToResumeWith(Windows windows) {
        return isGoingBack() ? history.setBackTo(held.get(0).timeNanos(), windows) : history;
    }
}
