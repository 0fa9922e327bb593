package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.core.observation.Times;
import io.siml.core.window.Window;
import io.siml.deploy.process.StopSignal;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.MapName;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.history.HistoryWriter;
import io.siml.sinks.history.Series;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Adds to a history the maps of an archive that lie before or after what it holds of their series. */
final class ArchiveIndex {
    private static final int BATCH = 200;

    private ArchiveIndex() {}

    static void update(Archive archive, Database database, StopSignal stop) throws IOException, SQLException {
        Map<Series, HistoryReader.Span> known = new HistoryReader(database)
                .spans().stream().collect(Collectors.toMap(HistoryReader.Span::series, span -> span));
        List<MapName> missing = new ArrayList<>();
        for (String array : archive.arrays()) {
            archive.list(array, Window.ALL.start(), Window.ALL.end()).stream()
                    .filter(name ->
                            !covers(known.get(new Series(name.channel(), name.method())), Times.nanos(name.start())))
                    .forEach(missing::add);
        }
        if (known.isEmpty() && missing.isEmpty()) {
            throw new InputException(archive.folder() + " holds no maps. For a job's page, give --kafka and --topic.");
        }
        try (HistoryWriter writer = new HistoryWriter(database);
                Progress progress = new Progress("Reading", OptionalLong.of(missing.size()))) {
            for (int from = 0; from < missing.size() && !stop.isRaised(); from += BATCH) {
                List<ResultProto.Result> batch = new ArrayList<>();
                for (MapName name : missing.subList(from, Math.min(missing.size(), from + BATCH))) {
                    read(archive, name).ifPresent(batch::add);
                    progress.advance(1);
                }
                writer.writeResults(batch);
            }
        }
    }

    private static boolean covers(HistoryReader.@Nullable Span span, long nanos) {
        return span != null && nanos >= span.firstNanos() && nanos <= span.lastNanos();
    }

    private static Optional<ResultProto.Result> read(Archive archive, MapName name) {
        try {
            return archive.map(name)
                    .map(stored -> stored.fields().toBuilder()
                            .setArray(name.channel().array())
                            .setFrequencyHz(name.channel().frequencyHz())
                            .setFits(archive.locationOf(name))
                            .build());
        } catch (IOException e) {
            Subcommand.tell("The page goes without a map: " + e.getMessage() + ".");
            return Optional.empty();
        }
    }
}
