package io.siml.sinks.history;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gathers rows for a moment, and always writes them before a checkpoint. While the database is down it holds the job
 * back; after a while it fails, and the job goes on from its checkpoint. Nothing is lost either way.
 */
class BatchingWriter<T> implements SinkWriter<T> {
    private static final Logger LOG = LoggerFactory.getLogger(BatchingWriter.class);
    private static final long GATHER_MILLIS = 100;
    private static final int MAX_BATCH = 5000;
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Writes one batch, which is never empty. */
    interface Action<T> {
        void write(HistoryWriter writer, List<T> batch) throws SQLException, IOException;
    }

    private final Database database;
    private final HistoryWriter writer;
    private final ProcessingTimeService timers;
    private final Action<T> action;
    private final ToLongFunction<T> closing;
    private final List<T> waiting = new ArrayList<>();
    private long watermark = Long.MIN_VALUE;
    private boolean timed;

    /** A row waits for the watermark that {@code closing} gives, so that a window's channels are one batch. */
    BatchingWriter(Database database, WriterInitContext context, ToLongFunction<T> closing, Action<T> action) {
        this.database = database;
        this.writer = new HistoryWriter(database);
        this.timers = context.getProcessingTimeService();
        this.closing = closing;
        this.action = action;
    }

    @Override
    public void write(T element, Context context) throws IOException, InterruptedException {
        waiting.add(element);
        if (waiting.size() >= MAX_BATCH) {
            flush(false);
        } else if (isClosed(element)) {
            writeSoon();
        }
    }

    @Override
    public void writeWatermark(Watermark next) {
        watermark = next.getTimestamp();
        if (!timed && waiting.stream().anyMatch(this::isClosed)) {
            writeSoon();
        }
    }

    private boolean isClosed(T element) {
        return closing.applyAsLong(element) <= watermark;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // a failure in a timer fails the task
    private void writeSoon() {
        if (!timed) {
            timed = true;
            timers.registerTimer(timers.getCurrentProcessingTime() + GATHER_MILLIS, now -> {
                timed = false;
                commit(new ArrayList<>(waiting.stream().filter(this::isClosed).toList()));
                waiting.removeIf(this::isClosed);
            });
        }
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
        commit(waiting);
    }

    /** Empties the batch. */
    private void commit(List<T> batch) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (int attempt = 0; !batch.isEmpty(); attempt++) {
            try {
                action.write(writer, batch);
                batch.clear();
            } catch (SQLException e) {
                if (System.nanoTime() - deadline > 0) {
                    throw failure(database, e);
                }
                if (attempt == 1) {
                    LOG.warn("Results wait: {}", failure(database, e).getMessage());
                }
                Thread.sleep(attempt == 0 ? 0 : PAUSE.toMillis());
            }
        }
    }

    static IOException failure(Database database, SQLException cause) {
        SQLException first = Objects.requireNonNullElse(cause.getNextException(), cause);
        return new IOException(
                "cannot write to " + database + " ("
                        + String.valueOf(first.getMessage()).lines().findFirst().orElse("") + ")",
                cause);
    }

    @Override
    public void close() throws SQLException {
        writer.close();
    }
}
