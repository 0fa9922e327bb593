package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.observation.Channel;
import io.siml.core.observation.SnapshotBlock;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.deploy.cli.JobMain;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.wire.ObservationCodec;
import io.siml.sinks.history.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.postgresql.util.PSQLException;

/** The job jar on a real cluster. */
class ClusterIT extends JobOnKafka {
    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    @Test
    void jobJarGivesTheMapsOfTheFileAcrossASavepointAndRefusesAnotherGeometry() throws Exception {
        createTopic(2);

        List<SnapshotBlock> skies = Stream.of(250e6, 300e6)
                .map(hertz -> Fixtures.sky(new Channel("array", hertz), 0, 200, 1200, 1))
                .toList();
        List<JsonNode> expected = imagedFromFiles(skies);
        try (Postgres postgres = new Postgres();
                FlinkCluster cluster = new FlinkCluster(folder.resolve("flink")).startSession()) {
            Database database = postgres.newDatabase();
            Path config = Files.writeString(folder.resolve("job.yaml"), """
                    {kafka: "%s", topic: %s, array: array.csv, pixels: 24, out: cluster, checkpoints: state,
                     silence: 1h,
                     database: "%s", database-password-file: "%s"}
                    """.formatted(
                            broker.address(), topic, database.url(), postgres.passwordFile()));
            Files.createSymbolicLink(folder.resolve("siml-job.jar"), FlinkCluster.JOB_JAR);
            String submit = Manual.command("operations.md", "flink run -d");
            String first = FlinkCluster.jobIn(cluster.outputOf(cluster.type(folder, submit)));
            // The workers have the layout from the job alone.
            Files.delete(folder.resolve("array.csv"));
            sendSlices(skies, 0, 560);
            awaitWindows(cluster, first, database, "4|800");
            for (Process worker : cluster.workers) {
                assertThat(Files.readString(Path.of("/proc/" + worker.pid() + "/maps")))
                        .contains("libopenblas");
            }
            assertThat(stop(cluster, first, "state")).contains("Savepoint completed");

            sendSlices(skies, 560, 1200);
            send(List.of(record(0, 9000, 1), record(1, 9001, 1)));
            LayoutCsv.write(Scenes.disc(16, 4, 0.3, 2), folder.resolve("array.csv"));
            String moved = cluster.submit(FlinkCluster.JOB_JAR, config);
            cluster.awaitState(moved, "FAILED");
            assertThat(cluster.failures(moved))
                    .contains("these checkpoints were made with an array 'array' whose positions");

            Fixtures.layout(folder);
            String second = cluster.submit("-p", 1, FlinkCluster.JOB_JAR, config);
            awaitWindows(cluster, second, database, "12|2400");
            assertThat(cluster.failures(second)).isEmpty();
            assertSameResults(
                    Postgres.rows(database, "SELECT json FROM results").stream()
                            .map(Invocation::parse)
                            .toList(),
                    expected);
            await().atMost(Invocation.PATIENCE)
                    .untilAsserted(() -> assertThat(Fixtures.committed(broker.address(), topic + ".results"))
                            .hasSize(12));

            assertThat(stop(cluster, second, "elsewhere")).contains("Savepoint completed");
            assertThat(cluster.outputOf(cluster.type(folder, submit)))
                    .contains("the job went on to checkpoint", "--fromSavepoint");
            assertThat(cluster.outputOf(cluster.type(folder, submit + " --checkpoints empty")))
                    .contains("holds results already", "--fromSavepoint");
        }
    }

    private String stop(FlinkCluster cluster, String job, String place) throws Exception {
        return cluster.outputOf(cluster.type(
                folder,
                Manual.command("operations.md", "flink stop")
                        .replace("JOB_ID", job)
                        .replace("CHECKPOINTS", folder.resolve(place).toUri().toString())));
    }

    private List<JsonNode> imagedFromFiles(List<SnapshotBlock> skies) throws IOException {
        List<JsonNode> results = new ArrayList<>();
        for (SnapshotBlock sky : skies) {
            results.addAll(Invocation.run(
                            "image --json --pixels 24 --no-png --rate 200 --window 1s",
                            Fixtures.recording(folder.resolve("sky.npy"), sky),
                            "--array",
                            Fixtures.layout(folder),
                            "--frequency",
                            sky.stamp().channel().frequencyHz(),
                            "--out",
                            folder.resolve("file"))
                    .finalResults());
        }
        return results;
    }

    private void sendSlices(List<SnapshotBlock> skies, int from, int to) {
        send(IntStream.range(from / 20, to / 20)
                .boxed()
                .flatMap(block -> skies.stream()
                        .map(sky ->
                                record(block % 2, ObservationCodec.encode(sky.slice(20L * block, 20L * block + 20)))))
                .toList());
    }

    private static void awaitWindows(FlinkCluster cluster, String job, Database database, String countAndSnapshots) {
        await().atMost(Invocation.PATIENCE)
                .ignoreException(PSQLException.class)
                .untilAsserted(() -> assertThat(Postgres.rows(database, "SELECT COUNT(*), SUM(snapshots) FROM windows"))
                        .as(cluster.failures(job))
                        .containsExactly(countAndSnapshots));
    }

    @Test
    void jobJarHoldsNoneOfFlinksOwnClassesAndAsksForPostgres() throws IOException {
        try (JarFile jar = new JarFile(FlinkCluster.JOB_JAR.toFile())) {
            assertThat(jar.stream().map(Object::toString).filter(name -> name.matches("org/apache/flink/.*class")))
                    .isNotEmpty()
                    .allMatch(name -> name.matches(".*(/kafka/|/util/serialization/JSONKeyValue).*"));
        }
        assertThatThrownBy(() -> JobMain.main(new String[] {
                    "--kafka",
                    broker.address(),
                    "--topic",
                    topic,
                    "--array",
                    Fixtures.layout(folder).toString(),
                    "--database",
                    "history.db"
                }))
                .hasMessageContaining("a cluster needs PostgreSQL");
    }
}
