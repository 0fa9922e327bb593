package io.siml.core.window;

import static java.util.Objects.requireNonNull;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.CalibrationTag;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Splits observations at the panes' edges, and sums them by channel and pane. */
public final class PaneAccumulator {
    private static final double MAX_SHARE_OF_SUMS = 0.75;

    private record Slot(Channel channel, Window pane, int inputs) {}

    private final Windows windows;
    private final Predicate<Channel> blanked;
    private final Function<Channel, LinearAlgebra> algebra;
    private final long budgetBytes;
    private final Consumer<PaneSum> output;
    private final Map<Slot, CovarianceAccumulator> open = new LinkedHashMap<>();
    private long openBytes;

    /**
     * Past the budget, gathered snapshots are summed early. If that is not enough, the oldest sums go out, so a pane
     * may reach the output in several parts.
     */
    public PaneAccumulator(
            Windows windows,
            Predicate<Channel> blanked,
            Function<Channel, LinearAlgebra> algebra,
            long budgetBytes,
            Consumer<PaneSum> output) {
        this.windows = windows;
        this.blanked = blanked;
        this.algebra = algebra;
        this.budgetBytes = budgetBytes;
        this.output = output;
    }

    public void add(Observation observation) {
        add(observation, null);
    }

    /** The tag says what calibration the observation went through. */
    public void add(Observation observation, @Nullable CalibrationTag tag) {
        for (long from = 0; from < observation.count(); ) {
            Window pane = windows.paneAt(observation.placeOf(from));
            long to = observation.placeOf(observation.count() - 1) < pane.endNanos()
                    ? observation.count()
                    : observation.countBefore(pane.endNanos());
            CovarianceAccumulator accumulator =
                    accumulatorFor(new Slot(observation.stamp().channel(), pane, observation.sensors()));
            openBytes -= accumulator.bytes();
            accumulator.add(observation, from, to);
            openBytes += accumulator.bytes();
            if (tag != null) {
                accumulator.note(tag);
            }
            from = to;
        }
        if (openBytes > budgetBytes) {
            makeRoom();
        }
    }

    private void makeRoom() {
        open.values().forEach(CovarianceAccumulator::sumBatch);
        openBytes =
                open.values().stream().mapToLong(CovarianceAccumulator::bytes).sum();
        // With room left for snapshots, or every record would be a batch of its own.
        while (openBytes > MAX_SHARE_OF_SUMS * budgetBytes && open.size() > 1) {
            flush(open.keySet().iterator().next());
        }
    }

    /** Hands on the panes that end at or before the given time. */
    public void flushThrough(long nanos) {
        open.keySet().stream()
                .filter(slot -> slot.pane().endNanos() <= nanos)
                .toList()
                .forEach(this::flush);
    }

    public void flushAll() {
        flushThrough(Long.MAX_VALUE);
    }

    private CovarianceAccumulator accumulatorFor(Slot slot) {
        CovarianceAccumulator accumulator = open.get(slot);
        if (accumulator == null) {
            if (openBytes > budgetBytes) {
                makeRoom();
            }
            accumulator = new CovarianceAccumulator(
                    slot.inputs(), blanked.test(slot.channel()), algebra.apply(slot.channel()));
            openBytes += accumulator.bytes();
            open.put(slot, accumulator);
        }
        return accumulator;
    }

    private void flush(Slot slot) {
        CovarianceAccumulator accumulator = requireNonNull(open.remove(slot));
        openBytes -= accumulator.bytes();
        output.accept(new PaneSum(slot.channel(), slot.pane(), accumulator.finish()));
    }
}
