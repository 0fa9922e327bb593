package io.siml.deploy.cli;

import io.siml.core.array.Layout;
import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.Alert;
import io.siml.deploy.process.InOrder;
import io.siml.deploy.process.Workers;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.CubeName;
import io.siml.sinks.archive.MapName;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Where a recording's results and alerts go: the terminal, the archive, the history and the page. Files are written
 * side by side, and all else follows in order.
 */
final class FileOutputs implements AutoCloseable {
    private static final long BATCH_NANOS = 300_000_000;

    /** Returns the results with their files. */
    private interface Storing {
        List<WindowResult> into(Archive archive) throws IOException;
    }

    private final WarningLog warnings = new WarningLog();
    private final List<ResultProto.Result> waiting = new ArrayList<>();
    private final StandardOutput terminal;
    private final Layout layout;
    private final Optional<Archive> archive;
    private final Optional<String> undated;
    private final Optional<HistoryWriter> history;
    private final Optional<Dashboard> page;
    private final Workers workers;
    private final InOrder stored;
    private final Map<CubeName, List<WindowResult>> cubes = new LinkedHashMap<>();
    private final Set<Double> frequencies = new HashSet<>();
    private long endedAt = System.nanoTime() - BATCH_NANOS;
    private long writtenAt = System.nanoTime() - BATCH_NANOS;

    FileOutputs(
            StandardOutput terminal,
            Layout layout,
            Optional<Archive> archive,
            Optional<String> undated,
            Optional<Database> database,
            Optional<Dashboard> page,
            Workers workers) {
        this.workers = workers;
        this.stored = new InOrder(workers.count());
        this.terminal = terminal;
        this.layout = layout;
        this.archive = archive;
        this.undated = undated;
        this.history = database.map(HistoryWriter::new);
        this.page = page;
    }

    void deliver(WindowResult result) {
        if (archive.filter(Archive::cubes).isEmpty()) {
            store(into -> List.of(into.store(result, undated)), List.of(result));
            return;
        }
        if (cubes.keySet().stream()
                .anyMatch(cube -> !cube.start().equals(result.window().start()))) {
            endWindow();
        }
        cubes.computeIfAbsent(MapName.of(result).cube(), cube -> new ArrayList<>())
                .add(result);
        frequencies.add(result.channel().frequencyHz());
    }

    /** All channels of the present window are delivered. */
    void endWindow() {
        for (List<WindowResult> channels : cubes.values()) {
            Set<Double> expected = Set.copyOf(frequencies);
            store(into -> into.storeCube(channels, expected, undated), channels);
        }
        cubes.clear();
        // A pipe may pause for long. Only windows that come in a rush are left to their batches.
        if (System.nanoTime() - endedAt >= BATCH_NANOS / 10) {
            stored.add(this::flush);
        }
        endedAt = System.nanoTime();
    }

    private void store(Storing storing, List<WindowResult> results) {
        CompletableFuture<List<WindowResult>> done = archive.map(into -> CompletableFuture.supplyAsync(
                        () -> {
                            try {
                                return storing.into(into);
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        },
                        workers))
                .orElseGet(() -> CompletableFuture.completedFuture(results));
        stored.add(done, this::show);
    }

    private void show(List<WindowResult> results) {
        for (WindowResult result : results) {
            warnings.tell(result);
            try {
                terminal.print(result);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            history.ifPresent(any -> waiting.add(ResultCodec.withLayout(result, layout)));
        }
        if (System.nanoTime() - writtenAt >= BATCH_NANOS) {
            flush();
        }
        page.ifPresent(dashboard -> results.forEach(result -> dashboard.show(ResultCodec.withMaps(result, layout))));
    }

    void deliver(Alert alert) {
        stored.add(() -> show(alert));
    }

    private void show(Alert alert) {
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

    /** Waits until all that was delivered is stored. */
    void finish() {
        stored.finish();
        flush();
    }

    private void flush() {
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
        stored.close();
        flush();
        if (history.isPresent()) {
            history.get().close();
        }
    }
}
