package io.siml.deploy.cli;

import io.siml.core.array.Layout;
import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.Alert;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.dashboard.Dashboard;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.HistoryWriter;
import io.siml.sinks.text.StandardOutput;
import io.siml.sinks.text.WarningLog;
import io.siml.sinks.wire.AlertTopic;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Where a recording's results and alerts go: the terminal, the archive, the history and the page. */
final class FileOutputs implements AutoCloseable {
    private static final long BATCH_NANOS = 300_000_000;

    private final WarningLog warnings = new WarningLog();
    private final List<ResultProto.Result> waiting = new ArrayList<>();
    private final StandardOutput terminal;
    private final Layout layout;
    private final Optional<Archive> archive;
    private final Optional<String> undated;
    private final Optional<HistoryWriter> history;
    private final Optional<Dashboard> page;
    private long writtenAt = System.nanoTime() - BATCH_NANOS;

    FileOutputs(
            StandardOutput terminal,
            Layout layout,
            Optional<Archive> archive,
            Optional<String> undated,
            Optional<Database> database,
            Optional<Dashboard> page) {
        this.terminal = terminal;
        this.layout = layout;
        this.archive = archive;
        this.undated = undated;
        this.history = database.map(HistoryWriter::new);
        this.page = page;
    }

    void deliver(WindowResult result) {
        warnings.tell(result);
        try {
            WindowResult stored = archive.isPresent() ? archive.get().store(result, undated) : result;
            terminal.print(stored);
            history.ifPresent(any -> waiting.add(ResultCodec.withLayout(stored, layout)));
            if (System.nanoTime() - writtenAt >= BATCH_NANOS) {
                flush();
            }
            page.ifPresent(dashboard -> dashboard.show(ResultCodec.withMaps(stored, layout)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void deliver(Alert alert) {
        Subcommand.tell(AlertTopic.sentence(alert));
        ResultProto.Alert encoded = ResultCodec.encode(alert);
        try {
            if (history.isPresent()) {
                history.get().writeAlerts(List.of(encoded));
            }
        } catch (SQLException e) {
            throw failure(e);
        }
        page.ifPresent(dashboard -> dashboard.show(encoded));
    }

    void flush() {
        try {
            if (history.isPresent() && !waiting.isEmpty()) {
                history.get().writeResults(waiting);
            }
        } catch (SQLException e) {
            throw failure(e);
        }
        waiting.clear();
        writtenAt = System.nanoTime();
    }

    private static UncheckedIOException failure(SQLException cause) {
        return new UncheckedIOException(new IOException("cannot write the history: " + cause.getMessage(), cause));
    }

    @Override
    public void close() throws SQLException {
        flush();
        if (history.isPresent()) {
            history.get().close();
        }
    }
}
