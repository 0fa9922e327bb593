package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.siml.core.Scenes;
import io.siml.core.array.Vector3;
import io.siml.core.map.SkyGrid;
import io.siml.core.sky.NamedSource;
import io.siml.ingest.table.CatalogueFile;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Raw telescopes, from their own files. */
class TelescopesTest {
    private static final String AAVS2 = "--site=-26.703319,116.670810,377 --array";

    @TempDir
    Path folder;

    private List<JsonNode> all(Object... words) {
        return Invocation.run(Stream.concat(
                                Stream.of(
                                        "image --json --no-png --out",
                                        folder.resolve(UUID.randomUUID().toString())),
                                Stream.of(words))
                        .toArray())
                .finalResults();
    }

    private JsonNode image(Object... words) {
        return all(words).get(0);
    }

    private JsonNode lofar(Object... options) {
        return image(Stream.concat(
                        Stream.of(RealData.find(RealData.XST), "--array", RealData.find("lofar-rs509/array-etrs.csv")),
                        Stream.of(options))
                .toArray());
    }

    /** The manual's command, on the files of one instrument. */
    private JsonNode documented(String page, String instrument, String start) {
        return image(Arrays.stream(Manual.command(page, start)
                        .replace(" --out out", "")
                        .replace("gains.csv", folder.resolve("saved.csv").toString())
                        .split(" +"))
                .skip(2)
                .map(word -> !word.startsWith("-")
                                && Files.isRegularFile(RealData.find(instrument).resolve(word))
                        ? RealData.find(instrument).resolve(word)
                        : word)
                .toArray());
    }

    private static double miss(JsonNode result, String name, double az, double el) {
        return result.get("sources")
                .valueStream()
                .filter(source -> source.path("name").asText().equals(name))
                .mapToDouble(source -> Fixtures.direction(source).degreesFrom(Vector3.toward(az, el)))
                .min()
                .orElse(180);
    }

    /** The scatter of the map further than a few beams from the bright sources. */
    private double scatter(JsonNode result, JsonNode bright) throws IOException {
        float[] map = Fixtures.map(folder, result);
        SkyGrid grid = new SkyGrid(128, 1);
        double[] away = Arrays.stream(grid.coveredPixels())
                .filter(pixel -> bright.valueStream()
                        .allMatch(source -> Fixtures.direction(source)
                                        .degreesFrom(grid.point(Math.floorDiv(pixel, 128), pixel % 128))
                                > 8))
                .mapToDouble(pixel -> map[pixel])
                .toArray();
        double mean = Arrays.stream(away).average().orElseThrow();
        return Math.sqrt(Arrays.stream(away)
                .map(value -> Math.pow(value - mean, 2))
                .average()
                .orElseThrow());
    }

    @Test
    void lofarCalibratesItselfBetterThanItsTableAndSavesThat() throws IOException {
        Path saved = folder.resolve("gains.csv");
        JsonNode table = lofar("--gains", RealData.find(RealData.CAL_TABLE));
        JsonNode solved = lofar("--selfcal --save-gains", saved);

        assertThat(miss(solved, "Cas A", 299.98, 68.94)).isLessThan(1);
        assertThat(miss(solved, "Cyg A", 296.00, 32.65)).isLessThan(1);
        double range = solved.at("/peaks/0/value").asDouble() / scatter(solved, solved.get("sources"));
        double before = table.at("/peaks/0/value").asDouble() / scatter(table, solved.get("sources"));
        assertThat(range).isGreaterThan(before);
        assertThat(Scenes.mapError(Fixtures.map(folder, lofar("--gains", saved)), Fixtures.map(folder, solved)))
                .isLessThan(5e-3);
        JsonNode whole = lofar("--selfcal --method refined");
        JsonNode rest = lofar("--selfcal --method refined --subtract bright");
        double refined = whole.at("/peaks/0/value").asDouble() / scatter(rest, JsonNodeFactory.instance.arrayNode());
        System.out.printf(
                "Dynamic range: %.1f with the table, %.1f solved, %.0f refined and subtracted%n",
                before, range, refined);
        // What is left is mostly the Galaxy.
        assertThat(refined).isGreaterThan(3 * range);
    }

    @Test
    void lofarsTableHasAntennaNineteenTheWrongWayRound() {
        assertThat(lofar("--selfcal --gains", RealData.find(RealData.CAL_TABLE)).at("/warnings/0/sensors"))
                .hasToString("[19]");
        assertThat(documented(
                                "calibration.md",
                                "lofar-rs509",
                                "siml image 20170621_072634_sb350_xst.dat --array array-etrs.csv --selfcal")
                        .at("/warnings/0/sensors")
                        .valueStream()
                        .map(JsonNode::asInt))
                .contains(0, 4, 6, 8, 10, 12, 24)
                .doesNotContain(1, 2, 3, 19);
    }

    @Test
    void tartFindsItsSatellitesAlsoThoseThatItWasNotToldOf() throws IOException {
        Path list = RealData.find("tart/satellites.csv");
        List<Vector3> satellites =
                CatalogueFile.read(list).stream().map(NamedSource::local).toList();
        JsonNode told = documented("instruments.md", "tart", "siml image vis_");
        assertThat(told.get("sources")
                        .valueStream()
                        .filter(source ->
                                satellites.stream().anyMatch(each -> each.degreesFrom(Fixtures.direction(source)) < 3)))
                .hasSizeGreaterThanOrEqualTo(9);

        List<String> lines = Files.readAllLines(list);
        for (int half = 0; half < 2; half++) {
            int kept = half;
            Path some = Files.write(
                    folder.resolve("half.csv"),
                    IntStream.range(0, lines.size())
                            .filter(k -> k == 0 || k % 2 == kept)
                            .mapToObj(lines::get)
                            .toList());
            List<Vector3> known =
                    CatalogueFile.read(some).stream().map(NamedSource::local).toList();
            Vector3 brightest = told.get("sources")
                    .valueStream()
                    .map(Fixtures::direction)
                    .flatMap(found -> satellites.stream()
                            .filter(each -> each.degreesFrom(found) < 3
                                    && known.stream().allMatch(other -> other.degreesFrom(found) > 5)))
                    .findFirst()
                    .orElseThrow();
            assertThat(image(RealData.find(RealData.TART), "--selfcal --catalogue", some)
                            .get("sources")
                            .valueStream())
                    .anyMatch(source -> Fixtures.direction(source).degreesFrom(brightest) < 3);
        }
    }

    @Test
    void skaLowGivesOneMapInEachFormatWithItsDeadAntennasFound() throws IOException {
        JsonNode own = documented("instruments.md", "ska-low", "siml image correlation_burst_204_20240107");
        JsonNode converted = image(RealData.find("ska-low/aavs3.uvh5"));

        for (JsonNode result : List.of(own, converted)) {
            assertThat(miss(result, "Sun", 282.36, 74.44)).isLessThan(0.5);
            assertThat(miss(result, "Sgr A", 257.14, 56.95)).isLessThan(0.5);
            assertThat(result.get("flagged")).hasToString("[0,72,73,85,98,115,117,121,155,188,242,244]");
            assertThat(result.has("warnings"))
                    .as(result.path("warnings").toString())
                    .isFalse();
        }
        assertThat(Scenes.mapError(Fixtures.map(folder, converted), Fixtures.map(folder, own)))
                .isLessThan(5e-3);
    }

    @Test
    void phasedDataIsTurnedBackAndEachIntegrationIsAWindow() {
        assertThat(miss(image(RealData.find("ska-low/chan_204_20230823T055556.uvfits")), "Sun", 324.40, 44.74))
                .isLessThan(0.5);
        assertThat(all(
                        RealData.find("ska-low/correlation_burst_204_20230927_35116_0.hdf5"),
                        "--window 500ms",
                        AAVS2,
                        RealData.find("ska-low/aavs2-antennas.txt")))
                .hasSize(2)
                .allSatisfy(result -> {
                    assertThat(miss(result, "Sgr A", 225.33, 86.67)).isLessThan(0.5);
                    assertThat(result.get("flagged").valueStream().map(JsonNode::asInt))
                            .contains(81);
                });
    }

    @Test
    void sunGoesWholeAlsoFromAStationWhoseGainsAreFarOff() {
        JsonNode result = image(RealData.find("ska-low/aavs3.uvh5"), "--subtract Sun");
        assertThat(result.get("sources").findValuesAsText("name"))
                .startsWith("Sgr A")
                .doesNotContain("Sun");
        assertThat(result.get("flagged")).hasSize(12);
    }

    @Test
    void takingTheSunOutUncoversCenA() {
        Object[] august = {
            RealData.find("ska-low/correlation_burst_204_20230823_21356_0.hdf5"),
            AAVS2,
            RealData.find("ska-low/aavs2-antennas.txt"),
            ""
        };
        assertThat(miss(image(august), "Sun", 324.40, 44.74)).isLessThan(0.5);
        august[3] = "--subtract Sun";

        JsonNode result = image(august);

        assertThat(miss(result, "Cen A", 135.69, 64.04)).isLessThan(0.5);
        assertThat(result.at("/subtracted/0/name").asText()).isEqualTo("Sun");
    }

    private Path written(String name) throws IOException {
        try (java.nio.file.FileSystem zip =
                FileSystems.newFileSystem(Path.of("../ingest/src/test/resources/arrays/visibilities.zip"))) {
            return Files.copy(zip.getPath(name), folder.resolve(name));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"drift.uvh5", "phased.uvh5", "phased.uvfits", "reversed-averaged.uvh5"})
    void pyuvdatasFilesGiveTheirSourceWithItsPolarisation(String name) throws IOException {
        List<JsonNode> results = all(written(name), "--window 2s --stokes I,Q,U,V --peaks 1");

        assertThat(results).hasSize(6).allSatisfy(result -> {
            assertThat(Fixtures.direction(result.at("/sources/0")).degreesFrom(Vector3.toward(70, 50)))
                    .isLessThan(0.1);
            assertThat(result.at("/sources/0/stokes")
                            .valueStream()
                            .mapToDouble(JsonNode::asDouble)
                            .toArray())
                    .containsExactly(new double[] {1, 0.2, -0.3, 0.5}, within(0.03));
            assertThat(result.get("snapshots").asInt()).isEqualTo(200_000);
            assertThat(result.path("warnings").findValuesAsText("kind").contains("missing-baselines"))
                    .isEqualTo(result.get("frequency_hz").asDouble() == 150.1e6);
        });
        assertThat(results.get(0).get("start").asText()).isEqualTo("2020-01-01T00:00:00Z");
    }

    @Test
    void whatCannotBeDoneIsRefusedWithItsCause() throws IOException {
        Object[] plain = {
            "image --frequency 300MHz",
            Fixtures.recording(folder.resolve("sky.npy"), Fixtures.sky(Scenes.CHANNEL, 0, 1, 100, 1)),
            "--array",
            Fixtures.layout(folder),
            ""
        };
        Map.of(
                        "--selfcal",
                        "--site",
                        "--stokes Q",
                        "two polarisations",
                        "--subtract Moon",
                        "no source 'Moon'",
                        "--subtract Sun",
                        "needs a site")
                .forEach((option, cause) -> {
                    plain[4] = option;
                    Invocation.run(plain).assertRefused(cause);
                });
        Invocation.run("image", written("circular.uvh5")).assertRefused("circular");
        Invocation.run("image", written("two-pointings.uvh5")).assertRefused("several pointings");
        Invocation.run("image", Files.createDirectory(folder.resolve("some.ms")))
                .assertRefused("siml-ms convert");
    }
}
