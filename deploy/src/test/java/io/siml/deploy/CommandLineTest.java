package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.ingest.numeric.NpyFile;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest extends SmallRecording {
    @Test
    void resultHasThePublishedFieldsAndNoFileUnlessAsked() {
        JsonNode result = image("--start 2017-06-21T09:26:34+0200 --rate 2kHz --peaks 3")
                .finalResults()
                .get(0);

        assertThat(result.fieldNames())
                .toIterable()
                .contains(
                        "array",
                        "frequency_hz",
                        "start",
                        "end",
                        "snapshots",
                        "fill",
                        "sensors",
                        "flagged",
                        "method",
                        "sieve",
                        "noise",
                        "noise_floor",
                        "peaks")
                .doesNotContain("fits", "problem");
        assertThat(result.get("frequency_hz").asDouble()).isEqualTo(299_792_458);
        assertThat(result.get("start").asText()).isEqualTo("2017-06-21T07:26:34Z");
        assertThat(result.get("end").asText()).isEqualTo("2017-06-21T07:26:34.500Z");
        assertThat(result.get("fill").asDouble()).isEqualTo(1);
        assertThat(result.get("peaks")).hasSize(3);
        assertThat(Fixtures.brightest(result).degreesFrom(Fixtures.SOURCE)).isLessThan(1);
        assertThat(result.get("peaks").get(0).get("l").asDouble()).isCloseTo(Fixtures.SOURCE.east(), within(0.01));
        assertThat(result.get("peaks").get(0).get("m").asDouble()).isCloseTo(Fixtures.SOURCE.north(), within(0.01));
    }

    @Test
    void methodsRunSideBySideAndReportOnlyTheirOwnFigures() throws IOException {
        Path config = config(
                "method: [siml, refined, mb, mvdr, aar, sml]\nsources: 1\ncoherence: [75, 50]\nbic: true\nout: maps");
        List<JsonNode> results = image("--pixels 48 --config " + config).finalResults();

        assertThat(results)
                .extracting(result -> result.get("method").asText())
                .containsExactly("siml", "refined", "mb", "mvdr", "aar", "sml");
        assertThat(results)
                .extracting(result -> result.has("noise"))
                .containsExactly(true, true, false, false, false, true);
        assertThat(results).extracting(result -> result.get("fits").asText()).doesNotHaveDuplicates();
        assertThat(results).allSatisfy(result -> {
            assertThat(Fixtures.brightest(result).degreesFrom(Fixtures.SOURCE)).isLessThan(2);
            assertThat(result.at("/peaks/0/power").asDouble()).isCloseTo(1, within(0.15));
        });
        assertThat(results.get(0).at("/peaks/0/coherence").asDouble()).isGreaterThan(0.99);
        assertThat(results.get(0).get("bic")).hasSize(15);
        assertThat(results.get(1).get("sensor_noise")).hasSize(16);
    }

    @Test
    void sieveFromAFileIsUsedOrRefusedForItsRank() throws IOException {
        Path sieve = Fixtures.recording(
                folder.resolve("sieve.npy"),
                new SnapshotBlock(
                        new Stamp(Scenes.CHANNEL, "", 0, 1),
                        4,
                        Fixtures.sky(Scenes.CHANNEL, 0, 1, 4, 1).samples()));
        assertThat(image("--config " + config("sieve: sieve.npy"))
                        .finalResults()
                        .get(0)
                        .get("sieve")
                        .asInt())
                .isEqualTo(4);

        float[] ones = new float[2 * 16 * 4];
        Arrays.fill(ones, 1);
        Fixtures.recording(sieve, new SnapshotBlock(new Stamp(Scenes.CHANNEL, "", 0, 1), 4, Samples.of(ones)));
        image("--sieve " + sieve).assertRefused("deficient rank", "1 to 1 of 4");
    }

    @Test
    void fileWithTooFewSnapshotsIsRefusedWithTheRange() throws IOException {
        Fixtures.recording(recording, Fixtures.sky(Scenes.CHANNEL, 0, 1, 1, 1));
        image("").assertRefused("sky.npy", "too few snapshots", "at least 2");
        Fixtures.recording(recording, Fixtures.sky(Scenes.CHANNEL, 0, 1, 5, 1));
        image("--sieve 9").assertRefused("too few snapshots", "from 1 to 5");
    }

    @Test
    void windowWithOneSnapshotSaysSo() {
        List<JsonNode> results = image("--rate 999 --window 1s").finalResults();
        assertThat(results)
                .extracting(result -> result.get("snapshots").asInt())
                .containsExactly(999, 1);
        assertThat(results.get(1).get("problem").asText()).startsWith("too few snapshots");
        assertThat(results.get(1).has("noise")).isFalse();
    }

    @Test
    void simulatedFileImagesWithItsSavedLayout() {
        Path file = folder.resolve("simulated.npy");
        Path saved = folder.resolve("saved.csv");
        Invocation.run("simulate", layout).assertRefused(".npy");
        Invocation.run("simulate", file, "--save-array", layout).assertRefused("another layout");
        assertThat(LayoutCsv.read(layout)).isEqualTo(Fixtures.LAYOUT);
        assertThat(Invocation.run("simulate", file, "--for 1s --source az=200,el=70 --save-array", saved)
                        .status())
                .isZero();
        JsonNode result = Invocation.run("image", file, "--frequency 60MHz --json --array", saved)
                .finalResults()
                .get(0);
        assertThat(result.get("snapshots").asInt()).isEqualTo(2000);
        assertThat(Fixtures.brightest(result).degreesFrom(Vector3.toward(200, 70)))
                .isLessThan(0.5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--window 1s|--rate",
                "--slide 1s|--window",
                "--rate 10 --window 1s --slide 2s|slide",
                "--rate 10 --window 0s|window",
                "--window soon|--window",
                "--pixels 0|pixels",
                "--pixels 99999|pixels",
                "--extent NaN|--extent",
                "--peaks -1|peaks",
                "--frequency 0|--frequency",
                "--frequency 60mHz|MHz",
                "--speed -3|--speed",
                "--start yesterday|--start",
                "--start 1900-01-01|1950",
                "--snapshots 100|square",
                "--pixel 3|--pixels",
                "--array nowhere.csv|nowhere.csv: no such file",
                "--sieve 0|from 1 to 15",
                "--sieve 16|from 1 to 15 for 16 sensors, or to 16 with a known noise",
                "--sieve 17 --noise 1|from 1 to 16",
                "--sieve identity|known noise",
                "--sieve wide|--sieve",
                "--noise -1|0 or more",
                "--noise 0|above 0",
                "--method music|mvdr",
                "--method sml|--sources",
                "--method sml --sources 16|from 1 to 15",
                "--method mb --coherence 1,2|siml",
                "--coherence 1|2 numbers",
                "--centre 0,91|elevation",
                "--plane=1,0,0,1,2|X0 below X1",
                "--sphere --centre 0,0|only one",
                "--surround|refined",
                "--config nowhere.yaml|nowhere.yaml: no such file"
            })
    void badOptionGetsOnePlainMessage(String options, String cause) {
        image(options).assertRefused(cause);
    }

    @Test
    void dataOfTheOppositePhaseSignNeedsConjugate() throws IOException {
        ZMatrixRMaj flipped = Matrices.conjugate(NpyFile.readMatrix(recording));
        Path raw = folder.resolve("sky.cf64");
        byte[] bytes = new byte[Double.BYTES * flipped.data.length];
        Samples.of(flipped.data).bytes().get(bytes);
        recording = Files.write(raw, bytes);
        assertThat(Fixtures.brightest(image("").finalResults().get(0)).degreesFrom(Fixtures.SOURCE))
                .isGreaterThan(10);
        assertThat(Fixtures.brightest(image("--conjugate").finalResults().get(0))
                        .degreesFrom(Fixtures.SOURCE))
                .isLessThan(1);
    }

    @ParameterizedTest
    @CsvSource({"100MHz,low", "300MHz,high"})
    void checkTellsOfSizeResolutionAndAliasing(String frequency, String risk) {
        LayoutCsv.write(
                Layout.of(IntStream.range(0, 25)
                        .mapToObj(i -> new Vector3(i % 5, i / 5, 0))
                        .toList()),
                layout);
        Invocation check = Invocation.run("check --array", layout, "--frequency", frequency, "--out", folder);
        assertThat(check.out())
                .contains(
                        "25 in use",
                        "5.66 m",
                        "aliasing    " + risk,
                        risk.equals("low") ? "30.4 degrees" : "10.1 degrees");
        assertThat(folder.resolve("layout.png")).isNotEmptyFile();
    }

    @Test
    void badFilesGetOnePlainMessage() throws IOException {
        image("--out " + recording).assertRefused("sky.npy", "in the way");
        LayoutCsv.write(Scenes.disc(5, 1, 0, 1), layout);
        image("").assertRefused("sky.npy has 16 columns", "array.csv lists 5 sensors");
        Files.write(recording, Arrays.copyOf(Files.readAllBytes(recording), 5000));
        image("").assertRefused("sky.npy", "cut off");
        Files.delete(recording);
        image("").assertRefused("sky.npy", "no such file");
    }

    @Test
    void missingSettingsAreNamedBeforeAnyBrokerIsAsked() {
        Invocation.run("image", recording, "--array", layout).assertRefused("--frequency");
        Invocation.run("replay", recording, "--frequency 1").assertRefused("--rate");
        Invocation.run("run --kafka localhost:1 --kafka-property linger.ms=some")
                .assertRefused("--kafka-property", "linger.ms");
        Invocation.run("run --topic t").assertRefused("--kafka");
        Invocation.run("run --kafka localhost --topic t").assertRefused("HOST:PORT");
        Invocation.run("run --kafka localhost:1 --topic a/b").assertRefused("no topic name");
        Invocation.run("run --kafka localhost:1 --topic t").assertRefused("--array");
    }

    @Test
    void everyOptionIsInTheManual() throws IOException {
        String manual = Files.readString(Path.of("../docs/configuration.md"));
        for (String command : List.of(
                "demo", "dashboard", "movie", "calibrate", "run", "image", "check", "replay", "simulate", "broker")) {
            List<String> options = Pattern.compile("--[a-z-]*[a-z]")
                    .matcher(Invocation.run(command, "--help").out())
                    .results()
                    .map(match -> "`" + match.group())
                    .toList();
            assertThat(options)
                    .hasSizeGreaterThan(4)
                    .allSatisfy(option ->
                            assertThat(manual.contains(option)).as(option).isTrue());
        }
    }

    @Test
    void alertControlsAreChecked() {
        image("--threshold 1").assertRefused("--threshold");
        image("--min-elevation 100").assertRefused("--min-elevation");
        image("--mute az=1,el=2,radius=-1").assertRefused("--mute", "radius");
        image("--mute Sun,radius=5").assertRefused("site");
        assertThat(image("--mute radius=5,az=1,el=2 --mute az=3,el=4").status()).isZero();
    }
}
