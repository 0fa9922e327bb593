package io.siml.ingest.admission;

import static java.util.Objects.requireNonNull;

import io.siml.core.InputException;
import io.siml.core.observation.Observation;
import io.siml.ingest.wire.ObservationCodec;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record, decoded and checked against all rules that do not depend on other records.
 *
 * @param observation null if it could not be decoded
 * @param refusal why it cannot be used; null if it can
 * @param setBackUntil if its clock has gone back to closed windows, the end of those; else {@link
 *     PartitionHistory#NEVER}
 */
public record Arrival(
        ConsumerRecord<byte[], byte[]> record,
        @Nullable Observation observation,
        @Nullable String refusal,
        long setBackUntil) {
    Arrival(ConsumerRecord<byte[], byte[]> record, @Nullable Observation observation, @Nullable String refusal) {
        this(record, observation, refusal, PartitionHistory.NEVER);
    }

    Arrival setBackUntil(long nanos) {
        return new Arrival(record, observation, refusal, nanos);
    }

    public static Arrival of(ConsumerRecord<byte[], byte[]> record, IntakeRules rules) {
        Observation observation = null;
        try {
            observation = ObservationCodec.decode(record.value());
            rules.check(observation, Instant.now());
            return new Arrival(record, observation, null);
        } catch (InputException e) {
            return new Arrival(record, observation, String.valueOf(e.getMessage()));
        }
    }

    public boolean isUsable() {
        return refusal == null;
    }

    /** Only of one that is usable. */
    public long timeNanos() {
        return requireNonNull(observation).stamp().timeNanos();
    }

    Arrival refused(String reason) {
        return isUsable() ? new Arrival(record, observation, reason) : this;
    }
}
