package io.siml.ingest.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.InputException;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.hdf5.Hdf5File;
import io.siml.ingest.hdf5.Hdf5Node;
import io.siml.ingest.lofar.Tuning;
import io.siml.ingest.numeric.MatFile;
import io.siml.ingest.numeric.NpyFile;
import io.siml.ingest.numeric.NpzFile;
import io.siml.ingest.numeric.NumberArray;
import io.siml.ingest.numeric.NumberType;
import io.siml.ingest.numeric.PackedArray;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.visibility.Hdf5Visibilities;
import io.siml.ingest.visibility.UvFits;
import io.siml.ingest.visibility.Visibilities;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import org.slf4j.LoggerFactory;

/** Opens a recording of any kind, by its content where that tells, and otherwise by its name. */
public final class Recordings {
    private static final int BLOCK_SAMPLES = 1 << 18;
    private static final int PIECE_BYTES = 1 << 16;
    /** Short against most windows, so that few are open at once. */
    private static final double BLOCK_SECONDS = 0.1;

    private static final Map<String, Samples.Format> RAW_ENDINGS = Map.of(
            "cf32",
            Samples.Format.FLOAT32,
            "cf64",
            Samples.Format.FLOAT64,
            "cs16",
            Samples.Format.INT16,
            "cs8",
            Samples.Format.INT8);

    private Recordings() {}

    /** Every fault, now or while reading, is an {@link InputException} that names the file. */
    public static Recording open(Path path, RecordingHints hints) {
        if (isStandardInput(path)) {
            return PipedRecording.open(System.in, hints);
        }
        if (Files.exists(path.resolve("table.dat")) || nameOf(path).matches(".*\\.ms(\\.zip|\\.tar.*)?")) {
            throw new InputException(path
                    + " is a Measurement Set. Convert it with our Python package: pip install"
                    + " './clients/python[ms]' && siml-ms convert FILE.ms FILE.uvh5");
        }
        return UserFiles.naming(path, () -> {
            FileChannel file = FileChannel.open(path);
            Closeable opened = file;
            try {
                Optional<Samples.Format> raw =
                        hints.rawFormat().or(() -> rawFormat(nameOf(path).replaceFirst(".*\\.", "")));
                if (raw.isEmpty() && (Hdf5File.isOne(file) || nameOf(path).matches(".*\\.(h5|hdf5?)"))) {
                    file.close();
                    Hdf5File hdf5 = new Hdf5File(path);
                    opened = hdf5;
                    return new Named(path, ofHdf5(hdf5.root(), hints), hdf5);
                }
                return new Named(
                        path, raw.isPresent() ? raw(path, file, raw.get(), hints) : choose(path, file, hints), file);
            } catch (IOException | InputException e) {
                opened.close();
                throw e;
            }
        });
    }

    public static boolean isStandardInput(Path path) {
        return path.toString().equals("-");
    }

    /** Tells two files apart by their size and by pieces from all over them. */
    public static String fingerprint(Path path, Optional<String> dataset) {
        if (isStandardInput(path)) {
            return UUID.randomUUID().toString();
        }
        return UserFiles.naming(path, () -> {
            try (FileChannel file = FileChannel.open(path)) {
                ByteArrayOutputStream pieces = new ByteArrayOutputStream();
                pieces.writeBytes((file.size() + "/" + dataset.orElse("")).getBytes(UTF_8));
                for (long at = 0; at < file.size(); at += Math.max(PIECE_BYTES, file.size() / 64)) {
                    pieces.writeBytes(UserFiles.bytesAt(file, at, PIECE_BYTES));
                }
                return UUID.nameUUIDFromBytes(pieces.toByteArray()).toString();
            }
        });
    }

    /** The format that cf32, cf64, cs16 or cs8 stands for. */
    public static Optional<Samples.Format> rawFormat(String name) {
        return Optional.ofNullable(RAW_ENDINGS.get(name.toLowerCase(Locale.ROOT)));
    }

    private static Recording ofHdf5(Hdf5Node root, RecordingHints hints) throws IOException {
        Optional<Visibilities> baselines = hints.dataset().isPresent() ? Optional.empty() : Hdf5Visibilities.in(root);
        return baselines.isPresent()
                ? new VisibilityRecording(baselines.get(), hints)
                : ArrayRecordings.ofHdf5(root, hints);
    }

    /** The layout that a file of baselines holds; empty for any other file. */
    public static Optional<LayoutCsv.Placed> layoutIn(Path path) {
        boolean possible = Files.isRegularFile(path)
                && UserFiles.naming(path, () -> {
                    try (FileChannel file = FileChannel.open(path)) {
                        return Hdf5File.isOne(file) || UvFits.isOne(file);
                    }
                });
        RecordingHints none = new RecordingHints(
                "array",
                new Tuning(OptionalDouble.empty(), Optional.empty()),
                Optional.empty(),
                Instant.EPOCH,
                OptionalDouble.empty(),
                OptionalInt.empty(),
                OptionalLong.empty(),
                1,
                Optional.empty(),
                Optional.empty());
        if (!possible) {
            return Optional.empty();
        }
        try (Recording recording = open(path, none)) {
            return Optional.of(
                    recording.summary().own().orElseThrow(() -> new InputException(path + " holds no layout.")));
        } catch (IOException e) {
            throw UserFiles.failure(path, e);
        }
    }

    private static String nameOf(Path path) {
        return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    }

    private static String startOf(FileChannel file) throws IOException {
        return new String(UserFiles.bytesAt(file, 0, 512), ISO_8859_1);
    }

    private static Recording choose(Path path, FileChannel file, RecordingHints hints) throws IOException {
        String start = startOf(file);
        if (WavChunks.isOne(start)) {
            return WavFile.open(path, file, hints);
        }
        if (start.startsWith("\u0093NUMPY") || nameOf(path).endsWith(".npy")) {
            return ArrayRecordings.of(NpyFile.open(file), hints);
        }
        if (start.startsWith("PK\3\4")) {
            return ArrayRecordings.of(NpzFile.open(path, hints.dataset()), hints);
        }
        if (start.startsWith("MATLAB")) {
            return ArrayRecordings.of(MatFile.open(path, hints.dataset()), hints);
        }
        if (UvFits.isOne(file)) {
            return new VisibilityRecording(UvFits.open(path, file), hints);
        }
        Optional<InputException> foreign = ForeignFormats.refusal(start);
        if (foreign.isPresent()) {
            throw foreign.get();
        }
        if (Tuning.isXst(nameOf(path)) && !TbxFrames.startsOne(file)) {
            return XstFile.open(path, file, hints);
        }
        return new TbxRecording(path, TbxFrames.in(file).orElseThrow(ForeignFormats::unknown), hints);
    }

    private static Recording raw(Path path, FileChannel file, Samples.Format format, RecordingHints hints)
            throws IOException {
        String start = startOf(file);
        if (WavChunks.isOne(start) || start.matches("(?s)(\u0093NUMPY|\u0089HDF\r\n|MATLAB |fLaC).*")) {
            throw new InputException(
                    "this file has a header, and so holds no raw samples. Leave --raw out, or rename it.");
        }
        int sensors = hints.sensors()
                .orElseThrow(() -> new InputException("raw samples need --array, to know how many sensors they have."));
        return new MatrixRecording(
                packed(path, file, format, sensors * hints.polarisations(), 1),
                hints.stamp(),
                hints.polarisations(),
                hints.snapshots());
    }

    /** Little-endian rows from the file's start. A file that ends within a frame gives its whole frames. */
    static NumberArray packed(Path path, FileChannel file, Samples.Format format, int columns, int rowsPerFrame)
            throws IOException {
        long frameBytes = (long) format.bytesPerSample() * columns * rowsPerFrame;
        if (file.size() < frameBytes) {
            throw new InputException("the file has " + file.size() + " bytes, but one frame of " + columns
                    + " inputs takes " + frameBytes + ".");
        }
        warnIfCutOff(path, file.size() % frameBytes);
        return new PackedArray(
                file, 0, NumberType.of(format), new long[] {file.size() / frameBytes * rowsPerFrame, columns});
    }

    static int blockRows(Recording.Summary summary) {
        double bySize = (double) BLOCK_SAMPLES / (summary.sensors() * summary.polarisations());
        return (int) Math.max(
                1,
                summary.first().hasRate()
                        ? Math.min(bySize, BLOCK_SECONDS * summary.first().rateHz())
                        : bySize);
    }

    static void warnIfCutOff(Path path, long strayBytes) {
        if (strayBytes > 0) {
            LoggerFactory.getLogger(Recordings.class)
                    .warn(
                            "{}: the file is cut off {} bytes into a frame. Its whole frames are used.",
                            path,
                            strayBytes);
        }
    }

    /** Puts the file's name in front of its faults. */
    private record Named(Path path, Recording recording, Closeable file) implements Recording {
        @Override
        public Summary summary() {
            return recording.summary();
        }

        @Override
        public List<Observation> next() {
            return UserFiles.naming(path, recording::next);
        }

        @Override
        public void close() throws IOException {
            try (file) {
                recording.close();
            }
        }
    }
}
