package io.siml.ingest.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.siml.core.InputException;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import io.siml.ingest.file.UserFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiFunction;

/** WAV or raw samples from a pipe, a block at a time as they come. Any other format is read to its end first. */
final class PipedRecording implements Recording {
    /** A writer that cannot know the size states 0, or one that is at least this large. */
    private static final long ENDLESS_BYTES = 0x7FFF_0000L;

    private static final int MAX_HEADER_BYTES = 1 << 20;
    private static final int PROBED_BYTES = 4096;
    private static final Path NAME = Path.of("standard input");

    private final InputStream input;
    private final Summary summary;
    private final int frameBytes;
    private final int frames;
    private final BiFunction<Stamp, byte[], Observation> decode;
    private long left;
    private long done;

    private PipedRecording(
            InputStream input,
            Summary summary,
            int frameBytes,
            int frames,
            long bytes,
            BiFunction<Stamp, byte[], Observation> decode) {
        this.input = input;
        this.summary = summary;
        this.frameBytes = frameBytes;
        this.frames = frames;
        this.left = bytes;
        this.decode = decode;
    }

    static Recording open(InputStream pipe, RecordingHints hints) {
        return UserFiles.naming(NAME, () -> {
            if (hints.rawFormat().isPresent()) {
                return raw(pipe, hints.rawFormat().get(), hints);
            }
            BufferedInputStream input = new BufferedInputStream(pipe);
            input.mark(MAX_HEADER_BYTES + PROBED_BYTES);
            byte[] start = input.readNBytes(12);
            if (start.length == 0) {
                throw new InputException("it is empty.");
            }
            OptionalInt header = new String(start, ISO_8859_1).matches("(?s)RIFF....WAVE")
                    ? headerBytes(input)
                    : OptionalInt.empty();
            input.reset();
            return header.isPresent() ? wav(input, header.getAsInt(), hints) : spooled(input, hints);
        });
    }

    /** Those before the samples. */
    private static OptionalInt headerBytes(InputStream input) throws IOException {
        for (long at = 12; at < MAX_HEADER_BYTES; ) {
            ByteBuffer chunk =
                    ByteBuffer.wrap(Arrays.copyOf(input.readNBytes(8), 8)).order(ByteOrder.LITTLE_ENDIAN);
            long size = Integer.toUnsignedLong(chunk.getInt(4));
            if (new String(chunk.array(), 0, 4, ISO_8859_1).equals("data")) {
                return OptionalInt.of((int) at + 8);
            }
            at += 8 + size + size % 2;
            input.readNBytes(at < MAX_HEADER_BYTES ? (int) (size + size % 2) : 0);
        }
        return OptionalInt.empty();
    }

    private static Recording wav(InputStream input, int headerBytes, RecordingHints hints) throws IOException {
        byte[] start = input.readNBytes(headerBytes + PROBED_BYTES);
        input.reset();
        input.skipNBytes(headerBytes);
        long stated = Integer.toUnsignedLong(
                ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).getInt(headerBytes - 4));
        boolean endless = stated == 0 || stated >= ENDLESS_BYTES;
        try (FileChannel copy = UserFiles.scratch()) {
            Channels.newOutputStream(copy).write(start);
            WavFile wav = new WavFile(new WavChunks(copy));
            Summary sound = wav.recording(copy, hints).summary();
            Summary summary = new Summary(
                    Content.SOUND, sound.sensors(), 1, sound.first(), endless ? 0 : stated / wav.frameBytes());
            return new PipedRecording(
                    input,
                    summary,
                    wav.frameBytes(),
                    Recordings.blockRows(summary),
                    endless ? Long.MAX_VALUE : stated,
                    (stamp, bytes) -> new TimeSamples(
                            stamp,
                            summary.sensors(),
                            wav.decode(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN))));
        }
    }

    private static Recording raw(InputStream input, Samples.Format format, RecordingHints hints) {
        int sensors = hints.sensors()
                .orElseThrow(() -> new InputException("raw samples need --array, to know how many sensors they have."));
        int inputs = sensors * hints.polarisations();
        Stamp first = hints.polarisations() == 2 ? hints.stamp().inStream(Polarisations.JOINT) : hints.stamp();
        long count = hints.snapshots().orElse(0);
        Summary summary = new Summary(
                count > 0 ? Content.COVARIANCES : Content.SNAPSHOTS, sensors, hints.polarisations(), first, 0);
        return new PipedRecording(
                input,
                summary,
                format.bytesPerSample() * inputs * (count > 0 ? inputs : 1),
                count > 0 ? 1 : Recordings.blockRows(summary),
                Long.MAX_VALUE,
                (stamp, bytes) -> {
                    Samples samples = new Samples(format, ByteBuffer.wrap(bytes));
                    return count > 0
                            ? CovarianceBlock.asFound(stamp, count, samples.toMatrix(inputs))
                            : new SnapshotBlock(stamp, inputs, samples);
                });
    }

    private static Recording spooled(InputStream input, RecordingHints hints) throws IOException {
        Path file = Files.createTempFile("siml-input-", ".tmp");
        file.toFile().deleteOnExit();
        Files.copy(input, file, StandardCopyOption.REPLACE_EXISTING);
        return Recordings.open(file, hints);
    }

    @Override
    public Summary summary() {
        return summary;
    }

    @Override
    public List<Observation> next() {
        return UserFiles.naming(NAME, () -> {
            if (left < frameBytes && goesOn()) {
                left = Long.MAX_VALUE;
            }
            byte[] bytes = input.readNBytes((int) Math.min(left, (long) frames * frameBytes));
            left -= bytes.length;
            Recordings.warnIfCutOff(NAME, bytes.length % frameBytes);
            if (bytes.length < frameBytes) {
                return List.of();
            }
            Observation block = decode.apply(
                    summary.first().from(done), Arrays.copyOf(bytes, bytes.length / frameBytes * frameBytes));
            done += block.count();
            return List.of(block);
        });
    }

    /** Past a WAV's stated size: whether samples follow, and not notes or nothing. */
    private boolean goesOn() throws IOException {
        input.mark(16);
        String next = new String(input.readNBytes(12), ISO_8859_1);
        input.reset();
        return next.length() == 12 && !next.matches("(?s)\0?([a-zA-Z][ -~]{3}...\0|ID3|TAG).*");
    }

    @Override
    public void close() {}
}
