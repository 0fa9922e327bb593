package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.observation.Channel;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Times;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.wire.ObservationCodec;
import io.siml.sinks.wire.ResultProto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamIT extends JobOnKafka {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void streamGivesTheMapsOfTheFileHoweverItIsCutSpreadAndReordered(int seed) throws Exception {
        Random random = new Random(seed * 7919L);
        int partitions = 1 + random.nextInt(5);
        int longestBlock = List.of(1, 30, 400, 2000).get(seed % 4);
        double rate = List.of(1000.0, 733.3, 44_100 / 64.0).get(seed % 3);
        long start = 1_498_029_994_000_000_000L + (seed % 2 == 0 ? 0 : random.nextInt(1_000_000_000));
        String windows = List.of("--window 1s", "--window 1s --slide 250ms", "--window 700ms --slide 300ms")
                .get(seed / 3);
        record Arrival(long nanos, ProducerRecord<byte[], byte[]> record) {}
        List<Arrival> arrivals = new ArrayList<>();
        List<JsonNode> expected = new ArrayList<>();
        for (double frequency : new double[] {250e6, 300e6}) {
            SnapshotBlock whole = Fixtures.sky(new Channel("array", frequency), start, rate, 3000, random.nextLong());
            expected.addAll(Invocation.run(
                            "image --json --pixels 24 --no-png",
                            Fixtures.recording(folder.resolve("sky.npy"), whole),
                            "--array",
                            Fixtures.layout(folder),
                            "--frequency",
                            frequency,
                            "--rate",
                            rate,
                            "--start",
                            Times.instant(start),
                            "--out",
                            folder.resolve("file"),
                            windows)
                    .finalResults());
            for (long from = 0; from < whole.count(); ) {
                SnapshotBlock block =
                        whole.slice(from, Math.min(whole.count(), from + 1 + random.nextInt(longestBlock)));
                arrivals.add(new Arrival(
                        block.stamp().timeNanos() + random.nextLong(500 * MILLI),
                        record(random.nextInt(partitions), ObservationCodec.encode(block))));
                from += block.count();
            }
        }
        createTopic(partitions);
        send(arrivals.stream()
                .sorted(Comparator.comparingLong(Arrival::nanos))
                .map(Arrival::record)
                .toList());

        List<JsonNode> actual =
                new ArrayList<>(run("--until-end --parallelism " + (1 + random.nextInt(3)) + " " + windows)
                        .finalResults());

        assertSameResults(actual, expected);
        assertThat(deadLetters()).isEmpty();
    }

    @Test
    void unusableRecordsBecomeDeadLettersAndTheJobGoesOn() throws Exception {
        createTopic(1);
        create(new NewTopic(topic + ".dead-letters", 1, (short) 1));
        byte[] garbage = "not a record".getBytes(UTF_8);
        long farAhead = Instant.parse("2150-01-01T00:00:00Z").toEpochMilli();
        send(List.of(
                record(0, 0, 50),
                record(0, garbage),
                record(0, null),
                record(0, farAhead, 10),
                record(0, 0, 50),
                record(0, new byte[3_000_000]),
                record(0, 500, 50),
                record(0, 2000, 100),
                record(0, 250, 5)));

        assertThat(counts(run("--until-end").finalResults())).containsExactly("0: 100", "2: 100");

        List<ConsumerRecord<byte[], byte[]>> letters = deadLetters();
        assertThat(letters)
                .extracting(letter -> Fixtures.header(letter, "siml-kind"))
                .containsExactly("refused", "refused", "refused", "duplicate", "refused", "late");
        assertThat(letters.get(0).value()).isEqualTo(garbage);
        assertThat(Fixtures.header(letters.get(0), "siml-origin")).isEqualTo(topic + "/0/1");
        assertThat(Fixtures.header(letters.get(0), "siml-reason"))
                .contains("neither a Protobuf observation nor a JSON object");
        assertThat(Fixtures.header(letters.get(4), "siml-cut-from")).isEqualTo("3000000");
    }

    @Test
    void recordIsLateEvenInTheFirstBatchThatAJobReads() throws Exception {
        createTopic(1);
        send(List.of(record(0, 0, 50), record(0, 2000, 100), record(0, 500, 5)));

        assertThat(counts(run("--until-end").finalResults())).containsExactly("0: 50", "2: 100");
        assertThat(deadLetters())
                .extracting(letter -> Fixtures.header(letter, "siml-kind"))
                .containsExactly("late");
    }

    @Test
    void resultsTopicHoldsEvenALargeMapAndIsStampedWithTheWallClock() throws Exception {
        createTopic(1);
        send(List.of(record(0, 3000, 100)));
        long before = System.currentTimeMillis();

        JsonNode printed = run("--until-end --pixels 600").finalResults().get(0);

        List<ConsumerRecord<byte[], byte[]>> records = Fixtures.committed(broker.address(), topic + ".results");
        assertThat(records).hasSize(1);
        assertThat(records.get(0).key()).asString(UTF_8).isEqualTo("array/299792458/1970-01-01T00:00:03Z/siml");
        assertThat(records.get(0).timestamp()).isGreaterThanOrEqualTo(before);
        ResultProto.Result result = ResultProto.Result.parseFrom(records.get(0).value());
        assertThat(result.getNoiseFloor()).isEqualTo(printed.get("noise_floor").asDouble());
        assertThat(result.getPeaks(0).getAz())
                .isEqualTo(printed.get("peaks").get(0).get("az").asDouble());
        float[] archived = Fixtures.map(folder, printed);
        assertThat(result.getMap().getValuesList())
                .isEqualTo(IntStream.range(0, archived.length)
                        .mapToObj(i -> archived[i])
                        .toList());
    }

    @Test
    void resultsTopicThatIsTooSmallEvenWithoutMapsIsRefusedAtTheStart() throws Exception {
        createTopic(1);
        create(new NewTopic(topic + ".results", 1, (short) 1).configs(Map.of("max.message.bytes", "2000")));
        run("").assertRefused("max.message.bytes");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void silenceClosesTheLastWindowAndTheStreamCanResume(int parallelism) throws Exception {
        try (Invocation job = run("--silence 1s --parallelism " + parallelism)) {
            job.awaitMessage("Waiting for topic " + topic);
            createTopic(3);
            send(List.of(record(0, 0, 50), record(1, 500, 50), record(0, 1000, 30)));
            job.awaitResults(2);
            List<ProducerRecord<byte[], byte[]>> burst = new ArrayList<>(List.of(record(2, 1300, 20)));
            IntStream.range(0, 30).forEach(i -> burst.add(record(i / 10, 5000 + 300 * (i % 10) + 100 * (i / 10), 10)));
            send(burst);
            job.awaitResults(5);

            assertThat(job.stop()).isZero();
            assertThat(counts(job.results())).containsExactly("0: 100", "1: 30", "5: 100", "6: 100", "7: 100");
        }
        assertThat(deadLetters())
                .singleElement()
                .satisfies(letter ->
                        assertThat(Fixtures.header(letter, "siml-reason")).startsWith("20 of 20 snapshots"));
    }

    @Test
    void openTransactionIsNotSilenceAndAnAbortedOneIsNotData() throws Exception {
        createTopic(1);
        try (KafkaProducer<byte[], byte[]> producer =
                Fixtures.producer(broker.address(), Map.of("transactional.id", topic))) {
            send(List.of(record(0, 0, 20), record(0, 1600, 10)));
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(record(0, 1700, 10)).get();
            try (Invocation job = run("--silence 500ms")) {
                job.awaitResults(1);
                await().during(Duration.ofSeconds(3)).until(() -> job.results().size() == 1);
                producer.commitTransaction();
                producer.beginTransaction();
                producer.send(record(0, 1800, 10)).get();
                producer.abortTransaction();
                job.awaitResults(2);
                assertThat(counts(job.results())).containsExactly("0: 20", "1: 20");
            }
        }
        assertThat(counts(run("--until-end").finalResults())).containsExactly("0: 20", "1: 20");
    }

    @Test
    void arraysOfOneFileShareAJob() throws Exception {
        LayoutCsv.write(Scenes.disc(7, 2, 0, 2), folder.resolve("small.csv"));
        Fixtures.layout(folder);
        Path config = Files.writeString(folder.resolve("siml.yaml"), """
                kafka: %s
                topic: %s
                kafka-property: {client.id: mine}
                for: 400ms
                frequency: 300MHz
                source: [{az: 10, el: 80}]
                arrays:
                  - {name: large, array: array.csv}
                  - {name: small, array: small.csv, peaks: 1}
                """.formatted(broker.address(), topic));
        for (String name : List.of("large", "small")) {
            assertThat(Invocation.run("simulate --config", config, "--name", name)
                            .status())
                    .isZero();
        }

        assertThat(Invocation.run("run --json --until-end --config", config).finalResults())
                .allSatisfy(result -> assertThat(result.get("fill").asDouble()).isEqualTo(0.4))
                .extracting(result -> result.get("array").asText() + " " + result.get("sensors") + " "
                        + result.get("peaks").size())
                .containsExactlyInAnyOrder("large 16 10", "small 7 1");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void partitionOfDeadLettersHoldsNothingBackAndCountsAgainOnceItWorks(int parallelism) throws Exception {
        createTopic(2);
        try (Invocation job = run("--silence 1s --lateness 100ms --parallelism " + parallelism);
                KafkaProducer<byte[], byte[]> producer = Fixtures.producer(broker.address(), Map.of())) {
            AtomicLong millis = new AtomicLong();
            await().atMost(Invocation.PATIENCE)
                    .pollInterval(Duration.ofMillis(50))
                    .until(() -> {
                        producer.send(record(0, millis.getAndAdd(100), 10));
                        producer.send(record(1, "wrong".getBytes(UTF_8)));
                        return job.results().size() >= 2;
                    });
            // Partition 1 now trails partition 0 by a whole window, and must be waited for.
            long start = (millis.get() / 1000 + 5) * 1000;
            producer.send(record(1, start - 2000, 1)).get();
            await().pollDelay(Duration.ofMillis(400))
                    .until(() -> producer.send(record(1, start - 1990, 1)).get() != null);
            for (long at = start; at < start + 4000; at += 500) {
                producer.send(record(0, at, 25)).get();
                producer.send(record(1, at - 750, 25)).get();
            }
            await().atMost(Invocation.PATIENCE)
                    .untilAsserted(() -> assertThat(counts(job.results()))
                            .contains(start / 1000 + ": 100", start / 1000 + 1 + ": 100", start / 1000 + 2 + ": 100"));
        }
    }

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }
}
