package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.observation.Channel;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.wire.ObservationCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class CubeIT extends JobOnKafka {
    /** For each cube, each plane's frequency in MHz, with a mark where it is blank. */
    private static final String ASTROPY = """
        import glob, subprocess, sys, warnings
        import numpy as np
        from astropy.io import fits
        from astropy.wcs import WCS
        warnings.simplefilter("ignore")
        for name in sorted(glob.glob(sys.argv[1] + "/array/*/*.fits")):
            subprocess.run(["fitsverify", "-q", "-e", name], check=True, stdout=subprocess.DEVNULL)
            with fits.open(name) as cube:
                planes = np.arange(len(cube[0].data))
                hertz = WCS(cube[0].header, cube).wcs_pix2world(0, 0, planes, 0)[2]
                listed = cube["CHANNELS"].data
                assert WCS(cube[0].header, cube).pixel_to_world(4, 4, 0)
                assert np.allclose(hertz[listed["plane"]], listed["frequency_hz"], rtol=1e-12)
                print(*(f"{f / 1e6:g}" + "-" * bool(np.isnan(map).all()) for f, map in zip(hertz, cube[0].data)))
        """;

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    private void sendSecond(int second, double... megahertz) {
        send(Arrays.stream(megahertz)
                .mapToObj(each -> record(
                        0,
                        ObservationCodec.encode(Fixtures.sky(
                                new Channel("array", each * 1e6), 1000 * second * MILLI, 100, 100, second))))
                .toList());
    }

    private List<String> planes() throws Exception {
        Programs.find("fitsverify");
        return Programs.run(folder, ASTROPY, System.getenv().getOrDefault("PYTHON", "python3"), "-", "stream")
                .lines()
                .toList();
    }

    @Test
    void eachWindowIsOneCubeThroughARescalingAndServesThePageAndAMovie() throws Exception {
        createTopic(1);
        String options =
                "--cube --site 52,6,0 --until-end --checkpoints " + folder.resolve("state") + " --parallelism ";
        sendSecond(0, 300, 301, 303);
        sendSecond(1, 300, 301, 302, 303);
        List<JsonNode> results = new ArrayList<>(run(options + 2).finalResults());
        sendSecond(2, 301, 302);
        sendSecond(3, 300, 301, 302, 303, 310.5);
        results.addAll(run(options + 3).finalResults());

        assertThat(results)
                .hasSize(14)
                .allMatch(result -> result.get("fits").asText().endsWith("Z_cube_siml.fits"));
        assertThat(keysOf(".results")).hasSize(14).doesNotHaveDuplicates();
        assertThat(planes())
                .containsExactly("300 301 302- 303", "300 301 302 303", "300- 301 302 303-", "300 301 302 303 310.5");

        Path out = folder.resolve("stream");
        Invocation movie = Invocation.run("movie", folder.resolve("a.gif"), "--frequency 302MHz --out", out);
        assertThat(movie.err()).contains("Wrote 3 of 3");
        Invocation.run("movie", folder.resolve("a.gif"), "--out", out).assertRefused("5 frequencies");
        Invocation.run("movie", folder.resolve("a.gif"), "--frequency 302.2MHz --out", out)
                .assertRefused("nearest --frequency is 302MHz");

        // The second time, the history is made anew from the cubes.
        for (int turn = 0; turn < 2; turn++) {
            try (Invocation page = Invocation.start("dashboard --port 0 --out", out)) {
                String api = page.awaitUrl() + "api/";
                await().until(() -> Fixtures.json(api + "results").size() == 14);
                String series = "?array=array&frequency=302000000&method=siml&";
                assertThat(Fixtures.json(api + "window" + series + "at=1970-01-01T00:00:02Z")
                                .at("/map/rows")
                                .asInt())
                        .isEqualTo(24);
                assertThat(Fixtures.get(api + "fits" + series + "start=1970-01-01T00:00:02Z")
                                .headers()
                                .firstValue("Content-Disposition")
                                .orElseThrow())
                        .contains("_cube_");
            }
            for (String ending : List.of("", "-wal", "-shm")) {
                Files.deleteIfExists(out.resolve("history.db" + ending));
            }
        }
    }

    @Test
    void processForEachSubbandLosesNoChannel() throws Exception {
        Fixtures.recording(folder.resolve("sky.npy"), Fixtures.sky(Scenes.CHANNEL, 0, 100, 6000, 1));
        String command =
                "image sky.npy --rate 100 --window 1s --pixels 8 --json --cube --no-png --out stream --database none"
                        + " --start 2024-01-01T00:00:00Z --array " + Fixtures.layout(folder);
        try (Invocation one = Invocation.spawn(folder, command, "--frequency 300MHz");
                Invocation other = Invocation.spawn(folder, command, "--frequency 301MHz")) {
            assertThat(List.of(one.finalResults().size(), other.finalResults().size()))
                    .containsOnly(60);
        }
        assertThat(planes()).hasSize(60).containsOnly("300 301");
    }

    @Test
    void fileGivesTheSameInTheSameOrderOnAnyNumberOfCores() throws Exception {
        Fixtures.recording(folder.resolve("sky.npy"), Fixtures.sky(Scenes.CHANNEL, 0, 100, 3000, 1));
        List<String> outputs = new ArrayList<>();
        for (int cores : List.of(1, 6)) {
            try (Invocation image = Invocation.spawn(
                    folder,
                    List.of("-XX:ActiveProcessorCount=" + cores, "-XX:TieredStopAtLevel=1"),
                    "image sky.npy --frequency 300MHz --rate 100 --window 1s --method siml,mb --pixels 16 --json"
                            + " --cube --no-png --out stream --array",
                    Fixtures.layout(folder))) {
                assertThat(image.finalResults()).hasSize(60);
                outputs.add(image.out());
            }
        }
        assertThat(outputs.get(1)).isEqualTo(outputs.get(0));
        assertThat(planes()).hasSize(60).containsOnly("300");
    }
}
