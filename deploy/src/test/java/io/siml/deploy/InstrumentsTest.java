package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.array.Vector3;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.ingest.numeric.NpyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real instruments' own files. */
class InstrumentsTest {
    @TempDir
    Path folder;

    private JsonNode image(String file, String layout, Object... options) {
        Path recording = RealData.find(file);
        List<Object> words = new ArrayList<>(
                List.of("image --json --out", folder, recording, "--array", recording.resolveSibling(layout)));
        words.addAll(List.of(options));
        return Invocation.run(words.toArray()).finalResults().get(0);
    }

    @Test
    void rawLofarFilesGiveTheCalibratedMapWithItsSourcesNamed() throws IOException {
        JsonNode raw = image(RealData.XST, "array-etrs.csv", "--gains", RealData.find(RealData.CAL_TABLE));

        JsonNode calibrated =
                image("lofar-rs509/covariance.npy", "array.csv", "--frequency 68359375 --snapshots 195312");
        assertThat(Scenes.mapError(Fixtures.map(folder, raw), Fixtures.map(folder, calibrated)))
                .isLessThan(5e-3);
        RealData.assertLofar(List.of(raw));
        assertThat(raw.get("flag_reasons")).hasToString("[\"dead\"]");
        assertThat(raw.get("peaks").findValuesAsText("name")).startsWith("Cas A", "Cyg A");
        assertThat(Fixtures.brightest(raw).degreesFrom(RealData.CAS_A)).isLessThan(1.5);
        assertThat(Fixtures.direction(raw.at("/peaks/1")).degreesFrom(Vector3.toward(296.00, 32.65)))
                .isLessThan(1.5);
    }

    @Test
    void usersOwnNameComesBeforeTheBuiltInOne() throws IOException {
        Path catalogue = Files.writeString(folder.resolve("mine.csv"), "name,ra,dec\n3C 461,23:23:24,+58:48:54\n");
        JsonNode result = image(
                RealData.XST, "array-etrs.csv", "--gains", RealData.find(RealData.CAL_TABLE), "--catalogue", catalogue);
        assertThat(result.at("/peaks/0/name").asText()).isEqualTo("3C 461");
    }

    @Test
    void lwaCaptureShowsTheSun() {
        JsonNode result = image("lwa-na/capture.tbx", "array-all.csv", "--site=34.247,-107.640,2133.6");
        assertThat(Fixtures.brightest(result).degreesFrom(RealData.SUN_OVER_LWA))
                .isLessThan(1.5);
        assertThat(result.at("/peaks/0/name").asText()).isEqualTo("Sun");
    }

    @Test
    void speakerInARoomIsFoundOverABand() {
        JsonNode result = image("respeaker/one-source.wav", "array.csv", "--band 1000,4000");
        assertThat(result.at("/peaks/0/az").asDouble()).isCloseTo(270, within(10.0));
        assertThat(Fixtures.brightest(result).degreesFrom(RealData.SPEAKER)).isLessThan(6);
        assertThat(Fixtures.direction(result.at("/sources/0")).degreesFrom(RealData.SPEAKER))
                .isLessThan(6);
        assertThat(result.get("channels").asInt()).isEqualTo(97);
    }

    @Test
    void threeBrokenSensorsAreNamedAndTheSunStays() throws IOException {
        Path original = RealData.find("lwa-na/snapshots.npy");
        double[] exact = NpyFile.readMatrix(original).data;
        float[] parts = new float[exact.length];
        Map<Integer, Double> faults = Map.of(3, 0.0, 17, Double.NaN, 40, 100.0);
        IntStream.range(0, parts.length)
                .forEach(i -> parts[i] = (float) (exact[i] * faults.getOrDefault(i / 2 % 50, 1.0)));
        Path broken = Fixtures.recording(
                folder.resolve("broken.npy"),
                new SnapshotBlock(new Stamp(Scenes.CHANNEL, "", 0, 1), 50, Samples.of(parts)));

        JsonNode result = Invocation.run(
                        "image --json --frequency 55.782959MHz",
                        broken,
                        "--array",
                        original.resolveSibling("array.csv"))
                .finalResults()
                .get(0);

        assertThat(result.get("flagged")).hasToString("[3,17,40]");
        assertThat(result.get("flag_reasons")).hasToString("[\"dead\",\"non-finite\",\"loud\"]");
        assertThat(result.get("sensor_power")).hasSize(50);
        assertThat(Fixtures.brightest(result).degreesFrom(RealData.SUN_OVER_LWA))
                .isLessThan(1.5);
    }

    @Test
    void filesThatDoNotFitTheLayoutAreRefusedWithBothCounts() {
        Path four = RealData.find("respeaker/array.csv");
        Path fifty = RealData.find("lwa-na/array.csv");
        Invocation.run("image", RealData.find(RealData.XST), "--array", four)
                .assertRefused("48 sensors in 96 inputs", "lists 4");
        Invocation.run("image", RealData.find("respeaker/one-source.wav"), "--array", fifty)
                .assertRefused("4 channels", "lists 50");
        Invocation.run("check --array", fifty, "--gains", RealData.find(RealData.CAL_TABLE))
                .assertRefused("48 antennas", "50 sensors");
        Invocation.run("image", RealData.find("respeaker/one-source.wav"), "--array", four)
                .assertRefused("--band");
    }

    @Test
    void gainOfZeroIsNamedAsTheCause() throws IOException {
        Path gains = Files.writeString(folder.resolve("gains.csv"), "real,imag\n" + "1,0\n".repeat(15) + "0,0\n");
        Path recording = Fixtures.recording(folder.resolve("sky.npy"), Fixtures.sky(Scenes.CHANNEL, 0, 100, 100, 1));

        JsonNode result = Invocation.run(
                        "image --json --frequency 299792458",
                        recording,
                        "--array",
                        Fixtures.layout(folder),
                        "--gains",
                        gains)
                .finalResults()
                .get(0);

        assertThat(result.get("flag_reasons")).hasToString("[\"zero-gain\"]");
        assertThat(result.has("calibration")).isFalse();
    }
}
