package io.siml.ingest.admission;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The times of the records of one stream in one partition, to recognise a repeat. Evenly spaced times are kept as one
 * run, so a regular stream takes the same memory whatever its rate.
 */
final class SeenTimes {
    /** Producers round times to whole nanoseconds, so an even spacing wobbles by one. */
    private static final double WOBBLE_NANOS = 1;
    /** Keeps offsets within a run exact in a double. */
    private static final long MAX_RUN_NANOS = 1L << 48;

    /** Times near first + k · step for k below count, where any step in the range fits all of them. */
    private record Run(long first, long last, long count, double minStep, double maxStep) {
        static Run of(long time) {
            return new Run(time, time, 1, 0, Double.MAX_VALUE);
        }

        @Nullable
        Run extendedTo(long time) {
            double low = Math.max(minStep, (time - first - WOBBLE_NANOS) / count);
            double high = Math.min(maxStep, (time - first + WOBBLE_NANOS) / count);
            return low <= high && time - first < MAX_RUN_NANOS ? new Run(first, time, count + 1, low, high) : null;
        }

        boolean holds(long time) {
            if (time == first || time >= last) {
                return time == first || time == last;
            }
            double step = (minStep + maxStep) / 2;
            return Math.abs(Math.IEEEremainder((double) (time - first), step)) <= WOBBLE_NANOS + 0.5;
        }
    }

    private final NavigableMap<Long, Run> runs = new TreeMap<>();
    private final NavigableSet<Long> stragglers = new TreeSet<>();
    private long latestPlace = Long.MIN_VALUE;
    private long longestReach;

    /**
     * Returns false if the time was seen before.
     *
     * @param place where the record's last snapshot is placed
     */
    boolean add(long time, long place) {
        latestPlace = Math.max(latestPlace, place);
        longestReach = Math.max(longestReach, place - time);
        Run newest = runs.isEmpty() ? null : runs.lastEntry().getValue();
        if (newest == null || time > newest.last()) {
            Run run = Objects.requireNonNullElse(newest == null ? null : newest.extendedTo(time), Run.of(time));
            runs.put(run.first(), run);
            return true;
        }
        Map.Entry<Long, Run> around = runs.floorEntry(time);
        return (around == null || !around.getValue().holds(time)) && stragglers.add(time);
    }

    /** Forgets records that lie wholly before the given time, whose repeats are late anyway. True if none is left. */
    boolean forgetBefore(long nanos) {
        long horizon = nanos - longestReach;
        stragglers.headSet(horizon).clear();
        runs.headMap(horizon).values().removeIf(run -> run.last() < horizon);
        return latestPlace < nanos;
    }

    void write(DataOutput out) throws IOException {
        out.writeLong(latestPlace);
        out.writeLong(longestReach);
        out.writeInt(runs.size());
        for (Run run : runs.values()) {
            out.writeLong(run.first());
            out.writeLong(run.last());
            out.writeLong(run.count());
            out.writeDouble(run.minStep());
            out.writeDouble(run.maxStep());
        }
        out.writeInt(stragglers.size());
        for (long time : stragglers) {
            out.writeLong(time);
        }
    }

    static SeenTimes read(DataInput in) throws IOException {
        SeenTimes seen = new SeenTimes();
        seen.latestPlace = in.readLong();
        seen.longestReach = in.readLong();
        for (int left = in.readInt(); left > 0; left--) {
            Run run = new Run(in.readLong(), in.readLong(), in.readLong(), in.readDouble(), in.readDouble());
            seen.runs.put(run.first(), run);
        }
        for (int left = in.readInt(); left > 0; left--) {
            seen.stragglers.add(in.readLong());
        }
        return seen;
    }
}
