package io.siml.ingest.lofar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.siml.core.InputException;
import io.siml.core.algebra.Matrices;
import io.siml.core.frontend.Gains;
import io.siml.core.frontend.Subbands;
import io.siml.core.observation.Samples;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.numeric.NumberArray;
import io.siml.ingest.numeric.NumberType;
import io.siml.ingest.numeric.PackedArray;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A station's calibration table: lines of text, and then the conjugate gains of every dipole in every subband.
 *
 * @param header its text
 */
public record CalTable(Path path, String header, long antennas) {
    private static final Pattern HEADER_END = Pattern.compile("HeaderStop\r?\n");
    private static final int MAX_HEADER_BYTES = 1 << 16;
    private static final NumberType TYPE = NumberType.of(Samples.Format.FLOAT64);

    /** Empty if the file is something else. */
    public static Optional<CalTable> at(Path path) {
        return UserFiles.naming(path, () -> {
            if (!Files.isRegularFile(path)) {
                return Optional.empty();
            }
            try (FileChannel file = FileChannel.open(path)) {
                String start = new String(UserFiles.bytesAt(file, 0, MAX_HEADER_BYTES), ISO_8859_1);
                Matcher end = HEADER_END.matcher(start);
                if (!end.find()) {
                    return Optional.empty();
                }
                long bytes = file.size() - end.end();
                long perAntenna = 2L * Subbands.COUNT * TYPE.stride();
                // It may end with a newline.
                if (bytes % perAntenna > 1) {
                    throw new InputException("the CalTable is cut off: " + bytes + " bytes are not " + Subbands.COUNT
                            + " subbands of whole antennas.");
                }
                return Optional.of(new CalTable(path, start.substring(0, end.end()), bytes / perAntenna));
            }
        });
    }

    public Optional<Subbands> subbands() {
        return field("Mode")
                .filter(mode -> mode.matches("[1-7]"))
                .map(Integer::valueOf)
                .or(() -> field("Band")
                        .map(band -> band.replaceAll("^\\D*0?|\\D.*", ""))
                        .map(Map.of("10", 3, "30", 4, "110", 5, "170", 6, "210", 7)::get))
                .map(Tuning::ofMode);
    }

    public Optional<String> antennaSet() {
        return field("AntennaSet");
    }

    /** It is applied as X_ij / (conj(g_i) g_j). */
    public Gains gains(int sensors) {
        return UserFiles.naming(path, () -> {
            if (antennas != sensors) {
                throw new InputException("the CalTable is for " + antennas + " antennas, but the layout lists "
                        + sensors + " sensors. Is it another station's?");
            }
            try (NumberArray table = new PackedArray(
                    FileChannel.open(path), header.length(), TYPE, new long[] {Subbands.COUNT, 2 * antennas})) {
                Gains gains = Gains.forArray(Matrices.conjugate(table.readMatrix()), sensors);
                return subbands().map(gains::in).orElse(gains);
            }
        });
    }

    private Optional<String> field(String key) {
        return Pattern.compile("(?m)Observation\\." + key + "[ \t]*=[ \t]*(\\S+)")
                .matcher(header)
                .results()
                .findFirst()
                .map(found -> found.group(1));
    }
}
