package io.siml.sinks.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.monitor.Alert;
import io.siml.sinks.wire.ResultCodec;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Writes alerts, and keeps the ids of the open ones as state. Whatever else is open at a start was raised after the
 * checkpoint, or by an earlier job. Nobody would clear it, so it is cleared here; a replay may raise it again.
 */
record AlertTable(Database database, Set<String> arrays) implements Sink<Alert>, SupportsWriterState<Alert, String> {
    @Override
    public SinkWriter<Alert> createWriter(WriterInitContext context) throws IOException {
        return restoreWriter(context, List.of());
    }

    @Override
    public StatefulSinkWriter<Alert, String> restoreWriter(WriterInitContext context, Collection<String> state)
            throws IOException {
        Set<String> open = new HashSet<>(state);
        try (HistoryWriter writer = new HistoryWriter(database)) {
            writer.abandonAlerts(arrays, open);
        } catch (SQLException e) {
            throw BatchingWriter.failure(database, e);
        }
        return new Writer(database, context, open);
    }

    @Override
    public SimpleVersionedSerializer<String> getWriterStateSerializer() {
        return new SimpleVersionedSerializer<>() {
            @Override
            public int getVersion() {
                return 1;
            }

            @Override
            public byte[] serialize(String id) {
                return id.getBytes(UTF_8);
            }

            @Override
            public String deserialize(int version, byte[] bytes) {
                return new String(bytes, UTF_8);
            }
        };
    }

    /** Notes which alerts are open as they pass. */
    private static final class Writer extends BatchingWriter<Alert> implements StatefulSinkWriter<Alert, String> {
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
        public List<String> snapshotState(long checkpointId) {
            return List.copyOf(open);
        }
    }
}
