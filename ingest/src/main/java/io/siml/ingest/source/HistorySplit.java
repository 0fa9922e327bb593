package io.siml.ingest.source;

import io.siml.core.window.Windows;
import io.siml.ingest.admission.PartitionHistory;
import io.siml.ingest.fetch.EpochSplit;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Optional;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;

/** A split that takes its partition's history along, to whichever reader gets it after a restore. */
final class HistorySplit extends EpochSplit {
    private final byte[] history;

    private HistorySplit(TopicPartition partition, long offset, Optional<Integer> epoch, byte[] history) {
        super(partition, offset, epoch);
        this.history = history;
    }

    static HistorySplit of(PartitionState state, Windows windows) {
        return new HistorySplit(
                state.partition,
                state.resumeOffset(),
                state.epochs.before(state.resumeOffset()),
                state.clock.historyToResumeWith(windows).toBytes());
    }

    static PartitionState stateOf(KafkaPartitionSplit split) {
        PartitionState state = new PartitionState(
                split.getTopicPartition(), split.getStartingOffset(), PartitionHistory.fromBytes(historyOf(split)));
        state.epochs.note(split.getStartingOffset(), epochOf(split));
        return state;
    }

    /** The enumerator hands out plain splits, which have no history yet. */
    private static byte[] historyOf(KafkaPartitionSplit split) {
        return split instanceof HistorySplit restored ? restored.history : new PartitionHistory().toBytes();
    }

    /** The format of a partition in a checkpoint. */
    static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
        private static final int VERSION = 2;

        @Override
        public int getVersion() {
            return VERSION;
        }

        @Override
        public byte[] serialize(KafkaPartitionSplit split) throws IOException {
            DataOutputSerializer out = new DataOutputSerializer(256);
            out.writeUTF(split.getTopic());
            out.writeInt(split.getPartition());
            out.writeLong(split.getStartingOffset());
            out.writeInt(epochOf(split).orElse(-1));
            out.write(historyOf(split));
            return out.getCopyOfBuffer();
        }

        @Override
        public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
            if (version > VERSION) {
                throw new IOException("A partition's state has format " + version + ", which needs a newer release");
            }
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
            return new HistorySplit(
                    new TopicPartition(in.readUTF(), in.readInt()),
                    in.readLong(),
                    Optional.of(version == 1 ? -1 : in.readInt()).filter(epoch -> epoch >= 0),
                    in.readAllBytes());
        }
    }
}
