package io.siml.ingest.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.Scenes;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.window.Window;
import io.siml.core.window.Windows;
import io.siml.ingest.admission.Admission;
import io.siml.ingest.admission.Arrival;
import io.siml.ingest.admission.IntakeRules;
import io.siml.ingest.admission.PartitionHistory;
import io.siml.ingest.deadletter.DeadLetter;
import io.siml.ingest.wire.ObservationCodec;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.types.Either;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final long MILLI = 1_000_000;

    private Windows windows = Windows.tumbling(Duration.ofSeconds(1));
    private PartitionHistory history = new PartitionHistory();

    private List<String> admit(Observation observation) {
        List<Either<Observation, DeadLetter>> output = new ArrayList<>();
        IntakeRules rules = new IntakeRules(
                Map.of("array", new ArraySetup(SensorArray.radio(Scenes.disc(2, 1, 0, 1)), ImagingSettings.defaults())),
                windows,
                Duration.ZERO,
                Duration.ZERO,
                Duration.ofHours(1),
                new IntakeRules.Limits(3, 1000),
                Window.ALL);
        Admission.admit(
                Arrival.of(new ConsumerRecord<>("t", 0, 0, null, ObservationCodec.encode(observation)), rules),
                history,
                rules,
                output::add);
        return output.stream()
                .map(each -> each.isLeft()
                        ? each.left().count() + " from " + each.left().stamp().timeNanos() / MILLI
                        : each.right().kind() + ": " + each.right().reason())
                .toList();
    }

    private static SnapshotBlock block(long startMillis) {
        return Scenes.block(new ZMatrixRMaj(10, 2), startMillis * MILLI, 100);
    }

    @Test
    void blockAcrossAClosedEdgeIsUsedInPartAndReported() {
        history.closeThrough(1000 * MILLI, windows);
        assertThat(admit(block(970)))
                .satisfiesExactly(
                        letter -> assertThat(letter).startsWith("late: 3 of 10"),
                        rest -> assertThat(rest).isEqualTo("7 from 1000"));
        assertThat(admit(block(100))).singleElement().asString().startsWith("late: 10 of 10");
    }

    @Test
    void dataIsNotLateWhileAnOverlappingWindowIsOpen() {
        windows = Windows.sliding(Duration.ofSeconds(1), Duration.ofMillis(250));
        history.closeThrough(1000 * MILLI, windows);
        assertThat(admit(block(250))).containsExactly("10 from 250");
    }

    @Test
    void repeatIsADuplicateAcrossARestoreButAnotherStreamIsNot() throws IOException {
        admit(block(1970));
        history.closeThrough(2000 * MILLI, windows);
        HistorySplit.Serializer serializer = new HistorySplit.Serializer();
        byte[] stored = serializer.serialize(HistorySplit.of(
                new PartitionState(new TopicPartition("t", 0), 1, history), Windows.tumbling(Duration.ofSeconds(1))));
        history = HistorySplit.stateOf(serializer.deserialize(serializer.getVersion(), stored)).history;

        assertThat(admit(block(1970))).singleElement().asString().startsWith("duplicate");
        assertThat(admit(new SnapshotBlock(new Stamp(Scenes.CHANNEL, "y", 1970 * MILLI, 100), 2, block(0).samples())))
                .contains("7 from 2000");
    }

    @Test
    void refusedRecordsDoNotMoveTheClock() {
        Samples samples = block(0).samples();
        assertThat(admit(block(Instant.parse("2190-01-01T00:00:00Z").toEpochMilli())))
                .singleElement()
                .asString()
                .contains("--max-ahead");
        assertThat(admit(new SnapshotBlock(block(0).stamp(), 4, samples)))
                .singleElement()
                .asString()
                .contains("4 sensors", "lists 2");
        assertThat(admit(new SnapshotBlock(new Stamp(new Channel("other", 1), "", 0, 1), 2, samples)))
                .singleElement()
                .asString()
                .contains("'other' is not known");
        assertThat(admit(Scenes.block(new ZMatrixRMaj(2000, 2), 0, 0.5)))
                .singleElement()
                .asString()
                .contains("over 1000 windows");
        assertThat(history.latestStart()).isEqualTo(PartitionHistory.NEVER);
    }
}
