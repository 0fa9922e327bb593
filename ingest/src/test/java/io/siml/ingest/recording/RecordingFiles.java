package io.siml.ingest.recording;

import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.ingest.lofar.Tuning;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

final class RecordingFiles {
    private RecordingFiles() {}

    static RecordingHints hints(OptionalInt sensors, OptionalLong snapshots, int polarisations) {
        return new RecordingHints(
                "array",
                new Tuning(OptionalDouble.of(6e7), Optional.empty()),
                Optional.empty(),
                Instant.EPOCH,
                OptionalDouble.of(1000),
                sensors,
                snapshots,
                polarisations,
                Optional.empty(),
                Optional.empty());
    }

    /** As a user who gives no options but the layout. */
    static RecordingHints none(OptionalInt sensors) {
        return new RecordingHints(
                "array",
                new Tuning(OptionalDouble.empty(), Optional.empty()),
                Optional.empty(),
                Instant.EPOCH,
                OptionalDouble.empty(),
                sensors,
                OptionalLong.empty(),
                1,
                Optional.empty(),
                Optional.empty());
    }

    static List<Observation> readAll(Path file, RecordingHints hints) throws IOException {
        List<Observation> all = new ArrayList<>();
        try (Recording recording = Recordings.open(file, hints)) {
            for (List<Observation> next = recording.next(); !next.isEmpty(); next = recording.next()) {
                next.forEach(each -> all.addAll(
                        recording.summary().polarisations() == 2 ? Polarisations.split(each) : List.of(each)));
            }
        }
        return all;
    }
}
