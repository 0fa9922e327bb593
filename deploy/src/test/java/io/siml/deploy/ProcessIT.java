package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.array.Vector3;
import io.siml.core.observation.SnapshotBlock;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.numeric.NpyWriter;
import io.siml.ingest.simulate.DemoSky;
import io.siml.ingest.simulate.SkySource;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged product, as users start and stop it. */
class ProcessIT {
    @TempDir
    Path folder;

    @Test
    void demoShowsItsSourcesEverySecondAndLeavesNothingBehind() throws IOException {
        try (Invocation demo = Invocation.spawn(folder, "demo --for 3s --json --port 0")) {
            List<JsonNode> results = demo.finalResults();

            assertThat(results).hasSize(3);
            for (int second = 0; second < 3; second++) {
                List<Vector3> found = new ArrayList<>();
                results.get(second).get("peaks").forEach(peak -> found.add(Fixtures.direction(peak)));
                for (SkySource source : DemoSky.SOURCES) {
                    Vector3 truth = source.directionAt(second + 0.5);
                    assertThat(found.subList(0, 5)).anyMatch(peak -> peak.degreesFrom(truth) < 1 + source.width());
                }
                assertThat(results.get(second).get("fill").asDouble()).isEqualTo(1);
                assertThat(folder.resolve(
                                results.get(second).get("fits").asText().replace(".fits", ".png")))
                        .isNotEmptyFile();
            }
            assertThat(demo.err().lines()).hasSize(3);
            assertThat(folder.resolve("tmp")).isEmptyDirectory();
        }
    }

    @Test
    void demoStopsCleanlyOnASignal() throws IOException {
        try (Invocation demo = Invocation.spawn(folder, "demo --json --port 0")) {
            demo.awaitResults(1);
            assertThat(demo.stop()).isZero();
            assertThat(demo.err().lines()).hasSize(3);
            assertThat(folder.resolve("tmp")).isEmptyDirectory();
        }
    }

    @Test
    void withoutNativesOneLineSaysSoAndTheMapIsTheSame() throws IOException {
        Fixtures.layout(folder);
        Fixtures.recording(folder.resolve("sky.npy"), Fixtures.sky(Scenes.CHANNEL, 0, 1, 500, 1));
        String command = "image sky.npy --array array.csv --frequency 300MHz --json --out";
        try (Invocation tuned = Invocation.spawn(folder, command, "tuned");
                Invocation portable = Invocation.spawn(
                        folder, List.of("-Dorg.bytedeco.javacpp.platform=none"), command, "portable")) {
            assertThat(Scenes.mapError(
                            Fixtures.map(folder, portable.finalResults().get(0)),
                            Fixtures.map(folder, tuned.finalResults().get(0))))
                    .isLessThan(1e-5);
            assertThat(portable.err().lines()).singleElement().asString().contains("EJML");
            assertThat(tuned.err()).isEmpty();
        }
    }

    @Test
    void brokerThatDoesNotAnswerAndPortThatIsTakenAreRefused() throws IOException {
        Fixtures.layout(folder);
        try (ServerSocket mute = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                Invocation run = Invocation.spawn(
                        folder, "run --topic t --array array.csv --kafka 127.0.0.1:" + mute.getLocalPort());
                Invocation broker = Invocation.spawn(folder, "broker --port", mute.getLocalPort())) {
            broker.assertRefused("--port " + mute.getLocalPort());
            run.assertRefused("cannot reach", "127.0.0.1:" + mute.getLocalPort());
        }
    }

    @Test
    void outageClosesNoWindowAndAKilledJobWritesEachWindowOnce() throws IOException {
        Fixtures.layout(folder);
        SnapshotBlock whole = Fixtures.sky(Scenes.CHANNEL, 0, 100, 600, 1);
        try (Invocation broker = Invocation.spawn(folder, "broker --port 0 --data kafka")) {
            String address = broker.awaitAddress();
            String command =
                    "run --json --array array.csv --topic t --checkpoints state --out out --silence 10s --kafka "
                            + address;
            try (Invocation job = Invocation.spawn(folder, command)) {
                job.awaitMessage("Waiting");
                send(address, whole.slice(0, 270));
                job.awaitResults(2);
                broker.close();
                job.awaitMessage("does not answer");
                assertThat(job.results())
                        .allMatch(result -> result.get("snapshots").asInt() == 100);
            }
            try (Invocation again = Invocation.spawn(folder, "broker --data kafka --port", address.split(":")[1])) {
                again.awaitAddress();
                send(address, whole.slice(270, 600));
                try (Invocation job = Invocation.spawn(folder, command, "--until-end")) {
                    assertThat(job.finalResults())
                            .hasSizeBetween(4, 6)
                            .allMatch(result -> result.get("snapshots").asInt() == 100);
                }
                assertThat(Fixtures.committed(address, "t.results"))
                        .extracting(record -> new String(record.key(), UTF_8))
                        .hasSize(6)
                        .doesNotHaveDuplicates();
                assertThat(folder.resolve("out/array/1970-01-01").toFile().list())
                        .hasSize(12);
                assertThat(again.stop()).isZero();
            }
        }
    }

    private static void send(String address, SnapshotBlock snapshots) {
        try (ObservationProducer producer = ObservationProducer.open(KafkaAccess.at(address), "t")) {
            snapshots.cutInto(10).forEach(producer::send);
        }
    }

    @Test
    void recordingFarLargerThanTheHeapIsImaged() throws IOException {
        Fixtures.layout(folder);
        SnapshotBlock block = Fixtures.sky(Scenes.CHANNEL, 0, 1, 10_000, 1);
        try (NpyWriter writer = new NpyWriter(folder.resolve("long.npy"), 16)) {
            for (int i = 0; i < 200; i++) {
                writer.append(block);
            }
        }
        try (Invocation image = Invocation.spawn(
                folder,
                List.of("-Xmx48m"),
                "image long.npy --array array.csv --frequency 300MHz --rate 10kHz --window 1s --pixels 16 --json")) {
            assertThat(image.finalResults()).hasSize(200);
        }
    }
}
