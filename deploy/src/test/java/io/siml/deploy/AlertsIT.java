package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.core.Night;
import io.siml.core.Observatory;
import io.siml.core.Scenes;
import io.siml.core.observation.CovarianceBlock;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.deploy.process.Resources;
import io.siml.ingest.doctor.Doctor;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.table.LayoutCsv;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A file's alerts are its replay's, and a job that gives none says why. */
class AlertsIT extends JobOnKafka {
    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    @Test
    void channelsOnSeveralTasksGiveTheFilesAlertsThroughARestart() throws Exception {
        Night night = new Night(48, 6, true, 1, settings -> settings);
        LayoutCsv.write(night.channels.get(0).layout, folder.resolve("station.csv"));
        Scenes.Source faint = Scenes.Source.at(200, 60, 0.025);
        String command = "run --until-end --parallelism 2 --pixels 16 --method mb --peaks 0 --site=52.9,6.9,50"
                + " --checkpoints state --array station.csv --kafka "
                + broker.address() + " --topic " + topic;
        createTopic(2);
        for (int part = 0; part < 2; part++) {
            try (ObservationProducer producer = ObservationProducer.open(KafkaAccess.at(broker.address()), topic)) {
                night.pass(12, c -> {
                    List<Scenes.Source> sky =
                            new ArrayList<>(night.second == 12 || night.second == 13 ? List.of(faint) : List.of());
                    sky.addAll(
                            night.second >= 10 && night.second < 15 && c == 4
                                    ? List.of(Scenes.Source.at(100, 35, 3))
                                    : List.of());
                    CovarianceBlock block =
                            night.channels.get(c).block(night.second, sky.toArray(Scenes.Source[]::new));
                    producer.send(block);
                    return night.channels.get(c).window(night.second, block.count(), block.mean());
                });
            }
            try (Invocation job = Invocation.spawn(folder, command)) {
                assertThat(job.status()).as(job::err).isZero();
            }
        }

        List<ResultProto.Alert> inKafka = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : Fixtures.committed(broker.address(), topic + ".alerts")) {
            inKafka.add(ResultProto.Alert.parseFrom(record.value()));
        }
        assertThat(night.raised()).hasSize(2);
        assertThat(inKafka)
                .filteredOn(alert -> !alert.getKind().equals("quiet"))
                .extracting(alert -> alert.getId() + alert.getMessage() + alert.getClearedNs())
                .isEqualTo(night.alerts.stream()
                        .map(ResultCodec::encode)
                        .map(alert -> alert.getId() + alert.getMessage() + alert.getClearedNs())
                        .toList());
    }

    @Test
    void doctorNamesWrongUnitsOfTimeAJobThatIsDownAndABrokerThatIsGone() throws Exception {
        Map<String, Long> units = Map.of(
                "seconds", 1_000_000_000L, "milliseconds", 1_000_000L, "microseconds", 1000L, "down", Long.MAX_VALUE);
        Map<String, Doctor> doctors = new TreeMap<>();
        try (Resources resources = new Resources()) {
            EmbeddedBroker own = new EmbeddedBroker(0, Optional.empty(), Map.of());
            try (own) {
                KafkaAccess access = KafkaAccess.at(own.address());
                units.forEach((name, unit) -> {
                    try (ObservationProducer producer = ObservationProducer.open(access, name)) {
                        // The last is an undated file, which passes through the same small numbers.
                        LongStream.of(0, name.equals("down") ? 1_600_000_000_000L : 1)
                                .forEach(later -> producer.send(
                                        Fixtures.sky(Scenes.CHANNEL, Observatory.START / unit + later, 100, 10, 1)));
                    }
                    doctors.put(
                            name,
                            resources.add(new Doctor(
                                    new InputTopic(access, name, "group", name + ".results"),
                                    name + ".dead-letters",
                                    Duration.ZERO,
                                    line -> {})));
                });
                await().atMost(Invocation.PATIENCE)
                        .untilAsserted(() -> doctors.forEach((name, doctor) -> assertThat(doctor.finding())
                                .contains(name.equals("down") ? "It is down" : "looks like " + name)));
            }
            await().atMost(Invocation.PATIENCE)
                    .untilAsserted(
                            () -> assertThat(doctors.get("down").finding()).contains("does not answer"));
        }
    }
}
