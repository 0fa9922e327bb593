package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.wire.ObservationCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad records, wrong clocks, lopsided topics and changes under a running job. */
class TroubleIT extends JobOnKafka {
    private static final long YEARS = Duration.ofDays(3000).toMillis();

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    @Test
    void tenThousandMalformedRecordsChangeNoMapAndEverySnapshotIsAccountedFor() throws Exception {
        SnapshotBlock whole = Fixtures.sky(Scenes.CHANNEL, 0, 100, 500, 1);
        List<JsonNode> expected = Invocation.run(
                        "image --json --pixels 24 --no-png --rate 100 --window 1s --frequency 299792458",
                        Fixtures.recording(folder.resolve("sky.npy"), whole),
                        "--array",
                        Fixtures.layout(folder),
                        "--out",
                        folder.resolve("file"))
                .finalResults();
        Random random = new Random(1);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (Observation block : whole.cutInto(10)) {
            byte[] good = ObservationCodec.encode(block);
            records.add(record(0, good));
            IntStream.range(0, 200).forEach(i -> records.add(record(0, malformed(good, i, random))));
        }
        // 10 sent twice, 7 late, 5 from a clock that jumped and came back, 3 far ahead of ours.
        records.add(records.get(records.size() - 201));
        records.addAll(List.of(
                record(0, 100, 7),
                record(0, Instant.parse("2150-01-01T00:00:00Z").toEpochMilli(), 3)));
        records.add(1000, record(0, YEARS, 5));
        createTopic(1);
        send(records);

        try (Invocation job = Invocation.spawn(
                folder,
                "run --json --until-end --pixels 24 --no-png --out stream --array array.csv --topic",
                topic,
                "--kafka",
                broker.address())) {
            assertSameResults(job.finalResults(), expected);
            assertThat(job.err()).doesNotContain("restarts");
        }
        List<ConsumerRecord<byte[], byte[]>> letters = deadLetters();
        assertThat(letters)
                .hasSize(10_004)
                .allMatch(letter -> Fixtures.header(letter, "siml-reason").length() > 10);
        assertThat(letters.stream()
                        .collect(Collectors.groupingBy(
                                letter -> Fixtures.header(letter, "siml-kind"),
                                Collectors.summingInt(
                                        letter -> Integer.parseInt(Fixtures.header(letter, "siml-snapshots"))))))
                .isEqualTo(Map.of("duplicate", 10, "late", 7, "refused", 8));
    }

    private static byte[] malformed(byte[] good, int kind, Random random) {
        byte[] noise = new byte[1 + random.nextInt(300)];
        random.nextBytes(noise);
        return switch (kind % 5) {
            case 0 -> noise;
            case 1 -> Arrays.copyOf(good, random.nextInt(good.length));
            case 2 -> ("{\"array\": " + "[".repeat(random.nextInt(5000))).getBytes(UTF_8);
            case 3 -> """
                {"array": "array", "time_ns": 0, "sensors": 2000000000, "frequency_hz": 1, "covariance": {}}
                """.getBytes(UTF_8);
            default -> null;
        };
    }

    @Test
    void loneStrayTimeIsRefusedButAClockThatStaysAheadIsFollowed() throws Exception {
        createTopic(1);
        try (Invocation job = run("--silence 500ms")) {
            send(List.of(record(0, 0, 100), record(0, YEARS, 10)));
            await().atMost(Invocation.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> deadLetters().size() == 1);
            send(List.of(record(0, 5000, 100), record(0, YEARS, 50), record(0, YEARS + 500, 50)));
            job.awaitResults(3);

            assertThat(counts(job.results())).containsExactly("0: 100", "5: 100", YEARS / 1000 + ": 100");
            assertThat(Fixtures.header(deadLetters().get(0), "siml-reason")).contains("jumps far ahead");
        }
    }

    @Test
    void partitionThatLeadsWaitsForTheSlowestOne() throws Exception {
        createTopic(2);
        try (KafkaProducer<byte[], byte[]> stalled =
                Fixtures.producer(broker.address(), Map.of("transactional.id", topic))) {
            send(List.of(record(0, 0, 10)));
            stalled.initTransactions();
            stalled.beginTransaction();
            stalled.send(record(0, 500, 10)).get();
            send(IntStream.range(0, 6000)
                    .mapToObj(tenth -> record(1, 100L * tenth + 5, 1))
                    .toList());
            try (Invocation job = run("--port 0 --parallelism 2 --silence 1s --pixels 4 --method mb")) {
                String url = job.awaitUrl();
                Callable<Double> read = () -> Fixtures.metric(url, "siml_records_total");
                await().atMost(Invocation.PATIENCE).until(read, records -> records > 100);
                await().during(Duration.ofSeconds(2)).until(read, records -> records < 4000);
                stalled.commitTransaction();
                job.awaitResults(600);

                assertThat(job.results().stream()
                                .mapToInt(result -> result.get("snapshots").asInt())
                                .sum())
                        .isEqualTo(6020);
            }
        }
    }

    /** The topic's name picks the new partition's reader. For one parity of its hash, a reader is left without. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void resumeWaitsForNewPartitionsAndReportsWhatKafkaHasDeleted(int parity) throws Exception {
        topic += (topic.hashCode() + parity) & 1;
        String resume = "--until-end --parallelism 2 --checkpoints " + folder.resolve("state");
        createTopic(1);
        send(List.of(record(0, 0, 100)));
        assertThat(run(resume).finalResults()).hasSize(1);
        send(List.of(record(0, 1000, 100), record(0, 2000, 100), record(0, 3000, 50), record(0, 9000, 100)));
        try (Admin admin = admin()) {
            admin.deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(3)))
                    .all()
                    .get();
            admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(2)))
                    .all()
                    .get();
        }
        send(List.of(record(1, 3500, 50)));

        assertThat(counts(run(resume).finalResults())).containsExactly("3: 100", "9: 100");
        assertThat(deadLetters())
                .singleElement()
                .satisfies(letter -> assertThat(Fixtures.header(letter, "siml-reason"))
                        .isEqualTo("Kafka no longer holds offset 1, so reading goes on from 3."
                                + " Data is missing after 1970-01-01T00:00:00Z."));
    }

    @Test
    void calibrationChangesBetweenTwoWindowsAndAReprocessingBesideTheJobAgrees() throws Exception {
        createTopic(1);
        List<Sensor> sensors = new ArrayList<>(Fixtures.LAYOUT.sensors());
        sensors.set(5, new Sensor("5", sensors.get(5).position(), false));
        LayoutCsv.write(new Layout(sensors), folder.resolve("fewer.csv"));
        Path gains = Files.writeString(folder.resolve("double.csv"), "real,imag\n" + "2,0\n".repeat(16));
        String input = "--kafka " + broker.address() + " --topic " + topic;
        List<JsonNode> live;
        try (Invocation job = Invocation.spawn(
                folder,
                "run --json --pixels 24 --no-png --out live --silence 1h --array",
                Fixtures.layout(folder),
                input)) {
            send(List.of(record(0, 0, 160), record(0, 1600, 10)));
            job.awaitResults(1);
            assertThat(Invocation.run("calibrate", input, "--array", folder.resolve("fewer.csv"), "--gains", gains)
                            .status())
                    .isZero();
            // The job looks for a new topic twice a second, and says nothing until the next data comes.
            Thread.sleep(2500);
            send(List.of(record(0, 1700, 230), record(0, 4600, 1)));
            job.awaitResults(4);

            Invocation again = run("--from 1970-01-01T00:00:01Z --to 1970-01-01T00:00:03Z");
            live = job.results();
            assertSameResults(again.finalResults(), live.subList(1, 3));
            assertThat(again.err()).doesNotContain("holds no data");
            Invocation none = run("--from 1970-01-02T00:00:00Z --to 1970-01-03T00:00:00Z --port "
                    + broker.address().replaceFirst(".*:", ""));
            assertThat(none.finalResults()).isEmpty();
            assertThat(none.err()).contains("holds no data");
            assertThat(job.stop()).isZero();
            assertThat(job.err()).doesNotContain("restarts");
        }
        assertThat(live)
                .extracting(result -> result.get("calibration").asText().replaceFirst("@.*", "")
                        + result.get("flagged")
                        + result.get("snapshots"))
                .containsExactly("none[]100", "none[]100", "double.csv[5]100", "double.csv[5]100");
        assertThat(live.get(1).get("noise_floor").asDouble()
                        / live.get(2).get("noise_floor").asDouble())
                .isCloseTo(4, within(0.5));
    }

    @Test
    void dataPastALimitIsRefusedWithTheLimitsName() throws Exception {
        createTopic(1);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        IntStream.range(0, 3)
                .forEach(i -> records.add(record(
                        0, ObservationCodec.encode(Fixtures.sky(new Channel("array", 3e8 + i), 0, 100, 50, i)))));
        records.add(record(0, ObservationCodec.encode(Fixtures.sky(new Channel("array", 3e8), 1000 * MILLI, 1, 9, 1))));
        send(records);

        assertThat(run("--until-end --max-frequencies 2 --max-open-windows 8").finalResults())
                .hasSize(2);
        assertThat(deadLetters())
                .extracting(letter -> Fixtures.header(letter, "siml-reason").replaceFirst(".* ", ""))
                .containsExactly("--max-frequencies.", "--max-open-windows.");
    }

    @Test
    void covarianceOf2048SensorsPassesADefaultBroker() throws Exception {
        Layout layout = Scenes.disc(2048, 30, 0, 1);
        LayoutCsv.write(layout, folder.resolve("large.csv"));
        ZMatrixRMaj steering = Scenes.steering(layout, Vector3.toward(0, 90));
        ZMatrixRMaj covariance =
                Matrices.shifted(LinearAlgebra.fastest().multiply(steering, Matrices.adjoint(steering)), 1);
        try (ObservationProducer producer = ObservationProducer.open(KafkaAccess.at(broker.address()), topic)) {
            producer.send(new CovarianceBlock(new Stamp(Scenes.CHANNEL, "", 0, 0), 100_000, covariance));
        }

        JsonNode result = run("--until-end --method mb --peaks 1 --array " + folder.resolve("large.csv"))
                .finalResults()
                .get(0);

        assertThat(result.get("sensors").asInt()).isEqualTo(2048);
        assertThat(result.at("/peaks/0/power").asDouble()).isCloseTo(1, within(0.05));
    }
}
