package io.siml.ingest.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import io.siml.core.InputException;
import io.siml.core.Scenes;
import io.siml.core.Textbook;
import io.siml.core.algebra.Matrices;
import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import io.siml.ingest.numeric.NpyWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingsTest {
    private static final RecordingHints NONE = RecordingFiles.none(OptionalInt.empty());
    private static final long TICK = 1_719_509_547L * 196_000_000;

    @TempDir
    Path folder;

    private List<Observation> read(String name, byte[] content, RecordingHints hints) throws IOException {
        return RecordingFiles.readAll(Files.write(folder.resolve(name), content), hints);
    }

    private static double[] numbers(Observation observation) {
        return ((SnapshotBlock) observation).samples().toMatrix(observation.sensors()).data;
    }

    /** Three channels that read 0.5, −0.25 and 0 in each of five frames, after a chunk of odd length. */
    private static byte[] wav(int kind, int bits, boolean extensible) {
        int size = bits / 8;
        ByteBuffer file = ByteBuffer.allocate(80 + 15 * size).order(ByteOrder.LITTLE_ENDIAN);
        file.put("RIFF\0\0\0\0WAVELIST\3\0\0\0abc\0fmt ".getBytes(US_ASCII)).putInt(40);
        file.putShort((short) (extensible ? 0xFFFE : kind))
                .putShort((short) 3)
                .putInt(8000)
                .putInt(0)
                .putShort((short) (3 * size))
                .putShort((short) bits);
        file.putLong(22).putLong(kind).putLong(0).put("data".getBytes(US_ASCII)).putInt(15 * size);
        for (int i = 0; i < 15; i++) {
            double value = new double[] {0.5, -0.25, 0}[i % 3];
            long bitsOfValue = kind == 1
                    ? (long) (value * (1L << bits - 1)) + (bits == 8 ? 128 : 0)
                    : bits == 32 ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value);
            IntStream.range(0, size).forEach(k -> file.put((byte) (bitsOfValue >> 8 * k)));
        }
        return file.array();
    }

    /** Frames of two stands and one channel. Every sample is 7 − 8j in x, and −1 + j in y. */
    private static byte[] tbx(int... stepsAndChannels) {
        ByteBuffer file = ByteBuffer.allocate(16 * stepsAndChannels.length);
        for (int i = 0; i < stepsAndChannels.length; i += 2) {
            file.putInt(0xDEC0DE5C)
                    .putLong(0)
                    .putInt(stepsAndChannels[i + 1])
                    .putShort((short) 2)
                    .putShort((short) 1);
            file.putLong(TICK + 8192L * stepsAndChannels[i]).putInt(0x78F178F1);
        }
        return file.array();
    }

    private static byte[] xst(int inputs, int integrations) {
        ZMatrixRMaj matrix = Textbook.covariance(Scenes.gaussian(30, inputs, 1, new Random(1)));
        ByteBuffer file = ByteBuffer.allocate(16 * inputs * inputs * integrations);
        IntStream.range(0, integrations)
                .forEach(k ->
                        file.put(Samples.of(Matrices.scaled(matrix, k + 1).data).bytes()));
        return file.array();
    }

    @ParameterizedTest
    @CsvSource({
        "1,8,false",
        "1,16,false",
        "1,24,false",
        "1,24,true",
        "1,32,true",
        "3,32,false",
        "3,32,true",
        "3,64,false"
    })
    void wavOfAnySampleTypeIsKnownByItsContent(int kind, int bits, boolean extensible) throws IOException {
        TimeSamples sound = (TimeSamples)
                read("take.bin", wav(kind, bits, extensible), NONE).get(0);
        assertThat(sound.stamp().rateHz()).isEqualTo(8000);
        assertThat(sound.values()).hasSize(15).endsWith(0.5f, -0.25f, 0f);
    }

    @Test
    void fileCutOffWithinAFrameGivesItsWholeFrames() throws IOException {
        byte[] sound = wav(1, 24, false);
        assertThat(read("cut.wav", Arrays.copyOf(sound, sound.length - 2), NONE)
                        .get(0)
                        .count())
                .isEqualTo(4);
        assertThat(read("cut.tbx", Arrays.copyOf(tbx(0, 2000, 1, 2000), 60), NONE)
                        .get(0)
                        .count())
                .isEqualTo(1);
        assertThat(read("sb300_xst.dat", Arrays.copyOf(xst(8, 3), 3000), NONE)).hasSize(4);
        assertThat(read("cut.cs16", new byte[30], RecordingFiles.hints(OptionalInt.of(3), OptionalLong.empty(), 1))
                        .get(0)
                        .count())
                .isEqualTo(2);
    }

    @Test
    void tbxFramesAreSortedUnpackedAndLeftOutWhereAChannelIsMissing() throws IOException {
        List<Observation> blocks =
                read("capture", tbx(0, 2001, 1, 2000, 0, 2000, 1, 2001, 2, 2000, 3, 2000, 3, 2001), NONE);

        assertThat(blocks).extracting(Observation::count).containsExactly(2L, 2L, 2L, 2L, 1L, 1L, 1L, 1L);
        assertThat(blocks.get(0).stamp())
                .isEqualTo(new Stamp(
                        new Channel("array", 2000 * 196e6 / 8192), "x", 1_719_509_547_000_000_000L, 196e6 / 8192));
        assertThat(numbers(blocks.get(4))).containsExactly(7, -8, 7, -8);
        assertThat(numbers(blocks.get(5))).containsExactly(-1, 1, -1, 1);
    }

    @Test
    void tbxChannelsAreAsWideAsItsInstantsAreFrequent() throws IOException {
        byte[] capture = tbx(0, 2000, 1, 2000, 2, 2000);
        IntStream.range(0, 3).forEach(frame -> ByteBuffer.wrap(capture).putLong(32 * frame + 20, TICK + 7840L * frame));
        Observation block = read("capture", capture, NONE).get(0);
        assertThat(List.of(block.stamp().channel().frequencyHz(), block.stamp().rateHz(), (double) block.count()))
                .containsExactly(50e6, 25e3, 3.0);
    }

    /** Each is the start and the end of the damage, and whether those bytes are lost or zeros. */
    @ParameterizedTest
    @CsvSource({"0,10,true", "128,160,false", "128,130,false", "158,160,true", "140,144,false"})
    void damageToATbxCostsOneInstant(int from, int to, boolean lost) throws IOException {
        byte[] whole = tbx(0, 2000, 0, 2001, 1, 2000, 1, 2001, 2, 2000, 2, 2001, 3, 2000, 3, 2001);
        ByteArrayOutputStream damaged = new ByteArrayOutputStream();
        damaged.write(whole, 0, from);
        damaged.writeBytes(new byte[lost ? 0 : to - from]);
        damaged.write(whole, to, whole.length - to);

        List<Observation> blocks = read("capture.tbx", damaged.toByteArray(), NONE);

        assertThat(blocks.stream().mapToLong(Observation::count).sum()).isEqualTo(3 * 4);
        assertThat(blocks)
                .allSatisfy(
                        block -> assertThat(numbers(block)).containsAnyOf(7, -1).doesNotContain(0));
    }

    @Test
    void xstGivesEachPolarisationOfEachSecondWithTheTimeAndSubbandOfItsName() throws IOException {
        List<Observation> blocks =
                read("20170621_072634_sb350_xst.dat", xst(8, 4), RecordingFiles.none(OptionalInt.of(8)));

        ZMatrixRMaj whole = Textbook.covariance(Scenes.gaussian(30, 8, 1, new Random(1)));
        int[] odd = {1, 3, 5, 7};
        assertThat(blocks).hasSize(8);
        assertThat(blocks.get(3).stamp())
                .isEqualTo(Stamp.of(new Channel("array", 68_359_375), Instant.parse("2017-06-21T07:26:35Z"), 195_312)
                        .inStream("y"));
        assertThat(Scenes.matrixError(
                        ((CovarianceBlock) blocks.get(3)).mean(), Matrices.scaled(Matrices.select(whole, odd, odd), 2)))
                .isZero();
    }

    @Test
    void rawSamplesOfTwoPolarisationsAreTakenApart() throws IOException {
        List<Observation> blocks = read(
                "dump.cs8",
                new byte[] {1, 2, 3, 4, 5, 6, 7, 8},
                RecordingFiles.hints(OptionalInt.of(2), OptionalLong.empty(), 2));
        assertThat(numbers(blocks.get(0))).containsExactly(1, 2, 5, 6);
        assertThat(numbers(blocks.get(1))).containsExactly(3, 4, 7, 8);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void hdf5TimeDataIsReadInSlices(boolean chunked) throws IOException {
        float[][] data = IntStream.range(0, 250)
                .mapToObj(row -> new float[] {row, -row, 1})
                .toArray(float[][]::new);
        Path file = folder.resolve("take.h5");
        try (WritableHdfFile out = HdfFile.write(file)) {
            out.putDataset(
                            "time_data",
                            data,
                            chunked
                                    ? DatasetCreationOptions.builder()
                                            .chunkDimensions(64, 3)
                                            .deflate()
                                            .build()
                                    : DatasetCreationOptions.DEFAULT)
                    .putAttribute("sample_freq", 1000.0);
        }

        List<Observation> blocks = RecordingFiles.readAll(file, NONE);

        assertThat(blocks).extracting(Observation::count).containsExactly(100L, 100L, 50L);
        assertThat(((TimeSamples) blocks.get(2)).values())
                .startsWith(200, -200, 1)
                .endsWith(249, -249, 1);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 200));
        assertThatThrownBy(() -> RecordingFiles.readAll(file, NONE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("take.h5");
    }

    @Test
    void absurdSizesInAHeaderAreRefusedAtOnce() {
        byte[] capture = tbx(0, 2000);
        ByteBuffer.wrap(capture).putInt(16, -1);
        assertThatThrownBy(() -> read("a.tbx", capture, NONE)).hasMessageContainingAll("a.tbx", "65535 stands");
        byte[] sound = wav(1, 16, false);
        ByteBuffer.wrap(sound).putShort(34, (short) -1);
        assertThatThrownBy(() -> read("a.wav", sound, NONE)).hasMessageContainingAll("a.wav", "65535 channels");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.wav", "a.tbx", "sb300_xst.dat", "a.npy"})
    void damagedFileIsReadOrRefusedButNeverCrashes(String name) throws IOException {
        Path seed = folder.resolve("seed.npy");
        try (NpyWriter writer = new NpyWriter(seed, 2)) {
            writer.append(new SnapshotBlock(new Stamp(Scenes.CHANNEL, "", 0, 1), 2, Samples.of(new float[12])));
        }
        byte[] original = Map.of(
                        "a.wav",
                        wav(1, 24, true),
                        "a.tbx",
                        tbx(0, 2000, 0, 2001, 1, 2000, 1, 2001),
                        "a.npy",
                        Files.readAllBytes(seed))
                .getOrDefault(name, xst(4, 2));
        RecordingHints hints =
                name.endsWith("npy") ? RecordingFiles.hints(OptionalInt.empty(), OptionalLong.empty(), 1) : NONE;
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++) {
            byte[] damaged = Arrays.copyOf(
                    original, random.nextInt(5) == 0 ? 1 + random.nextInt(original.length) : original.length);
            for (int hits = random.nextInt(3); hits >= 0; hits--) {
                damaged[random.nextInt(damaged.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
            }
            try {
                assertThat(read(name, damaged, hints)).allMatch(block -> block.count() > 0);
            } catch (InputException e) {
                assertThat(e).hasMessageContaining(name);
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 2950);
    }
}
