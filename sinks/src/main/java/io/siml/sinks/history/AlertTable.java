package io.siml.sinks.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.monitor.Alert;
import io.siml.sinks.wire.ResultCodec;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Writes alerts, and keeps the ids of the open ones as state. Whatever else is open at a start was raised after the
 * checkpoint, or by an earlier job. Nobody would clear it, so it is cleared here; a replay may raise it again. Reactive
 * mode adds tasks that get no alerts. So the first alone clears, and its ids are one element, which Flink gives back to
 * it.
 */
record AlertTable(Database database, Set<String> arrays)
        implements Sink<Alert>, SupportsWriterState<Alert, Set<String>> {
    @Override
    public SinkWriter<Alert> createWriter(WriterInitContext context) throws IOException {
        return restoreWriter(context, List.of());
    }

    @Override
    public StatefulSinkWriter<Alert, Set<String>> restoreWriter(
            WriterInitContext context, Collection<Set<String>> state) throws IOException {
        Set<String> open = new HashSet<>();
        state.forEach(open::addAll);
        if (context.getTaskInfo().getIndexOfThisSubtask() > 0) {
            return new Writer(database, context, new HashSet<>());
        }
        try (HistoryWriter writer = new HistoryWriter(database)) {
            writer.abandonAlerts(arrays, open);
        } catch (SQLException e) {
            throw BatchingWriter.failure(database, e);
        }
        return new Writer(database, context, open);
    }

    @Override
    public SimpleVersionedSerializer<Set<String>> getWriterStateSerializer() {
        return new SimpleVersionedSerializer<>() {
            @Override
            public int getVersion() {
                return 2;
            }

            @Override
            public byte[] serialize(Set<String> ids) {
                return ids.stream()
                        .map(id -> URLEncoder.encode(id, UTF_8))
                        .collect(Collectors.joining(" "))
                        .getBytes(UTF_8);
            }

            /** Version 1 had an element for each id. */
            @Override
            public Set<String> deserialize(int version, byte[] bytes) {
                String text = new String(bytes, UTF_8);
                return version == 1
                        ? Set.of(text)
                        : Arrays.stream(text.split(" ", -1))
                                .map(id -> URLDecoder.decode(id, UTF_8))
                                .collect(Collectors.toSet());
            }
        };
    }

    /** Notes which alerts are open as they pass. */
    private static final class Writer extends BatchingWriter<Alert> implements StatefulSinkWriter<Alert, Set<String>> {
        private final Set<String> open;

        Writer(Database database, WriterInitContext context, Set<String> open) {
            super(
                    database,
                    context,
                    alert -> Long.MIN_VALUE,
                    (writer, batch) -> writer.writeAlerts(
                            batch.stream().map(ResultCodec::encode).toList()));
            this.open = open;
        }

        @Override
        public void write(Alert alert, Context context) throws IOException, InterruptedException {
            if (alert.clearing().isPresent()) {
                open.remove(alert.id());
            } else {
                open.add(alert.id());
            }
            super.write(alert, context);
        }

        @Override
        public List<Set<String>> snapshotState(long checkpointId) {
            return open.isEmpty() ? List.of() : List.of(Set.copyOf(open));
        }
    }
}
