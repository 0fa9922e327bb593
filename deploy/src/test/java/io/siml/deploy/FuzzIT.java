package io.siml.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.siml.core.Scenes;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.core.frontend.Gains;
import io.siml.ingest.wire.CalibrationCodec;
import io.siml.ingest.wire.ObservationCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every reader, under Jazzer's coverage guidance and caps on memory and time. -Dfuzz.seconds=N makes it longer. */
class FuzzIT {
    private static final Path FINDINGS = Path.of("src/test/resources/findings");

    @TempDir
    Path folder;

    static Stream<Path> findings() throws IOException {
        return Files.list(FINDINGS).sorted();
    }

    @ParameterizedTest
    @MethodSource("findings")
    @Timeout(20)
    void findingIsReadOrRefused(Path finding) {
        assertThatCode(() -> Readers.read(Files.readAllBytes(finding), folder)).doesNotThrowAnyException();
    }

    @Test
    void noInputCrashesOrHangsAReader() throws Exception {
        writeSeeds();
        String log = Programs.run(
                folder,
                "",
                Programs.ofTheJdk("java"),
                "-Xmx512m",
                "-Djava.io.tmpdir=" + folder,
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-cp",
                System.getProperty("surefire.test.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Readers.class.getName(),
                "--instrumentation_includes=io.siml.**:io.jhdf.**:us.hebi.**",
                "--keep_going=" + Integer.getInteger("fuzz.findings", 1),
                "-seed=" + Long.getLong("seed", 1),
                // An input's time includes instrumenting the classes that it is the first to load.
                "-timeout=60",
                "-rss_limit_mb=2048",
                "-max_len=80000",
                "-artifact_prefix=" + Path.of("target").toAbsolutePath() + "/",
                System.getProperty("fuzz.seconds") == null
                        ? "-runs=5000"
                        : "-max_total_time=" + System.getProperty("fuzz.seconds"),
                "corpus");

        assertThat(log).doesNotContain("== Java Exception").containsPattern("Done \\d{4,} runs");
        log.lines()
                .filter(line -> line.contains("DONE") || line.startsWith("Done"))
                .forEach(System.out::println);
    }

    private void writeSeeds() throws IOException {
        Files.createDirectory(folder.resolve("corpus"));
        for (String name : List.of("arrays.zip", "visibilities.zip")) {
            try (ZipInputStream zip =
                    new ZipInputStream(Files.newInputStream(Path.of("../ingest/src/test/resources/arrays", name)))) {
                for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                    seed("take", zip.readAllBytes());
                }
            }
        }
        for (String start :
                List.of("RIFF\0\0\0\0WAVE", "RF64\0\0\0\0WAVEds64\20\0\0\0\0\0\0\0\0\0\0\0\10\0\0\0\0\0\0\0")) {
            seed("take", start + "fmt \20\0\0\0\1\0\2\0@\37\0\0\0\0\0\0\4\0\20\0data\10\0\0\0abcdefghLIST\2\0\0\0ab");
        }
        ByteBuffer capture = ByteBuffer.allocate(128);
        IntStream.range(0, 4)
                .forEach(frame -> capture.putInt(0xDEC0DE5C)
                        .putLong(0)
                        .putInt(2000 + frame % 2)
                        .putInt(0x20001)
                        .putLong(8192L * (frame / 2))
                        .putInt(-1));
        seed("take", capture.array());
        seed("sb300_xst.dat", new byte[512]);
        seed("take.cs16", new byte[64]);
        seed("layout", "Title\nname;x (mm);y_mm;z;use;delay_ns\na;1 000,5;2;3;yes;1\nb;0;0;0;1;2\n");
        seed("layout", "<MicArray><pos Name='a' x='0' y='0' z='0'/><pos x='1' y='0' z='0'/></MicArray>");
        seed("layout", "LBA\n3 [ 6378137 0 0 ]\n4 x 2 x 3 [ " + "0 1 0 0 1 0 ".repeat(4) + "]");
        seed("gains", "name,real_x,imag_x,amplitude_y,phase_deg_y\n1,nan,0,1,90\n0,1,0,2,3\n");
        seed("gains", "HeaderStart\nCalTableHeader.Observation.Mode = 6\nHeaderStop\n" + "\0".repeat(32_768));
        seed("catalogue", "name,ra,dec\nA,17h30m00s,-5:30:00\nB,12.5,3d\n");
        seed(
                "configuration",
                "kafka: a:1\nmethod: [siml, mb]\nkafka-property: {a: b}\narrays:\n  - {name: a, array: ~/b.csv}\n");
        seed(
                "observation",
                "{\"array\": \"a\", \"frequency_hz\": 1e8, \"time_ns\": 0, \"rate_hz\": 10, \"sensors\": 2,"
                        + " \"snapshots\": {\"values\": [1,0,0,1]}}");
        seed("observation", ObservationCodec.encode(Fixtures.sky(Scenes.CHANNEL, 0, 100, 2, 1)));
        seed(
                "calibration",
                CalibrationCodec.encode(new CalibrationUpdates.Update(
                        "a", 0, "b", Fixtures.LAYOUT, Optional.of(Gains.forArray(new ZMatrixRMaj(1, 16), 16)))));
    }

    private void seed(String reader, String content) throws IOException {
        seed(reader, content.getBytes(ISO_8859_1));
    }

    private void seed(String reader, byte[] content) throws IOException {
        Files.write(
                folder.resolve("corpus").resolve(UUID.nameUUIDFromBytes(content).toString()),
                ByteBuffer.allocate(1 + content.length)
                        .put((byte) Readers.NAMES.indexOf(reader))
                        .put(content)
                        .array());
    }
}
