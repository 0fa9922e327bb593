package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.deploy.broker.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Topics, files of properties and restarts as sites have them. */
class SiteKafkaIT extends JobOnKafka {
    private static final String RESUMING = "--until-end --checkpoints state";

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    private void calibrate(String name, String from) throws IOException {
        Path gains = Files.writeString(folder.resolve(name), "real,imag\n" + "2,0\n".repeat(Fixtures.LAYOUT.size()));
        assertThat(Invocation.run(
                                "calibrate --topic",
                                topic,
                                "--kafka",
                                broker.address(),
                                "--array",
                                Fixtures.layout(folder),
                                "--gains",
                                gains,
                                "--from",
                                from)
                        .status())
                .isZero();
    }

    private void expireCalibrations() throws Exception {
        try (Admin admin = admin()) {
            admin.deleteRecords(Map.of(new TopicPartition(topic + ".calibration", 0), RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
        }
    }

    private static List<String> calibrations(Invocation job) {
        return job.finalResults().stream()
                .map(result -> result.get("calibration").asText().replaceFirst("@.*", ""))
                .toList();
    }

    @Test
    void calibrationOutlivesItsRecordAndItsTopic() throws Exception {
        createTopic(2);
        sendSeconds(0, 0, 2);
        calibrate("first.csv", "1970-01-01T00:00:01Z");
        assertThat(calibrations(spawn(RESUMING))).containsExactly("none", "first.csv");

        expireCalibrations();
        sendSeconds(1, 2, 3);
        assertThat(calibrations(spawn(RESUMING + " --parallelism 2"))).containsExactly("first.csv");

        try (Admin admin = admin()) {
            admin.deleteTopics(List.of(topic + ".calibration")).all().get();
        }
        calibrate("second.csv", "1970-01-01T00:00:04Z");
        sendSeconds(0, 3, 5);
        assertThat(calibrations(spawn(RESUMING))).containsExactly("first.csv", "second.csv");
    }

    @Test
    void calibrationThatExpiredUnreadStopsTheJob() throws Exception {
        createTopic(1);
        sendSeconds(0, 0, 2);
        calibrate("first.csv", "1970-01-01");
        expireCalibrations();

        Invocation job = spawn("--until-end");

        assertThat(job.status()).isEqualTo(2);
        assertThat(job.err()).contains("deleted 1 calibrations", "siml calibrate");
        assertThat(job.results()).isEmpty();
    }

    @Test
    void usualFileOfPropertiesIsOverruledInOneLine() throws Exception {
        createTopic(1);
        sendSeconds(0, 0, 1);
        Files.writeString(folder.resolve("site.properties"), """
                group.id=everyone
                auto.offset.reset=latest
                enable.auto.commit=true
                isolation.level=read_uncommitted
                acks=1
                enable.idempotence=false
                key.deserializer=org.apache.kafka.common.serialization.StringDeserializer
                client.id=site
                request.timeout.ms=60000
                """);
        try (KafkaProducer<byte[], byte[]> producer =
                Fixtures.producer(broker.address(), Map.of("transactional.id", topic))) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(record(0, 7000, 100)).get();
            producer.abortTransaction();
        }
        sendSeconds(0, 1, 3);

        Invocation job = spawn("--until-end --kafka-config site.properties");

        assertThat(counts(job.finalResults())).containsExactly("0: 100", "1: 100", "2: 100");
        assertThat(keysOf(".results")).hasSize(3);
        assertThat(job.err().lines())
                .filteredOn(line -> line.contains("overruled"))
                .singleElement()
                .asString()
                .contains("group.id", "auto.offset.reset", "enable.auto.commit", "isolation.level", "acks")
                .doesNotContain("client.id");
    }

    @Test
    void runWithoutStateDoublesNothingUnlessAsked() throws Exception {
        createTopic(1);
        send(List.of(record(0, new byte[] {1})));
        sendSeconds(0, 0, 2);
        spawn("--until-end").finalResults();
        sendSeconds(0, 2, 3);

        Invocation again = spawn("--until-end");

        assertThat(again.finalResults()).hasSize(3);
        assertThat(keysOf(".results")).hasSize(3).doesNotHaveDuplicates();
        assertThat(deadLetters()).hasSize(1);
        assertThat(again.err()).contains("holds 2 results", "--rewrite");

        run("--until-end --rewrite").finalResults();
        assertThat(keysOf(".results")).hasSize(6);
    }

    @Test
    void resumeFromStateThatAnotherRunHasOvertakenDoublesNothing() throws Exception {
        createTopic(1);
        sendSeconds(0, 0, 2);
        spawn(RESUMING).finalResults();
        sendSeconds(0, 2, 4);
        spawn("--until-end --checkpoints other").finalResults();
        sendSeconds(0, 4, 5);
        assertThat(spawn(RESUMING).finalResults()).hasSize(3);
        assertThat(keysOf(".results")).hasSize(5).doesNotHaveDuplicates();
        sendSeconds(0, 5, 6);
        Invocation plain = spawn(RESUMING);
        assertThat(plain.finalResults()).hasSize(1);
        assertThat(plain.err()).doesNotContain("of an earlier run");
    }

    @Test
    void runWithoutStateLeavesTheTransactionOfAJobWithTheSamePrefix() throws Exception {
        createTopic(1);
        sendSeconds(0, 0, 1);
        create(new NewTopic(topic + ".other", 1, (short) 1));
        String run = "--until-end --transactional-id-prefix team";
        spawn(run).finalResults();
        try (KafkaProducer<byte[], byte[]> other =
                Fixtures.producer(broker.address(), Map.of("transactional.id", "team:other.results:-0-1"))) {
            other.initTransactions();
            other.beginTransaction();
            other.send(new ProducerRecord<>(topic + ".other", new byte[] {1})).get();
            spawn(run).finalResults();
            other.commitTransaction();
        }
        assertThat(Fixtures.committed(broker.address(), topic + ".other")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "--flink-property execution.checkpointing.interval=11min,transaction.timeout.ms",
        "--kafka-property transaction.timeout.ms=2000,results would be lost",
        "--flink-property execution.checkpointing.mode=AT_LEAST_ONCE,EXACTLY_ONCE",
        "--flink-property state.backend.type=rocksdb,needs a Flink cluster"
    })
    void settingsThatWouldLoseResultsAreRefused(String option, String cause) throws Exception {
        createTopic(1);
        spawn("--until-end " + option).assertRefused(cause);
    }
}
