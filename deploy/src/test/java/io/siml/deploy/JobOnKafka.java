package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.wire.ObservationCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;

/** The job on a real broker and the real Flink, both in this process. */
abstract class JobOnKafka {
    static final long MILLI = 1_000_000;
    static EmbeddedBroker broker;

    String topic = "t-" + UUID.randomUUID();

    @TempDir
    Path folder;

    @AfterAll
    static void stopBroker() throws IOException {
        broker.close();
    }

    Invocation run(String options) {
        return Invocation.start(command(options));
    }

    /** In a process of its own, which has the log that users see. */
    Invocation spawn(String options) throws IOException {
        return Invocation.spawn(folder, command(options));
    }

    private Object[] command(String options) {
        return new Object[] {
            "run --json --pixels 24 --no-png --kafka",
            broker.address(),
            "--topic",
            topic,
            "--array",
            Fixtures.layout(folder),
            "--out",
            folder.resolve("stream"),
            options
        };
    }

    static Admin admin() {
        return Admin.create(KafkaAccess.at(broker.address()).clientProperties(Map.of()));
    }

    /** Whole seconds of 100 snapshots, a record each. */
    void sendSeconds(int partition, int from, int to) {
        send(IntStream.range(from, to)
                .mapToObj(second -> record(partition, 1000L * second, 100))
                .toList());
    }

    List<String> keysOf(String ending) {
        return Fixtures.committed(broker.address(), topic + ending).stream()
                .map(record -> new String(record.key(), UTF_8))
                .toList();
    }

    static void create(NewTopic wanted) throws Exception {
        try (Admin admin = admin()) {
            admin.createTopics(List.of(wanted)).all().get();
        }
    }

    void createTopic(int partitions) throws Exception {
        create(new NewTopic(topic, partitions, (short) 1).configs(Map.of("max.message.bytes", "9000000")));
    }

    ProducerRecord<byte[], byte[]> record(int partition, byte[] value) {
        return new ProducerRecord<>(topic, partition, null, value);
    }

    ProducerRecord<byte[], byte[]> record(int partition, long startMillis, int count) {
        return record(
                partition,
                ObservationCodec.encode(Fixtures.sky(Scenes.CHANNEL, startMillis * MILLI, 100, count, startMillis)));
    }

    static void send(List<ProducerRecord<byte[], byte[]>> records) {
        try (KafkaProducer<byte[], byte[]> producer = Fixtures.producer(broker.address(), Map.of())) {
            records.forEach(producer::send);
        }
    }

    static List<String> counts(List<JsonNode> results) {
        return results.stream()
                .map(result ->
                        Instant.parse(result.get("start").asText()).getEpochSecond() + ": " + result.get("snapshots"))
                .toList();
    }

    List<ConsumerRecord<byte[], byte[]>> deadLetters() {
        return Fixtures.committed(broker.address(), topic + ".dead-letters");
    }

    void assertSameResults(List<JsonNode> unsorted, List<JsonNode> unsortedExpected) throws IOException {
        Comparator<JsonNode> order = Comparator.comparing(
                result -> result.get("frequency_hz") + " " + result.get("start") + result.get("method"));
        List<JsonNode> actual = unsorted.stream().sorted(order).toList();
        List<JsonNode> expected = unsortedExpected.stream().sorted(order).toList();
        assertThat(actual).isNotEmpty().hasSameSizeAs(expected);
        for (int i = 0; i < expected.size(); i++) {
            for (String field : List.of("frequency_hz", "start", "end", "snapshots", "fill", "sieve")) {
                assertThat(actual.get(i).get(field))
                        .as(field)
                        .isEqualTo(expected.get(i).get(field));
            }
            JsonNode source = expected.get(i).at("/sources/0");
            if (source.has("power")) {
                assertThat(actual.get(i).at("/sources/0/power").asDouble())
                        .isCloseTo(
                                source.get("power").asDouble(),
                                within(source.get("power_error").asDouble()));
            }
            assertThat(Scenes.mapError(Fixtures.map(folder, actual.get(i)), Fixtures.map(folder, expected.get(i))))
                    .isLessThan(5e-3);
        }
    }
}
