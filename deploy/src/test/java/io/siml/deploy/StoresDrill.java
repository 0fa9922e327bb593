package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.deploy.process.Resources;
import io.siml.sinks.wire.ResultProto;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** State in each of Flink's back ends, with the checkpoints and the archive on an S3 store. It needs SeaweedFS. */
class StoresDrill extends JobOnKafka {
    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb", "forst"})
    void jobSurvivesAKillACancelAndASavepoint(String backend) throws Exception {
        int port = Programs.freePort();
        Map<String, String> s3 = Map.of(
                "s3.endpoint",
                "http://127.0.0.1:" + port,
                "s3.endpoint.region",
                "us-east-1",
                "s3.path.style.access",
                "true",
                "s3.access-key",
                "siml",
                "s3.secret-key",
                "secret");
        try (Resources resources = new Resources()) {
            String filer = startStore(port, resources);
            Files.copy(
                    Path.of("target/plugins/flink-s3-fs-hadoop.jar"),
                    Files.createDirectories(folder.resolve("flink/plugins/s3")).resolve("s3.jar"));
            FlinkCluster cluster = resources
                    .add(new FlinkCluster(
                            folder.resolve("flink"),
                            Stream.concat(
                                            s3.entrySet().stream()
                                                    .map(setting -> setting.getKey() + ": " + setting.getValue()),
                                            Stream.of(
                                                    "state.backend.type: " + backend,
                                                    "execution.checkpointing.incremental: true",
                                                    "taskmanager.memory.managed.size: 128m"))
                                    .toArray(String[]::new)))
                    .startSession();
            createTopic(2);
            Fixtures.layout(folder);
            Files.createSymbolicLink(folder.resolve("siml-job.jar"), FlinkCluster.JOB_JAR);
            Files.writeString(
                    folder.resolve("job.yaml"),
                    "{kafka: '" + broker.address() + "', topic: " + topic
                            + ", array: array.csv, pixels: 24, out: 's3://sky/maps', checkpoints:"
                            + " 's3://sky/checkpoints'}");
            SteadyInput input = resources.add(new SteadyInput(broker.address(), topic));

            String first = submit(cluster);
            cluster.workers.remove(0).destroyForcibly().waitFor();
            cluster.startWorker();
            awaitMore(cluster, first, 14);
            cluster.client("cancel", first);
            String second = submit(cluster);
            String stop = Manual.command("operations.md", "flink stop")
                    .replace("JOB_ID", second)
                    .replace("CHECKPOINTS", "s3://sky/checkpoints");
            assertThat(cluster.outputOf(cluster.type(
                            folder,
                            stop + (backend.equals("forst") ? " " + Manual.command("operations.md", "--type") : ""))))
                    .contains("Savepoint completed");
            String third = submit(cluster);
            int windows = 2 * input.finish();
            awaitResults(cluster, third, windows);

            assertStoredOnce(windows, filer);
        }
    }

    private String submit(FlinkCluster cluster) throws Exception {
        String job = FlinkCluster.jobIn(
                cluster.outputOf(cluster.type(folder, Manual.command("operations.md", "flink run -d"))));
        awaitMore(cluster, job, 4);
        return job;
    }

    private void awaitMore(FlinkCluster cluster, String job, int results) {
        awaitResults(cluster, job, keysOf(".results").size() + results);
    }

    private void awaitResults(FlinkCluster cluster, String job, int wanted) {
        await().atMost(Duration.ofMinutes(2))
                .untilAsserted(() ->
                        assertThat(keysOf(".results")).as(cluster.failures(job)).hasSizeGreaterThanOrEqualTo(wanted));
    }

    /** Returns where its buckets are served over plain HTTP. */
    private String startStore(int port, Resources resources) throws Exception {
        Path identities = Files.writeString(
                folder.resolve("s3.json"),
                "{\"identities\": [{\"name\": \"siml\", \"credentials\": [{\"accessKey\": \"siml\","
                        + " \"secretKey\": \"secret\"}], \"actions\": [\"Admin\", \"Read\", \"Write\", \"List\"]}]}");
        int filer = Programs.freePort();
        List<String> command = new ArrayList<>(List.of(
                Programs.find("weed").toString(),
                "server",
                "-s3",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=64",
                "-volume.max=100",
                "-dir=" + Files.createDirectory(folder.resolve("store")),
                "-s3.config=" + identities,
                "-s3.port=" + port,
                "-filer.port=" + filer));
        for (String name : List.of(
                "master.port",
                "master.port.grpc",
                "volume.port",
                "volume.port.grpc",
                "filer.port.grpc",
                "s3.port.grpc",
                "s3.port.iceberg")) {
            command.add("-" + name + "=" + Programs.freePort());
        }
        Process store = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("store.log").toFile())
                .start();
        resources.add(() -> store.destroyForcibly().onExit().join());
        String buckets = "http://127.0.0.1:" + filer + "/buckets/";
        await().atMost(Invocation.PATIENCE)
                .ignoreExceptions()
                .until(() -> Fixtures.get("http://127.0.0.1:" + port).statusCode() > 0
                        && Fixtures.HTTP
                                        .send(
                                                HttpRequest.newBuilder(URI.create(buckets + "sky/"))
                                                        .POST(HttpRequest.BodyPublishers.noBody())
                                                        .build(),
                                                HttpResponse.BodyHandlers.discarding())
                                        .statusCode()
                                < 300);
        return buckets;
    }

    private void assertStoredOnce(int windows, String filer) {
        assertThat(keysOf(".results")).hasSize(windows).doesNotHaveDuplicates();
        assertThat(Fixtures.committed(broker.address(), topic + ".results")).allSatisfy(record -> {
            ResultProto.Result result = ResultProto.Result.parseFrom(record.value());
            assertThat(result.getSnapshots()).isEqualTo(SteadyInput.RATE);
            assertThat(Fixtures.get(filer + result.getFits().substring("s3://".length()))
                            .body())
                    .startsWith("SIMPLE  =");
        });
    }
}
