package io.siml.ingest.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.siml.core.observation.Observation;
import io.siml.core.observation.TimeSamples;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same 500 frames of three channels, in every container and with every wrong size. */
class WavFileTest {
    private static final int SAMPLES = 1500;

    @TempDir
    Path folder;

    private static int sample(int index) {
        return index * 37 % 2001 - 1000;
    }

    private static ByteBuffer buffer(String tag, int bytes) {
        return ByteBuffer.allocate(bytes).order(tag.equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    private static void chunk(ByteBuffer file, String id, long size, byte[] body) {
        boolean wide = file.get(0) == 'r';
        file.put(id.getBytes(US_ASCII));
        if (wide) {
            file.put(new byte[12]).putLong(size + 24);
        } else {
            file.putInt((int) size);
        }
        file.put(body).put(new byte[Math.floorMod(-body.length, wide ? 8 : 2)]);
    }

    /** {@code shift} puts the 16 bits into four bytes, of which the header claims 24 bits. */
    private static byte[] wav(String tag, long size, boolean notes, int shift) {
        int width = shift == 0 ? 2 : 4;
        ByteBuffer data = buffer(tag, SAMPLES * width);
        IntStream.range(0, SAMPLES).forEach(i -> {
            if (shift == 0) {
                data.putShort((short) sample(i));
            } else {
                data.putInt(sample(i) << shift);
            }
        });
        ByteBuffer file = buffer(tag, 20_000)
                .put((tag + (tag.equals("riff") ? "\0".repeat(20) + "wave" + "\0".repeat(12) : "\0\0\0\0WAVE"))
                        .getBytes(US_ASCII));
        if (tag.endsWith("64")) {
            chunk(file, "ds64", 28, buffer(tag, 28).putLong(8, size).array());
        }
        chunk(
                file,
                "fmt ",
                16,
                buffer(tag, 16)
                        .putShort((short) 1)
                        .putShort((short) 3)
                        .putInt(8000)
                        .putInt(0)
                        .putShort((short) (3 * width))
                        .putShort((short) (shift == 0 ? 16 : 24))
                        .array());
        chunk(file, "data", tag.endsWith("64") ? -1 : size, data.array());
        if (notes) {
            chunk(file, "iXML", 601, "x".repeat(601).getBytes(US_ASCII));
        }
        return Arrays.copyOf(file.array(), file.position());
    }

    private List<Observation> read(byte[] content) throws IOException {
        return RecordingFiles.readAll(
                Files.write(folder.resolve("take"), content), RecordingFiles.none(OptionalInt.empty()));
    }

    private void assertWhole(byte[] content) throws IOException {
        float[] values = ((TimeSamples) read(content).get(0)).values();
        assertThat(IntStream.range(0, values.length)
                        .map(i -> Math.round(32_768 * values[i]))
                        .toArray())
                .isEqualTo(IntStream.range(0, SAMPLES).map(WavFileTest::sample).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"RIFF", "RIFX", "RF64", "BW64", "riff"})
    void allSamplesAndNoNotesAreReadWhateverSizeIsStated(String tag) throws IOException {
        for (long size : new long[] {2 * SAMPLES, 0, 600, 1001, 0x7FFF_FFFFL, 0xFFFF_FFFFL}) {
            assertWhole(wav(tag, size, false, 0));
            assertWhole(wav(tag, size, true, 0));
        }
    }

    @Test
    void spaceThatWasSetAsideIsNoSilence() throws IOException {
        assertWhole(Arrays.copyOf(wav("RIFF", 2 * SAMPLES, false, 0), 9000));
    }

    @Test
    void longSilenceBehindAStaleSizeIsNotTheEnd() throws IOException {
        byte[] one = wav("RIFF", 2 * SAMPLES, false, 0);
        byte[] longer = Arrays.copyOf(one, one.length + 6 * 200_000);
        longer[longer.length - 1] = 1;
        assertThat(read(longer).stream().mapToLong(Observation::count).sum()).isEqualTo(200_500);
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 16})
    void threeBytesOfFourMayLieLowOrHigh(int shift) throws IOException {
        assertWhole(wav("RIFF", 4 * SAMPLES, false, shift));
    }

    @Test
    void secondFileWithinTheFirstIsNotDropped() {
        byte[] one = wav("RIFF", 2 * SAMPLES, false, 0);
        assertThatThrownBy(() -> read(
                        ByteBuffer.allocate(2 * one.length).put(one).put(one).array()))
                .hasMessageContaining("another WAV file");
    }

    @ParameterizedTest
    @CsvSource({
        "fLaC,FLAC,ffmpeg",
        "OggS,Ogg,ffmpeg",
        "FORM1234AIFF,AIFF,ffmpeg",
        "BZh91AY,bzip2,Unpack",
        "TDSm,TDMS,.npy",
        "what,no WAV,Convert"
    })
    void otherFormatIsNamedWithItsRemedy(String start, String name, String remedy) {
        assertThatThrownBy(() -> read(Arrays.copyOf(start.getBytes(US_ASCII), 900)))
                .hasMessageContainingAll(name, remedy)
                .hasMessageNotContaining("--raw");
    }
}
