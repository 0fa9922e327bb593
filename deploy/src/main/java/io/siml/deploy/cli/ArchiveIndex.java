package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.core.observation.Times;
import io.siml.core.window.Window;
import io.siml.deploy.process.StopSignal;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.FileName;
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
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Adds to a history the maps of an archive that lie before or after what it holds of their series. */
final class ArchiveIndex {
    private static final int BATCH = 200;

    private ArchiveIndex() {}

    static void update(Archive archive, Database database, StopSignal stop) throws IOException, SQLException {
        Map<Series, HistoryReader.Span> known = new HistoryReader(database)
                .spans().stream().collect(Collectors.toMap(HistoryReader.Span::series, span -> span));
        List<FileName> missing = new ArrayList<>();
        for (String array : archive.arrays()) {
            archive.list(array, Window.ALL.start(), Window.ALL.end()).stream()
                    .filter(name -> !covers(known, name))
                    .forEach(missing::add);
        }
        if (known.isEmpty() && missing.isEmpty()) {
            throw new InputException(archive.folder() + " holds no maps. For a job's page, give --kafka and --topic.");
        }
        try (HistoryWriter writer = new HistoryWriter(database);
                Progress progress = new Progress("Reading", OptionalLong.of(missing.size()))) {
            List<ResultProto.Result> batch = new ArrayList<>();
            for (int next = 0; next < missing.size() && !stop.isRaised(); next++) {
                batch.addAll(read(archive, missing.get(next)));
                progress.advance(1);
                if (batch.size() >= BATCH) {
                    writer.writeResults(batch);
                    batch.clear();
                }
            }
            writer.writeResults(batch);
        }
    }

    /** A cube's channels are written together, so any of them stands for all. */
    private static boolean covers(Map<Series, HistoryReader.Span> known, FileName name) {
        long nanos = Times.nanos(name.start());
        return (name instanceof MapName map
                        ? Stream.ofNullable(known.get(new Series(map.channel(), map.method())))
                        : known.values().stream()
                                .filter(span -> span.series().method() == name.method()
                                        && span.series().channel().array().equals(name.array())))
                .anyMatch(span -> nanos >= span.firstNanos() && nanos <= span.lastNanos());
    }

    private static List<ResultProto.Result> read(Archive archive, FileName name) {
        try {
            return archive.maps(name).stream()
                    .map(stored -> stored.fields().toBuilder()
                            .setArray(name.array())
                            .setFrequencyHz(stored.name().channel().frequencyHz())
                            .setFits(archive.locationOf(name))
                            .build())
                    .toList();
        } catch (IOException e) {
            Subcommand.tell("The page goes without a map: " + e.getMessage() + ".");
            return List.of();
        }
    }
}
