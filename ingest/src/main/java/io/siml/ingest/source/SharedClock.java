package io.siml.ingest.source;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.jspecify.annotations.Nullable;

/**
 * The connector's enumerator, which also tells readers how far the others have come, so that resting ones can follow
 * and leading ones can wait. Flink's idleness would not do: a reader that wakes a little behind the others is never
 * waited for again.
 */
final class SharedClock implements SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> {
    /**
     * A reader's {@link EventClock.Reading}, whether it is at the finish line, and how many partitions it has.
     *
     * @param ownEnd how far its own data has taken it, which leaves out a pace that it followed before a clock went
     *     back
     */
    record Standing(long closedEnd, long ownEnd, boolean resting, boolean done, int partitions)
            implements SourceEvent {}

    /** The end of the last window that a resting reader may close, and the rest of their standings taken together. */
    record Pace(long closedEnd, boolean done, int partitions) implements SourceEvent {}

    private final SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> connector;
    private final SplitEnumeratorContext<KafkaPartitionSplit> context;
    private final Map<Integer, Standing> readings = new HashMap<>();
    private final Map<Integer, Pace> sent = new HashMap<>();

    SharedClock(
            SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> connector,
            SplitEnumeratorContext<KafkaPartitionSplit> context) {
        this.connector = connector;
        this.context = context;
    }

    /** The slowest working reader sets the pace, or the furthest one once all rest. */
    @Override
    public void handleSourceEvent(int reader, SourceEvent event) {
        readings.put(reader, (Standing) event);
        if (readings.size() < context.currentParallelism()) {
            return;
        }
        long shared = readings.values().stream()
                .filter(reading -> !reading.resting())
                .mapToLong(Standing::closedEnd)
                .min()
                .orElseGet(() -> readings.values().stream()
                        .mapToLong(Standing::ownEnd)
                        .max()
                        .orElseThrow());
        int partitions =
                readings.values().stream().mapToInt(Standing::partitions).sum();
        boolean done = partitions > 0
                && readings.values().stream().allMatch(reading -> reading.done() || reading.partitions() == 0);
        Pace pace = new Pace(shared, done, partitions);
        for (int other : readings.keySet()) {
            if (!pace.equals(sent.put(other, pace))) {
                context.sendEventToSourceReader(other, pace);
            }
        }
    }

    @Override
    public void addSplitsBack(List<KafkaPartitionSplit> splits, int reader) {
        readings.remove(reader);
        sent.remove(reader);
        connector.addSplitsBack(splits, reader);
    }

    @Override
    public void start() {
        connector.start();
    }

    @Override
    public void handleSplitRequest(int reader, @Nullable String host) {
        connector.handleSplitRequest(reader, host);
    }

    @Override
    public void addReader(int reader) {
        connector.addReader(reader);
    }

    @Override
    public KafkaSourceEnumState snapshotState(long checkpointId) throws Exception {
        return connector.snapshotState(checkpointId);
    }

    @Override
    public void close() throws IOException {
        connector.close();
    }
}
