package io.siml.ingest.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.TimeSamples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One ramp, as h5py, SciPy and NumPy store it. The script beside the fixtures wrote them. */
class ArrayFilesTest {
    private static final RecordingHints PLAIN = RecordingFiles.hints(OptionalInt.empty(), OptionalLong.empty(), 1);

    @TempDir
    static Path folder;

    @BeforeAll
    static void unpack() throws IOException {
        try (ZipInputStream zip = new ZipInputStream(ArrayFilesTest.class.getResourceAsStream("/arrays/arrays.zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.copy(zip, folder.resolve(entry.getName()));
            }
        }
    }

    private static Stream<String> named(String start) {
        return Stream.of(folder.toFile().list())
                .filter(name -> name.startsWith(start))
                .sorted();
    }

    static Stream<String> real() {
        return named("real");
    }

    static Stream<String> complex() {
        return named("complex");
    }

    static Stream<String> series() {
        return named("series");
    }

    private static double ramp(int index) {
        return (7 * (index / 6) + 3 * (index % 6)) % 101 - 50;
    }

    private static double[] sound(String name, RecordingHints hints) throws IOException {
        return RecordingFiles.readAll(folder.resolve(name), hints).stream()
                .map(block -> ((TimeSamples) block).values())
                .flatMapToDouble(values -> IntStream.range(0, values.length).mapToDouble(i -> values[i]))
                .toArray();
    }

    private static void assertComplexRamp(List<Observation> blocks) {
        assertThat(blocks.stream()
                        .flatMapToDouble(block ->
                                Arrays.stream(((SnapshotBlock) block).samples().toMatrix(6).data))
                        .toArray())
                .isEqualTo(IntStream.range(0, 3600)
                        .mapToDouble(part -> ramp(part / 2) + part % 2)
                        .toArray());
    }

    @ParameterizedTest
    @MethodSource("real")
    void timeSamplesAreReadHoweverTheyAreStored(String name) throws IOException {
        assertThat(sound(name, name.endsWith("h5") ? RecordingFiles.none(OptionalInt.empty()) : PLAIN))
                .isEqualTo(IntStream.range(0, 1800)
                        .mapToDouble(ArrayFilesTest::ramp)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"pcm.npy", "pcm.mat"})
    void samplesOfASoundCardHaveAFullScaleOfOne(String name) throws IOException {
        assertThat(sound(name, PLAIN)).startsWith(-50 / 32768.0, -47 / 32768.0);
    }

    @Test
    void indexInPagesIsFollowedAndWhatWasNeverWrittenIsTheFillValue() throws IOException {
        assertThat(sound("paged.h5", PLAIN))
                .isEqualTo(IntStream.range(-132_000, 1800)
                        .mapToDouble(index -> index < 0 ? 9 : ramp(index))
                        .toArray());
    }

    @ParameterizedTest
    @MethodSource("complex")
    void snapshotsKeepTheirRowsAndColumns(String name) throws IOException {
        assertComplexRamp(RecordingFiles.readAll(folder.resolve(name), PLAIN));
    }

    @ParameterizedTest
    @MethodSource("series")
    void covariancesFollowEachOtherAndAreNotTransposed(String name) throws IOException {
        List<Observation> blocks = RecordingFiles.readAll(
                folder.resolve(name), RecordingFiles.hints(OptionalInt.empty(), OptionalLong.of(500), 1));

        assertThat(blocks)
                .extracting(block -> block.stamp().timeNanos())
                .containsExactly(0L, 500_000_000L, 1_000_000_000L);
        assertThat(((CovarianceBlock) blocks.get(2)).mean().getImag(0, 1)).isEqualTo(3 * (ramp(1) - ramp(6)));
        assertThatThrownBy(() -> RecordingFiles.readAll(folder.resolve(name), PLAIN))
                .hasMessageContaining("--snapshots");
    }

    @ParameterizedTest
    @ValueSource(strings = {"two.mat", "two.npz"})
    void oneOfSeveralArraysMustBeNamed(String name) throws IOException {
        assertThatThrownBy(() -> RecordingFiles.readAll(folder.resolve(name), PLAIN))
                .hasMessageContainingAll("--dataset", "Y (300, 6), positions (6, 3)");
        assertComplexRamp(RecordingFiles.readAll(
                folder.resolve(name),
                new RecordingHints(
                        "array",
                        PLAIN.tuning(),
                        Optional.empty(),
                        Instant.EPOCH,
                        PLAIN.rateHz(),
                        OptionalInt.empty(),
                        OptionalLong.empty(),
                        1,
                        Optional.of("Y"),
                        Optional.empty())));
    }

    @Test
    void whatCannotBeReadIsNamed(@TempDir Path elsewhere) throws IOException {
        assertThatThrownBy(() -> sound("scaleoffset.h5", PLAIN))
                .hasMessageContainingAll("scaleoffset, which", "h5repack");

        Path alone = Files.copy(folder.resolve("real-virtual.h5"), elsewhere.resolve("alone.h5"));
        assertThatThrownBy(() -> RecordingFiles.readAll(alone, PLAIN)).hasMessageContainingAll("part0.h5", "missing");

        byte[] bytes = Files.readAllBytes(folder.resolve("real-fletcher-latest.h5"));
        bytes[bytes.length - 100]++;
        assertThatThrownBy(() -> RecordingFiles.readAll(Files.write(alone, bytes), PLAIN))
                .hasMessageContaining("checksum");
    }
}
