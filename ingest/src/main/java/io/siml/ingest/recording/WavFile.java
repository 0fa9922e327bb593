package io.siml.ingest.recording;

import io.siml.core.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/**
 * The samples of a WAV file: integers or floats, plain or extensible. Full scale is 1. The JDK's reader is not used,
 * since it trusts the header's length and knows only the plainest container.
 */
final class WavFile {
    private static final int INTEGER = 1;
    private static final int FLOAT = 3;
    private static final int EXTENSIBLE = 0xFFFE;
    private static final int PROBED_SAMPLES = 1 << 16;

    private final WavChunks chunks;
    private final int kind;
    private final int channels;
    private final int width;

    /** The bits that an integer leaves unused at the top. */
    private final int headroom;

    WavFile(WavChunks chunks) throws IOException {
        this.chunks = chunks;
        ByteBuffer format = chunks.format;
        boolean extensible = format.getChar(0) == EXTENSIBLE;
        // Its type starts an identifier, as a number of 2 bytes or, where the order is reversed, perhaps of 4.
        kind = extensible ? format.getChar(24) | format.getChar(26) : format.getChar(0);
        channels = format.getChar(2);
        int frame = format.getChar(12);
        int bits = format.getChar(14);
        if (kind != INTEGER && kind != FLOAT) {
            throw new InputException("its samples are of format " + kind
                    + ", but must be plain integers or floats. Convert it first: ffmpeg -i FILE -c:a"
                    + " pcm_f32le take.wav.");
        }
        width = channels == 0 ? 0 : frame / channels;
        if (frame != channels * width || !holds(bits)) {
            throw new InputException("its header claims " + channels + " channels of " + bits + " bits in frames of "
                    + frame + " bytes.");
        }
        headroom = kind == INTEGER && !extensible && width == 4 && bits <= 24 && liesLow(bits) ? 32 - bits : 0;
    }

    private boolean holds(int bits) {
        return kind == FLOAT
                ? bits == 8 * width && (width == 4 || width == 8)
                : bits >= 8 && bits <= 8 * width && width <= 4;
    }

    /** ALSA's S24_LE fills the low bytes of four, where the format wants the high ones. Only the samples tell. */
    private boolean liesLow(int bits) throws IOException {
        boolean signed = true;
        boolean padded = true;
        boolean fine = false;
        // High ones leave their lowest bits at 0, and look like low ones for as long as they are quiet.
        for (long at = 0; at < chunks.bytes && !fine && (signed || padded); at += 4L * PROBED_SAMPLES) {
            ByteBuffer samples =
                    chunks.read(chunks.start + at, (int) Math.min(4L * PROBED_SAMPLES, (chunks.bytes - at) / 4 * 4));
            while (samples.hasRemaining()) {
                int sample = samples.getInt();
                signed &= (sample << (32 - bits)) >> (32 - bits) == sample;
                padded &= sample >>> bits == 0;
                fine |= sample << bits != 0;
            }
        }
        if ((signed || padded) && !fine) {
            LoggerFactory.getLogger(WavFile.class)
                    .warn(
                            "The WAV's {} bits may lie low or high in their 32, and are taken as low. If they"
                                    + " lie high, levels read {} dB too loud.",
                            bits,
                            6 * (32 - bits));
        }
        return signed || padded;
    }

    static Recording open(Path path, FileChannel file, RecordingHints hints) throws IOException {
        WavChunks chunks = new WavChunks(file);
        WavFile wav = new WavFile(chunks);
        Recording recording = wav.recording(file, hints);
        chunks.remark.ifPresentOrElse(
                remark -> LoggerFactory.getLogger(WavFile.class).warn("{}: {}", path, remark),
                () -> Recordings.warnIfCutOff(path, chunks.bytes % wav.frameBytes()));
        return recording;
    }

    int frameBytes() {
        return channels * width;
    }

    Recording recording(FileChannel file, RecordingHints hints) {
        return new SoundRecording(
                file,
                (first, rows) -> decode(chunks.read(chunks.start + first * frameBytes(), rows * frameBytes())),
                chunks.bytes / frameBytes(),
                channels,
                (double) Integer.toUnsignedLong(chunks.format.getInt(4)),
                hints);
    }

    float[] decode(ByteBuffer data) {
        float[] values = new float[data.remaining() / width];
        for (int i = 0; i < values.length; i++) {
            values[i] = sample(data, i * width);
        }
        return values;
    }

    private float sample(ByteBuffer data, int at) {
        if (kind == FLOAT) {
            return width == 4 ? data.getFloat(at) : (float) data.getDouble(at);
        }
        boolean little = chunks.order.equals(ByteOrder.LITTLE_ENDIAN);
        int value = 0;
        for (int i = 0; i < width; i++) {
            value = (value >>> 8) | (data.get(at + (little ? i : width - 1 - i)) << 24);
        }
        // 8-bit samples alone are unsigned.
        return (width == 1 ? value ^ Integer.MIN_VALUE : value << headroom) / 0x1p31f;
    }
}
