package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.deploy.process.Resources;
import io.siml.ingest.wire.ObservationCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The job as a cluster's one application, started in the words of the docs and the manifests. */
class ApplicationIT extends JobOnKafka {
    private final Resources resources = new Resources();

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    @AfterEach
    void stopAll() throws IOException {
        resources.close();
    }

    private void prepare(String job) throws Exception {
        createTopic(2);
        Fixtures.layout(folder);
        Files.writeString(
                folder.resolve("job.yaml"),
                "{kafka: '" + broker.address() + "', topic: " + topic + ", array: array.csv, pixels: 24, silence: 1s, "
                        + job + "}");
        Files.createSymbolicLink(folder.resolve("siml-job.jar"), FlinkCluster.JOB_JAR);
    }

    private void awaitResults(int count) {
        await().atMost(Duration.ofMinutes(3))
                .ignoreExceptions()
                .until(() -> keysOf(".results").size() >= count);
    }

    @Test
    void reactiveModeAddsTasksWithoutAFalseAlert() throws Exception {
        prepare("checkpoints: state, quiet-after: 6s");
        FlinkCluster cluster = resources.add(new FlinkCluster(
                folder.resolve("flink"),
                "user.artifacts.base-dir: " + folder,
                "scheduler-mode: reactive",
                "jobmanager.adaptive-scheduler.executing.cooldown-after-rescaling: 0s"));
        SteadyInput input = resources.add(new SteadyInput(broker.address(), topic));
        cluster.type(folder, Manual.command("operations.md", "standalone-job.sh"));
        cluster.startWorker();
        awaitResults(2);
        cluster.startWorker();
        String job = Fixtures.json(cluster.rest + "jobs").at("/jobs/0/id").asText();
        await().atMost(Invocation.PATIENCE)
                .until(() -> Fixtures.json(cluster.rest + "jobs/" + job)
                                        .at("/status-counts/RUNNING")
                                        .asInt()
                                > 0
                        && Fixtures.json(cluster.rest + "jobs/" + job)
                                .get("vertices")
                                .valueStream()
                                .allMatch(vertex -> vertex.at("/tasks/RUNNING").asInt() == 2));
        int before = cluster.checkpoints(job);
        await().atMost(Invocation.PATIENCE).until(() -> cluster.checkpoints(job) >= before + 6);

        assertThat(keysOf(".alerts")).isEmpty();
        int windows = 2 * input.finish();
        awaitResults(windows);
        assertThat(keysOf(".results")).hasSize(windows).doesNotHaveDuplicates();
    }

    /** As the operator runs it: the job is told of no checkpoints, so only Flink knows that there is state. */
    @Test
    void jobManagerFailsOverWithRocksDbAndAJobWithoutStateIsRefused() throws Exception {
        prepare("quiet-after: 1h");
        FlinkCluster cluster = resources.add(FlinkCluster.highlyAvailable(
                folder.resolve("flink"),
                "execution.checkpointing.dir: " + folder.resolve("state").toUri(),
                "state.backend.type: rocksdb",
                "execution.checkpointing.incremental: true",
                "taskmanager.memory.managed.size: 128m"));
        Path home = folder.resolve("flink");
        Files.createDirectories(home.resolve("lib"));
        Files.copy(
                FlinkCluster.JOB_JAR,
                Files.createDirectories(home.resolve("usrlib")).resolve("siml-job.jar"));
        Matcher compose = Pattern.compile("command: \\[\"standalone-job\", (.*)]")
                .matcher(Manual.text("deploy/docker/compose.yaml"));
        assertThat(compose.find()).isTrue();
        String command = "standalone-job.sh start "
                + compose.group(1)
                        .replaceAll("[\",]", "")
                        .replace(
                                "/etc/siml/siml.yaml",
                                folder.resolve("job.yaml").toString());
        SteadyInput input = resources.add(new SteadyInput(broker.address(), topic));
        Process first = cluster.type(home, command);
        cluster.startWorker();
        awaitResults(4);

        first.destroyForcibly().waitFor();
        Process second = cluster.type(home, command);
        int windows = 2 * input.finish() + 2;
        send(SteadyInput.CHANNELS.stream()
                .map(channel -> record(0, ObservationCodec.encode(SteadyInput.second(channel, windows / 2 - 1))))
                .toList());
        awaitResults(windows);

        assertThat(keysOf(".results")).hasSize(windows).doesNotHaveDuplicates();
        assertThat(Fixtures.committed(broker.address(), topic + ".results"))
                .allSatisfy(record -> assertThat(
                                ResultProto.Result.parseFrom(record.value()).getSnapshots())
                        .isEqualTo(SteadyInput.RATE));

        second.destroyForcibly().waitFor();
        Process afresh = cluster.type(home, command.replace(" start ", " start -Dhigh-availability.cluster-id=other "));
        assertThat(cluster.outputOf(afresh)).contains("holds results already");
    }
}
