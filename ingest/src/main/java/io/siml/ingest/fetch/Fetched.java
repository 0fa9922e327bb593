package io.siml.ingest.fetch;

import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What the fetcher thread hands to the reader for one partition, in order. */
public sealed interface Fetched {
    /** A record of the topic. */
    record Data(ConsumerRecord<byte[], byte[]> record) implements Fetched {}

    /**
     * Everything before the offset has been handed over. This passes transaction markers, which are no records.
     *
     * @param epoch of the leader that wrote the offset before it
     * @param lag how many offsets the broker has beyond it
     * @param keptUpNanos the time since the last position, if all that the broker had then is read by now; else 0
     * @param othersQuietNanos for how long no partition of another reader has grown
     */
    record Position(
            long offset,
            Optional<Integer> epoch,
            long lag,
            long keptUpNanos,
            long othersQuietNanos,
            int topicPartitions)
            implements Fetched {}

    /**
     * Kafka no longer holds the offset that was next, so reading goes on from the nearest, or from where its log
     * diverges from what was read.
     */
    record Gap(long wanted, long resumedAt, Optional<Integer> epoch) implements Fetched {}
}
