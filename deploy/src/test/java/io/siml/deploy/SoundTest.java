package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Levels and bands, as a sound level meter has them. */
class SoundTest {
    private static final Layout MICROPHONES = Scenes.disc(8, 0.2, 0, 5);
    private static final Vector3 SPEAKER = Vector3.toward(120, 45);
    private static final int RATE = 16_000;

    @TempDir
    Path folder;

    private Invocation run(String command, float[] values, String options) throws IOException {
        LayoutCsv.write(MICROPHONES, folder.resolve("array.csv"));
        return Invocation.run(
                command,
                Sounds.wav(folder.resolve("take.wav"), 8, RATE, values),
                "--pixels 16 --array",
                folder.resolve("array.csv"),
                options);
    }

    private static float[] tone(double hertz) {
        return Sounds.tone(MICROPHONES, SPEAKER, hertz, 0.3, RATE, 0, 2 * RATE);
    }

    private static double level(JsonNode result) {
        return result.at("/sources/0/level_db").asDouble(Double.NEGATIVE_INFINITY);
    }

    @ParameterizedTest
    @CsvSource({"--fft 256,0", "--fft 1024,0", "--fft 1000 --pool 2,0", "--sensitivity 20,120"})
    void toneReadsItsMeanSquareWhateverTheFrameLength(String options, double fullScale) throws IOException {
        JsonNode result = run("image --json", tone(2013), "--band 1500,2500 " + options)
                .finalResults()
                .get(0);

        assertThat(result.get("sources")).hasSize(1);
        assertThat(level(result)).isCloseTo(fullScale + 10 * Math.log10(0.3 * 0.3 / 2), within(0.2));
        assertThat(Fixtures.direction(result.at("/sources/0")).degreesFrom(SPEAKER))
                .isLessThan(1);
        assertThat(result.has("warnings")).isFalse();
    }

    @Test
    void eachStandardBandHasItsNameAndOnlyItsOwnTone() throws IOException {
        List<JsonNode> results = run("image --json", tone(1250), "--band 500,2kHz --bands third-octave")
                .finalResults();

        assertThat(results)
                .extracting(result -> result.get("band").asText())
                .containsExactly("500 Hz", "630 Hz", "800 Hz", "1 kHz", "1.25 kHz", "1.6 kHz", "2 kHz");
        assertThat(results.get(4).get("frequency_hz").asDouble()).isEqualTo(1250);
        assertThat(results.get(4).get("low_hz").asDouble()).isCloseTo(1122.0, within(0.1));
        assertThat(level(results.get(4))).isCloseTo(-13.47, within(0.2));
        assertThat(results).filteredOn(result -> level(result) > -60).hasSize(1);
        assertThat(results).noneMatch(result -> result.has("warnings"));
    }

    @ParameterizedTest
    @ValueSource(ints = {128, 200, 1024})
    void whiteNoiseFillsEachOctaveByItsWidth(int frame) throws IOException {
        Random random = new Random(1);
        float[] values = Sounds.tone(MICROPHONES, SPEAKER, 1, 0, RATE, 0, 4 * RATE);
        for (int row = 0; row < 4 * RATE; row++) {
            double fromAbove = 0.1 * random.nextGaussian();
            for (int at = 8 * row; at < 8 * row + 8; at++) {
                values[at] += (float) fromAbove;
            }
        }

        assertThat(run("image --json", values, "--band 1000,4000 --bands octave --fft " + frame)
                        .finalResults())
                .hasSize(3)
                .allSatisfy(band -> assertThat(level(band))
                        .isCloseTo(
                                10
                                        * Math.log10(0.01
                                                * (band.get("high_hz").asDouble()
                                                        - band.get("low_hz").asDouble())
                                                / (RATE / 2.0)),
                                within(0.25)));
    }

    @Test
    void bandThatTheBinsCannotHoldSaysSo() throws IOException {
        Invocation run = run("image --json", tone(1000), "--band 125,8000 --bands octave --fft 256 --window 1s");

        assertThat(run.finalResults().get(0).at("/warnings").toString()).contains("coarse-band");
        assertThat(run.finalResults().get(6).at("/warnings").toString()).contains("partial-band");
    }

    @Test
    void optionsThatMakeNoSenseAreRefused() throws IOException {
        run("image", tone(1000), "--frequency 1000 --bands octave").assertRefused("--bands needs a --band");
        run("image", tone(1000), "--band 1100,1200 --bands octave").assertRefused("standard band");
        run("image", tone(1000), "--band 500,2000 --sensitivity 0").assertRefused("sensitivity");
    }

    @Test
    void checkSaysWhichSieveTheBinsGetAndWhy() throws IOException {
        assertThat(run("check", tone(1000), "--band 500,600").out())
                .containsPattern("sieve +compact from 500 Hz to 593.75 Hz: .*misplace");
    }

    @Test
    void layoutInMillimetresIsRefused() throws IOException {
        Path take = Sounds.wav(folder.resolve("take.wav"), 8, RATE, tone(1000));
        Path drawing = folder.resolve("drawing.csv");
        LayoutCsv.write(
                Layout.of(MICROPHONES.positions().stream()
                        .map(place -> place.times(1000))
                        .toList()),
                drawing);
        Invocation.run("image", take, "--frequency 1000 --array", drawing).assertRefused("millimetres", "x_mm");
    }

    @Test
    void takeWithoutATimeReplacesOnlyItsOwnMaps() throws IOException {
        String options = "--frequency 1000 --no-png --out " + folder.resolve("out");
        assertThat(run("image", tone(1000), options).status()).isZero();
        Path map = Path.of(run("image --json", tone(1000), options)
                .finalResults()
                .get(0)
                .get("fits")
                .asText());
        byte[] first = Files.readAllBytes(map);

        run("image", tone(1010), options).assertRefused("already exists", "--start");

        assertThat(map).hasBinaryContent(first);
    }
}
