package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.core.Scenes;
import io.siml.core.observation.Channel;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.wire.ObservationCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The ways to submit the job jar, and what a cluster keeps of a job that has ended. */
class SubmissionDrill extends JobOnKafka {
    /** JavaCPP's thread keeps the first job that used BLAS, and records' equals keeps the last. */
    private static final int PINNED_JOBS = 2;

    /** Enough for each worker to image and archive in every job. */
    private static final int FREQUENCIES = 8;

    private static final double ONE_JOB_OF_CLASSES_MB = 30;

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    private Path config(String more) throws Exception {
        createTopic(2);
        send(IntStream.range(0, 30 * FREQUENCIES)
                .mapToObj(index -> {
                    int tenth = index / FREQUENCIES;
                    Channel channel =
                            new Channel(Scenes.CHANNEL.array(), Scenes.CHANNEL.frequencyHz() + index % FREQUENCIES);
                    return record(
                            tenth % 2,
                            ObservationCodec.encode(Fixtures.sky(channel, 100 * MILLI * tenth, 100, 10, index)));
                })
                .toList());
        Fixtures.layout(folder);
        return Files.writeString(
                folder.resolve("job.yaml"),
                "{kafka: '" + broker.address() + "', topic: " + topic + ", array: array.csv, out: out, parallelism: 2, "
                        + more + "}");
    }

    @Test
    void fiveFurtherSubmissionsLeaveNoNativesOrClassesBehind() throws Exception {
        try (Postgres postgres = new Postgres();
                FlinkCluster cluster = new FlinkCluster(folder.resolve("flink")).startSession()) {
            Path config = config("rewrite: true, silence: 1s, webhook: 'http://127.0.0.1:" + Programs.freePort()
                    + "', keep: 1d, database: '" + postgres.newDatabase().url() + "', database-password-file: "
                    + postgres.passwordFile());
            List<List<Footprint>> rounds = new ArrayList<>();
            for (int round = 1; round <= 8; round++) {
                String job = cluster.submit(FlinkCluster.JOB_JAR, config);
                int results = 3 * FREQUENCIES * round;
                await().atMost(Invocation.PATIENCE)
                        .untilAsserted(() -> assertThat(Fixtures.committed(broker.address(), topic + ".results"))
                                .as(cluster.failures(job))
                                .hasSize(results));
                cluster.client("cancel", job);
                cluster.awaitState(job, "CANCELED");
                if (round == 3 || round == 8) {
                    // PostgreSQL's driver keeps a thread for half a minute.
                    Thread.sleep(35_000);
                    List<Footprint> workers = new ArrayList<>();
                    for (Process worker : cluster.workers) {
                        // The webhook's client ends its thread only some seconds after it is collected.
                        Footprint.of(worker.pid());
                        Thread.sleep(5000);
                        workers.add(Footprint.of(worker.pid()));
                        System.out.println("After submission " + round + ": " + workers.get(workers.size() - 1));
                    }
                    rounds.add(workers);
                }
            }
            for (int worker = 0; worker < 2; worker++) {
                Footprint first = rounds.get(0).get(worker);
                Footprint last = rounds.get(1).get(worker);
                assertThat(last.blasCopies()).isPositive().isEqualTo(first.blasCopies());
                assertThat(last.jobLoaders()).isLessThanOrEqualTo(PINNED_JOBS);
                assertThat(last.metaspace()).isLessThan(first.metaspace() + ONE_JOB_OF_CLASSES_MB);
            }
        }
    }

    @Test
    void reprocessingThroughTheRestApiFinishesByItself() throws Exception {
        try (FlinkCluster cluster = new FlinkCluster(folder.resolve("flink")).startSession()) {
            Path config = config("from: 1970-01-01T00:00:01Z, to: 1970-01-01T00:01:00Z");
            String uploaded = Programs.run(
                    folder,
                    "",
                    Programs.find("curl"),
                    "-sSf",
                    "--noproxy",
                    "*",
                    "-F",
                    "jarfile=@" + FlinkCluster.JOB_JAR,
                    cluster.rest + "jars/upload");
            String jar = Path.of(Invocation.parse(uploaded).get("filename").asText())
                    .getFileName()
                    .toString();
            String answer = Programs.run(
                    folder,
                    "",
                    "curl",
                    "-sS",
                    "--noproxy",
                    "*",
                    "-d",
                    "{\"programArgsList\": [\"" + config + "\"]}",
                    "-H",
                    "Content-Type: application/json",
                    cluster.rest + "jars/" + jar + "/run");
            assertThat(answer).contains("jobid");

            cluster.awaitState(Invocation.parse(answer).get("jobid").asText(), "FINISHED");
            assertThat(Fixtures.committed(broker.address(), topic + ".results")).hasSize(2 * FREQUENCIES);
        }
    }
}
