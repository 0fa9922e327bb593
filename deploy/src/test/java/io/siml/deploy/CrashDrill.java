package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.core.Scenes;
import io.siml.core.imaging.Method;
import io.siml.core.observation.Times;
import io.siml.deploy.process.Resources;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.MapName;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.Series;
import io.siml.sinks.wire.AlertTopic;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A hundred times kill -9 at seeded moments, under steady input with alerts and changing calibrations. Afterwards every
 * sink holds what an undisturbed run gives, once.
 */
class CrashDrill {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int KILLS_EACH = Integer.getInteger("kills", 100) / 2;
    private static final Duration RECOVERY = Duration.ofMinutes(5);

    /** Silence depends on the wall clock, so no two runs agree on it. */
    private static final String OPTIONS =
            "--array array.csv --pixels 24 --topic t --no-png --quiet-after 1d --parallelism 2";

    private final Random random = new Random(SEED);
    private final Resources resources = new Resources();
    private final Map<String, Integer> kills = new TreeMap<>();

    @TempDir
    Path folder;

    private Invocation broker;
    private String address;
    private SteadyInput input;

    @BeforeEach
    void start() throws IOException {
        Fixtures.layout(folder);
        broker = resources.add(Invocation.spawn(folder, "broker --port 0 --partitions 2 --data kafka"));
        address = broker.awaitAddress();
        input = resources.add(new SteadyInput(address, "t", SteadyInput::eventful));
    }

    @AfterEach
    void stopAll() throws IOException {
        resources.close();
    }

    @Test
    void runAndItsBrokerAreKilled() throws Exception {
        String command = "run --json --checkpoints state --out out --kafka " + address + " " + OPTIONS;
        Invocation job = resources.add(Invocation.spawn(folder, command));
        for (int kill = 0; kill < KILLS_EACH; kill++) {
            // Some kills fall into the recovery from the one before.
            if (kill == 0 || random.nextInt(4) > 0) {
                job.awaitResults(job.results().size() + 1);
            }
            if (next(kill, "job", "job", "job", "broker").equals("job")) {
                job.close();
                job = resources.add(Invocation.spawn(folder, command));
            } else {
                killBroker();
                job = supervised(job, command);
            }
        } // A Java that is still starting has no handler for the signal yet.
        job.awaitResults(1);
        int seconds = input.finish();
        assertThat(job.stop()).isZero();
        resources.add(Invocation.spawn(folder, command, "--until-end")).finalResults();

        checkEverySink(Database.inFile(folder.resolve("out/history.db")), seconds);
    }

    /** A job that is just starting gives up on a broker that stays away for 15 s, and a supervisor starts it again. */
    private Invocation supervised(Invocation job, String command) throws IOException {
        Predicate<Invocation> gaveUp = each -> each.err().contains("siml: cannot reach a Kafka broker");
        await().atMost(RECOVERY).until(() -> job.err().contains("Results go to") || gaveUp.test(job));
        if (!gaveUp.test(job)) {
            return job;
        }
        job.close();
        return resources.add(Invocation.spawn(folder, command));
    }

    @Test
    void workersTheJobManagerAndTheBrokerAreKilled() throws Exception {
        Postgres postgres = resources.add(new Postgres());
        Database database = postgres.newDatabase();
        database.prepare();
        FlinkCluster cluster = resources
                .add(FlinkCluster.highlyAvailable(
                        folder.resolve("flink"),
                        "restart-strategy.type: fixed-delay",
                        "restart-strategy.fixed-delay.attempts: 100000"))
                .startSession();
        cluster.outputOf(cluster.type(
                folder,
                "flink run -d " + FlinkCluster.JOB_JAR + " --out out --checkpoints state --kafka " + address
                        + " --database " + database.url() + " --database-password-file " + postgres.passwordFile() + " "
                        + OPTIONS));
        Callable<Integer> windows = () -> Integer.parseInt(
                Postgres.rows(database, "SELECT COUNT(*) FROM windows").get(0));
        for (int kill = 0; kill < KILLS_EACH; kill++) {
            int before = windows.call();
            if (kill == 0 || random.nextInt(4) > 0) {
                await().atMost(RECOVERY).until(windows, now -> now > before);
            }
            switch (next(kill, "TaskManager", "TaskManager", "JobManager", "broker")) {
                case "TaskManager" -> {
                    cluster.workers.remove(random.nextInt(2)).destroyForcibly().waitFor();
                    cluster.startWorker();
                }
                case "JobManager" -> {
                    cluster.jobManager.destroyForcibly().waitFor();
                    cluster.jobManager = cluster.startJobManager();
                }
                default -> killBroker();
            }
        }
        int seconds = input.finish();
        await().atMost(RECOVERY).until(windows, now -> now == 2 * seconds);
        await().atMost(RECOVERY)
                .ignoreExceptions()
                .until(() -> Fixtures.committed(address, "t.results").size() >= 2 * seconds);

        checkEverySink(database, seconds);
    }

    /** Now and then it sends a calibration, for a time that the data has yet to reach. */
    private String next(int kill, String... victims) throws Exception {
        if (kill % 5 == 1) {
            Path gains = Files.write(
                    folder.resolve("gains-" + kill + ".csv"),
                    Stream.concat(
                                    Stream.of("real,imag"),
                                    random.doubles(Fixtures.LAYOUT.size(), 0.99, 1.01)
                                            .mapToObj(gain -> gain + ",0"))
                            .toList());
            assertThat(Invocation.run(
                                    "calibrate --topic t --kafka",
                                    address,
                                    "--array",
                                    folder.resolve("array.csv"),
                                    "--gains",
                                    gains,
                                    "--from",
                                    Instant.ofEpochSecond(input.seconds() + 45))
                            .status())
                    .isZero();
        }
        Thread.sleep(random.nextInt(4000));
        String victim = victims[random.nextInt(victims.length)];
        kills.merge(victim, 1, Integer::sum);
        System.out.println("kill -9 " + victim);
        return victim;
    }

    private void killBroker() throws IOException {
        broker.close();
        broker = resources.add(
                Invocation.spawn(folder, "broker --partitions 2 --data kafka --port", address.split(":")[1]));
        broker.awaitAddress();
    }

    private void checkEverySink(Database database, int seconds) throws Exception {
        Invocation.spawn(
                        folder,
                        "run --json --until-end --out calm --group calm --results-topic calm --alerts-topic"
                                + " calm.alerts --dead-letter-topic calm.dead-letters --kafka",
                        address,
                        OPTIONS)
                .finalResults();
        Map<MapName, ResultProto.Result> expected = resultsIn("calm");
        Map<MapName, ResultProto.Result> found = resultsIn("t.results");
        Archive archive = new Archive(folder.resolve("out").toString(), false);

        assertThat(found.keySet()).hasSize(2 * seconds).isEqualTo(expected.keySet());
        for (MapName name : expected.keySet()) {
            assertThat(found.get(name).getSnapshots()).as(name.stem()).isEqualTo(SteadyInput.RATE);
            assertThat(found.get(name).getCalibration())
                    .as(name.stem())
                    .isEqualTo(expected.get(name).getCalibration());
            assertThat(Scenes.mapError(valuesOf(found.get(name)), valuesOf(expected.get(name))))
                    .isLessThan(5e-3);
            assertThat(Scenes.mapError(archive.map(name).orElseThrow().map().values(), valuesOf(expected.get(name))))
                    .isLessThan(5e-3);
        }
        assertThat(folder.resolve("out/array/1970-01-01").toFile().list()).hasSize(2 * seconds);
        Database calm = Database.inFile(folder.resolve("calm/history.db"));
        for (String query : List.of(
                "SELECT start_ns, series_id, snapshots, calibration FROM windows",
                "SELECT id, raised_ns, cleared_ns FROM alerts")) {
            assertThat(Postgres.rows(database, query))
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(Postgres.rows(calm, query));
        }
        assertThat(alertsIn("t.alerts")).containsExactlyInAnyOrderElementsOf(alertsIn("calm.alerts"));
        assertThat(Fixtures.committed(address, "t.dead-letters")).isEmpty();
        System.out.println("Seed " + SEED + ", kills " + kills + ": " + found.size() + " windows, "
                + alertsIn("t.alerts").size() + " alert records and "
                + found.values().stream()
                        .map(ResultProto.Result::getCalibration)
                        .distinct()
                        .count() + " calibrations, as undisturbed.");
    }

    /** It fails on a window that is there twice. */
    private Map<MapName, ResultProto.Result> resultsIn(String topic) throws IOException {
        Map<MapName, ResultProto.Result> results = new HashMap<>();
        for (ConsumerRecord<byte[], byte[]> record : Fixtures.committed(address, topic)) {
            ResultProto.Result result = ResultProto.Result.parseFrom(record.value());
            assertThat(results.put(
                            new MapName(Series.of(result).channel(), Times.instant(result.getStartNs()), Method.SIML),
                            result))
                    .isNull();
        }
        return results;
    }

    private List<String> alertsIn(String topic) {
        return Fixtures.committed(address, topic).stream()
                .map(record -> AlertTopic.identity(record.key(), record.value()))
                .toList();
    }

    private static float[] valuesOf(ResultProto.Result result) {
        float[] values = new float[result.getMap().getValuesCount()];
        IntStream.range(0, values.length)
                .forEach(i -> values[i] = result.getMap().getValues(i));
        return values;
    }
}
