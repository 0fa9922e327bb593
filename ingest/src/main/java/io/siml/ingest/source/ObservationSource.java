package io.siml.ingest.source;

import io.siml.core.InputException;
import io.siml.core.monitor.SetBack;
import io.siml.core.observation.Observation;
import io.siml.ingest.admission.IntakeRules;
import io.siml.ingest.deadletter.DeadLetter;
import io.siml.ingest.fetch.FinishLine;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.Topics;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.types.Either;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** The input topic as a stream. The connector finds and assigns the partitions, and our reader reads them. */
public final class ObservationSource
        implements Source<Either<Observation, DeadLetter>, KafkaPartitionSplit, KafkaSourceEnumState> {
    private static final long serialVersionUID = 1L;
    private static final OutputTag<DeadLetter> DEAD_LETTERS = new OutputTag<>("dead-letters", DeadLetter.TYPE);

    /** The records that can be used, and those that cannot. */
    public record Intake(DataStream<Observation> observations, DataStream<DeadLetter> deadLetters) {
        /** News of clocks that have gone back. */
        public DataStream<SetBack> setBacks(TypeInformation<SetBack> type) {
            return deadLetters
                    .<SetBack>flatMap(
                            (letter, out) ->
                                    Optional.ofNullable(letter.setBack()).ifPresent(out::collect),
                            type)
                    .name("clocks set back")
                    .uid("set-backs")
                    .setParallelism(deadLetters.getParallelism());
        }
    }

    /** Is asked when the job has no state, which with high availability only the running job can tell. */
    public interface FreshStart extends Serializable {
        /** Throws an {@link InputException} to refuse it. */
        void check();
    }

    private final FreshStart freshStart;
    private final InputTopic input;
    private final IntakeRules rules;
    private final FinishLine finishLine;
    private final KafkaSource<byte[]> connector;

    public ObservationSource(InputTopic input, IntakeRules rules, FinishLine finishLine, FreshStart freshStart) {
        this.freshStart = freshStart;
        this.input = input;
        this.rules = rules;
        this.finishLine = finishLine;
        this.connector = KafkaSource.<byte[]>builder()
                .setProperty(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(), "2000")
                .setProperties(input.consumerProperties())
                .setTopics(input.topic())
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setDeserializer(KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class))
                .build();
    }

    public Intake attachTo(StreamExecutionEnvironment env, TypeInformation<Observation> type, int readers) {
        SingleOutputStreamOperator<Observation> observations = env.fromSource(
                        this,
                        WatermarkStrategy.noWatermarks(),
                        "Kafka " + input.topic(),
                        Types.EITHER(type, DeadLetter.TYPE))
                .uid("kafka-source")
                .setParallelism(readers)
                .process(new Sort(), type)
                .name("sort out dead letters")
                .uid("sort-dead-letters")
                .setParallelism(readers);
        return new Intake(observations, observations.getSideOutput(DEAD_LETTERS));
    }

    @Override
    public Boundedness getBoundedness() {
        return Boundedness.CONTINUOUS_UNBOUNDED;
    }

    @Override
    public SourceReader<Either<Observation, DeadLetter>, KafkaPartitionSplit> createReader(
            SourceReaderContext context) {
        return PartitionReader.create(input, rules, finishLine, context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context) {
        try {
            freshStart.check();
        } catch (InputException e) {
            throw Topics.isCausedBy(e, RetriableException.class) ? e : new SuppressRestartsException(e);
        }
        return new SharedClock(connector.createEnumerator(context), context);
    }

    @Override
    public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state) throws IOException {
        return new SharedClock(connector.restoreEnumerator(context, state), context);
    }

    @Override
    public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
        return new HistorySplit.Serializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
        return connector.getEnumeratorCheckpointSerializer();
    }

    /** A source has no side outputs of its own. */
    private static final class Sort extends ProcessFunction<Either<Observation, DeadLetter>, Observation> {
        private static final long serialVersionUID = 1L;

        @Override
        public void processElement(
                Either<Observation, DeadLetter> element, Context context, Collector<Observation> out) {
            if (element.isLeft()) {
                out.collect(element.left());
            } else {
                context.output(DEAD_LETTERS, element.right());
            }
        }
    }
}
