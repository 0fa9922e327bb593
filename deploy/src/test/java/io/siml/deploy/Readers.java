package io.siml.deploy;

import io.siml.core.InputException;
import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.deploy.cli.ConfigFiles;
import io.siml.ingest.lofar.Tuning;
import io.siml.ingest.recording.Recording;
import io.siml.ingest.recording.RecordingHints;
import io.siml.ingest.recording.Recordings;
import io.siml.ingest.table.CatalogueFile;
import io.siml.ingest.table.GainsFile;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.wire.CalibrationCodec;
import io.siml.ingest.wire.ObservationCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Jazzer's target. The first byte picks a reader, which must take the rest or refuse it as bad input. */
public final class Readers {
    static final List<String> NAMES = List.of(
            "take",
            "take.npy",
            "take.h5",
            "sb300_xst.dat",
            "take.cs16",
            "layout",
            "gains",
            "catalogue",
            "observation",
            "calibration",
            "configuration");

    private static final int MAX_BLOCKS = 20;
    private static final Layout LAYOUT = Scenes.disc(2, 1, 0, 1);

    private Readers() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        read(input, Path.of("").toAbsolutePath());
    }

    static void read(byte[] input, Path folder) throws IOException {
        if (input.length == 0) {
            return;
        }
        String name = NAMES.get((input[0] & 0x3F) % NAMES.size());
        byte[] content = Arrays.copyOfRange(input, 1, input.length);
        Path file = Files.write(folder.resolve(name), content);
        try {
            switch (name) {
                case "layout" -> LayoutCsv.readPlaced(file, any -> Optional.of("LBA_OUTER"));
                case "gains" -> GainsFile.read(file, LAYOUT);
                case "catalogue" -> CatalogueFile.read(file);
                case "observation" -> ObservationCodec.decode(content);
                case "calibration" -> CalibrationCodec.decode(content);
                case "configuration" -> ConfigFiles.read(file);
                default -> recording(file, input[0]);
            }
        } catch (InputException e) {
            if (e.getMessage() == null || e.getMessage().isBlank()) {
                throw e;
            }
        }
    }

    private static void recording(Path file, int choices) throws IOException {
        RecordingHints hints = new RecordingHints(
                "array",
                new Tuning(OptionalDouble.of(6e7), Optional.empty()),
                Optional.empty(),
                Instant.EPOCH,
                OptionalDouble.of(1000),
                OptionalInt.of(2),
                (choices & 0x40) == 0 ? OptionalLong.empty() : OptionalLong.of(100),
                choices < 0 ? 2 : 1,
                Optional.empty(),
                Optional.empty());
        try (Recording recording = Recordings.open(file, hints)) {
            int blocks = 0;
            while (blocks < MAX_BLOCKS && !recording.next().isEmpty()) {
                blocks++;
            }
        }
    }
}
