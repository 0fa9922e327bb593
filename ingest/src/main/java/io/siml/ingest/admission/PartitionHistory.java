package io.siml.ingest.admission;

import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Stamp;
import io.siml.core.window.Window;
import io.siml.core.window.Windows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What one partition has delivered so far. It is checkpointed with the partition's offset. */
public final class PartitionHistory {
    public static final long NEVER = Long.MIN_VALUE;

    private static final Window NO_SPAN = new Window(NEVER, NEVER);

    private record StreamId(Channel channel, String stream) {}

    private final Map<StreamId, SeenTimes> seen = new HashMap<>();

    /** Not checkpointed: a restore merely starts the count again. */
    private final Map<String, Quota> quotas = new HashMap<>();

    private long latestStart = NEVER;
    private long latestSpan;
    private long latestPlace = NEVER;
    private long closedEnd = NEVER;

    /** What the clock last leapt over. */
    private Window gap = NO_SPAN;

    /** What it filled after that leap, before it was set back. */
    private Window stored = NO_SPAN;

    /** Notes an observation, and returns false if it is a duplicate. */
    public boolean add(Observation observation) {
        Stamp stamp = observation.stamp();
        long place = observation.placeOf(observation.count() - 1);
        SeenTimes times = seen.computeIfAbsent(new StreamId(stamp.channel(), stamp.stream()), id -> new SeenTimes());
        if (!times.add(stamp.timeNanos(), place)) {
            return false;
        }
        if (stamp.timeNanos() >= latestStart) {
            latestStart = stamp.timeNanos();
            latestSpan = observation.endNanos() - latestStart;
        }
        latestPlace = Math.max(latestPlace, place);
        return true;
    }

    Quota quotaOf(String array) {
        return quotas.computeIfAbsent(array, name -> new Quota());
    }

    /** The partition's clock. It goes by records' starts, since other channels' blocks of that span may yet come. */
    public long latestStart() {
        return latestStart;
    }

    /** How long the newest record lasts, and so how long its producer may take over the next one. */
    public long latestSpan() {
        return latestSpan;
    }

    public long latestPlace() {
        return latestPlace;
    }

    /** The end of the last window that takes nothing more from this partition. */
    public long closedEnd() {
        return closedEnd;
    }

    /** The end of the last window that has any of its data. */
    public long lastEnd(Windows windows) {
        return latestPlace == NEVER ? NEVER : windows.finalEndFor(latestPlace);
    }

    /** Its next record lies at this time, for no reason that Kafka's own stamps show. */
    void noteLeapTo(long nanos, Windows windows) {
        gap = new Window(lastEnd(windows), windows.firstEndAfter(nanos) - windows.sizeNanos());
    }

    boolean isInGap(long nanos) {
        return nanos >= gap.startNanos() && nanos < gap.endNanos();
    }

    Window stored() {
        return stored;
    }

    /** A history that goes on from a time in the gap, and keeps out of what came after the leap. */
    PartitionHistory setBackTo(long nanos, Windows windows) {
        PartitionHistory back = new PartitionHistory();
        back.latestStart = nanos;
        back.latestPlace = nanos;
        back.closedEnd = gap.startNanos();
        back.stored = new Window(gap.endNanos(), lastEnd(windows));
        return back;
    }

    public void closeThrough(long endNanos, Windows windows) {
        if (endNanos > closedEnd) {
            closedEnd = endNanos;
            seen.values().removeIf(times -> times.forgetBefore(windows.openFrom(endNanos)));
        }
    }

    public byte[] toBytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeLong(latestStart);
            out.writeLong(latestSpan);
            out.writeLong(latestPlace);
            out.writeLong(closedEnd);
            out.writeInt(seen.size());
            for (Map.Entry<StreamId, SeenTimes> entry : seen.entrySet()) {
                out.writeUTF(entry.getKey().channel().array());
                out.writeDouble(entry.getKey().channel().frequencyHz());
                out.writeUTF(entry.getKey().stream());
                entry.getValue().write(out);
            }
            for (Window span : List.of(gap, stored)) {
                out.writeLong(span.startNanos());
                out.writeLong(span.endNanos());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static PartitionHistory fromBytes(byte[] bytes) {
        PartitionHistory history = new PartitionHistory();
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            history.latestStart = in.readLong();
            history.latestSpan = in.readLong();
            history.latestPlace = in.readLong();
            history.closedEnd = in.readLong();
            for (int left = in.readInt(); left > 0; left--) {
                history.seen.put(
                        new StreamId(new Channel(in.readUTF(), in.readDouble()), in.readUTF()), SeenTimes.read(in));
            }
            // Version 1 ends here.
            if (in.available() > 0) {
                history.gap = new Window(in.readLong(), in.readLong());
                history.stored = new Window(in.readLong(), in.readLong());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return history;
    }
}
