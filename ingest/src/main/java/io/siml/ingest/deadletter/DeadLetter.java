package io.siml.ingest.deadletter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.monitor.SetBack;
import io.siml.core.observation.Observation;
import io.siml.core.observation.TimeSamples;
import io.siml.core.observation.Times;
import io.siml.ingest.wire.ObservationCodec;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A record that could not be used.
 *
 * @param kind refused, late or duplicate; or gap, for records that Kafka had deleted
 * @param snapshots how many were lost with it; 0 if it could not be read
 * @param origin topic, partition and offset; empty for data that was summed before it turned out late
 * @param setBack if it is late because its clock has gone back
 */
public record DeadLetter(
        String kind,
        String reason,
        long snapshots,
        String origin,
        byte @Nullable [] key,
        byte @Nullable [] value,
        @Nullable SetBack setBack) {
    public static final String REFUSED = "refused";
    public static final String LATE = "late";
    public static final String DUPLICATE = "duplicate";
    public static final String GAP = "gap";

    /** Dead letters pass between operators, but are never part of their state. */
    public static final TypeInformation<DeadLetter> TYPE = Types.POJO(DeadLetter.class);

    private static final int MAX_REASON_LENGTH = 500;

    public static DeadLetter of(ConsumerRecord<byte[], byte[]> record, String kind, String reason, long snapshots) {
        // A reason can quote the record, which must not be able to flood or steer a terminal.
        String plain = reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH))
                .replaceAll("\\p{Cc}", " ");
        return new DeadLetter(
                kind,
                plain,
                snapshots,
                record.topic() + "/" + record.partition() + "/" + record.offset(),
                record.key(),
                record.value(),
                null);
    }

    public DeadLetter with(SetBack cause) {
        return new DeadLetter(kind, reason, snapshots, origin, key, value, cause);
    }

    public static DeadLetter ofGap(TopicPartition partition, long offset, String reason) {
        return new DeadLetter(
                GAP, reason, 0, partition.topic() + "/" + partition.partition() + "/" + offset, null, null, null);
    }

    static DeadLetter ofLateSum(Observation sum) {
        byte[] key = sum.stamp().channel().key().getBytes(UTF_8);
        return new DeadLetter(
                LATE,
                sum instanceof TimeSamples
                        ? "these time samples overlap others, or came after later ones."
                        : lateReason(sum.count(), sum),
                sum.count(),
                "",
                key,
                ObservationCodec.encode(sum),
                null);
    }

    public static String lateReason(long late, Observation observation) {
        return late + " of " + observation.count() + " snapshots from "
                + Times.instant(observation.stamp().timeNanos()) + " came after their window had closed.";
    }
}
