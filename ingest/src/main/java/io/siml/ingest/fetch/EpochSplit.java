package io.siml.ingest.fetch;

import java.util.Optional;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;

/** A split that knows which leader wrote the record before its starting offset. */
public class EpochSplit extends KafkaPartitionSplit {
    private final Optional<Integer> epoch;

    protected EpochSplit(TopicPartition partition, long offset, Optional<Integer> epoch) {
        super(partition, offset);
        this.epoch = epoch;
    }

    /** The enumerator hands out plain splits. */
    public static Optional<Integer> epochOf(KafkaPartitionSplit split) {
        return split instanceof EpochSplit known ? known.epoch : Optional.empty();
    }
}
