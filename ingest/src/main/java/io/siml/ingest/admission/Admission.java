package io.siml.ingest.admission;

import io.siml.core.monitor.SetBack;
import io.siml.core.observation.Observation;
import io.siml.ingest.deadletter.DeadLetter;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.types.Either;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Decides what becomes of each record: an observation, a dead letter, or for a partly late block one of each. */
public final class Admission {
    private Admission() {}

    public static void admit(
            Arrival arrival,
            PartitionHistory history,
            IntakeRules rules,
            Consumer<Either<Observation, DeadLetter>> output) {
        ConsumerRecord<byte[], byte[]> record = arrival.record();
        Observation observation = arrival.observation();
        // A reprocessing reads past other times, and has nothing to say of them.
        Consumer<DeadLetter> discard = letter -> {
            if (observation == null || rules.wanted(observation, 0).isPresent()) {
                output.accept(Either.Right(letter));
            }
        };
        if (observation == null || arrival.refusal() != null) {
            discard.accept(DeadLetter.of(
                    record,
                    DeadLetter.REFUSED,
                    String.valueOf(arrival.refusal()),
                    observation == null ? 0 : observation.count()));
            return;
        }
        long count = observation.count();
        if (arrival.setBackUntil() != PartitionHistory.NEVER) {
            discard.accept(DeadLetter.of(record, DeadLetter.LATE, DeadLetter.lateReason(count, observation), count)
                    .with(new SetBack(
                            observation.stamp().channel().array(), arrival.timeNanos(), arrival.setBackUntil())));
            return;
        }
        long late = observation.countBefore(rules.windows().openFrom(history.closedEnd()));
        if (late < count) {
            Optional<String> excess =
                    history.quotaOf(observation.stamp().channel().array()).take(observation, rules);
            if (excess.isPresent()) {
                discard.accept(DeadLetter.of(record, DeadLetter.REFUSED, excess.get(), count));
                return;
            }
            if (!history.add(observation)) {
                String reason = "the partition already has a record of this array, frequency, stream and time.";
                discard.accept(DeadLetter.of(record, DeadLetter.DUPLICATE, reason, count));
                return;
            }
        }
        if (late > 0) {
            discard.accept(DeadLetter.of(record, DeadLetter.LATE, DeadLetter.lateReason(late, observation), late));
        }
        rules.wanted(observation, late).ifPresent(part -> output.accept(Either.Left(part)));
    }
}
