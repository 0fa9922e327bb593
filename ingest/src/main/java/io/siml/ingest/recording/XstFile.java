package io.siml.ingest.recording;

import io.siml.core.InputException;
import io.siml.core.frontend.Subbands;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Samples;
import io.siml.core.observation.Stamp;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.lofar.Tuning;
import io.siml.ingest.numeric.NumberType;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** LOFAR's crosslet statistics: one complex128 covariance of both polarisations after the other, with no header. */
final class XstFile {

    private static final int MAX_GUESSED_INPUTS = 1024;
    private static final Pattern TIME = Pattern.compile("(\\d{8})_(\\d{6})");

    private XstFile() {}

    static Recording open(Path path, FileChannel file, RecordingHints hints) throws IOException {
        String name = String.valueOf(path.getFileName());
        Tuning tuning = Tuning.of(
                name,
                hints.tuning().frequencyHz(),
                OptionalInt.empty(),
                hints.tuning().subbands());
        double frequency = tuning.frequencyHz()
                .orElseThrow(() -> new InputException(
                        "missing --frequency HZ or --subband N, since the file's name has no sbNNN."));
        // An integration lasts a second unless --snapshots says otherwise.
        long perSecond = (long) tuning.subbands().orElse(Subbands.LOW_BAND).widthHz();
        Stamp first = Stamp.of(
                new Channel(hints.array(), frequency),
                hints.startOr(timeIn(name)),
                hints.rateHz().orElse((double) perSecond));
        int inputs = inputsOf(file, 2 * hints.sensors().orElse(0));
        return new MatrixRecording(
                Recordings.packed(path, file, Samples.Format.FLOAT64, inputs, inputs),
                first,
                2,
                OptionalLong.of(hints.snapshots().orElse(perSecond)));
    }

    private static Optional<Instant> timeIn(String name) {
        Matcher time = TIME.matcher(name);
        try {
            return time.find()
                    ? Optional.of(LocalDateTime.parse(
                                    time.group(), DateTimeFormatter.ofPattern("uuuuMMdd_HHmmss", Locale.ROOT))
                            .toInstant(ZoneOffset.UTC))
                    : Optional.empty();
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /** Four small matrices take as many bytes as a large one, so the size is the one at which the data is Hermitian. */
    private static int inputsOf(FileChannel file, int expected) throws IOException {
        int largest = Math.max(expected, MAX_GUESSED_INPUTS);
        int entries = (int) Math.min(file.size() / 16, (long) largest * largest);
        double[] start = NumberType.of(Samples.Format.FLOAT64).values(UserFiles.bytesAt(file, 0, 16 * entries));
        return IntStream.concat(IntStream.of(expected), IntStream.iterate(largest, size -> size > 0, size -> size - 2))
                .filter(size -> size >= 4 && size * size <= entries && isHermitian(start, size))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("the file does not start with a whole Hermitian matrix of complex128"
                                + (expected > 0
                                        ? ", such as " + expected + " x " + expected + " for the layout."
                                        : ".")));
    }

    private static boolean isHermitian(double[] parts, int size) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                int here = 2 * (i * size + j);
                int mirror = 2 * (j * size + i);
                double scale = Math.abs(parts[here]) + Math.abs(parts[here + 1]);
                if (Math.abs(parts[here] - parts[mirror]) + Math.abs(parts[here + 1] + parts[mirror + 1])
                        > 1e-5 * scale) {
                    return false;
                }
            }
        }
        return true;
    }
}
