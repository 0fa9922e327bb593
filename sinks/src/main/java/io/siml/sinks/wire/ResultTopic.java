package io.siml.sinks.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.InvalidProtocolBufferException;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Stokes;
import io.siml.core.imaging.WindowResult;
import io.siml.sinks.ResultSink;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes each result to a topic.
 *
 * @param recordLimit the largest record that the topic takes; an array whose results outgrow it goes without maps
 * @param sinkFor makes the Kafka sink, with its guarantee, for a format of records
 */
public record ResultTopic(
        String topic,
        Map<String, ArraySetup> arrays,
        int recordLimit,
        Function<KafkaRecordSerializationSchema<WindowResult>, Sink<WindowResult>> sinkFor)
        implements ResultSink {
    private static final int BYTES_PER_PEAK = 350;
    private static final int BYTES_PER_SENSOR = 90;
    private static final int BYTES_FOR_THE_REST = 10_000;

    /** An upper bound on the size of a record, to compare with the topic's limit before the job starts. */
    public static long recordBytes(ArraySetup setup) {
        ImagingSettings settings = setup.imaging();
        long maps = settings.coherenceReference().isPresent() ? 2 : 1;
        maps += settings.stokes().stream()
                .filter(parameter -> parameter != Stokes.I)
                .count();
        return maps * Float.BYTES * settings.grid().rows() * settings.grid().columns() + bytesWithoutMaps(setup);
    }

    /** Windows of another length are others, though their keys may be the same. */
    public static String identity(byte[] key, byte[] value) {
        try {
            return new String(key, UTF_8) + "/"
                    + ResultProto.Result.parseFrom(value).getEndNs();
        } catch (InvalidProtocolBufferException e) {
            return "";
        }
    }

    public static long bytesWithoutMaps(ArraySetup setup) {
        ImagingSettings settings = setup.imaging();
        return (long) BYTES_PER_PEAK
                        * (2 * settings.peaks() + settings.watches().size())
                + (settings.needsPolarisations()
                        ? BYTES_FOR_THE_REST
                                + 40L * (setup.array().layout().size() + settings.peaks())
                                + BYTES_PER_PEAK * (long) settings.catalogue().size()
                        : 0)
                + (long) BYTES_PER_SENSOR * setup.array().layout().size()
                + setup.array().layout().sensors().stream()
                        .mapToLong(sensor -> sensor.name().getBytes(UTF_8).length)
                        .sum()
                + BYTES_FOR_THE_REST;
    }

    @Override
    public void attachTo(DataStream<WindowResult> results) {
        results.sinkTo(sinkFor.apply(new Records(topic, Map.copyOf(arrays), recordLimit)))
                .name("Kafka " + topic)
                .uid("result-topic");
    }

    /** Records carry the wall clock. With the window's time, a broker would soon delete an old recording's results. */
    private record Records(String topic, Map<String, ArraySetup> arrays, int recordLimit)
            implements KafkaRecordSerializationSchema<WindowResult> {
        @Override
        public ProducerRecord<byte[], byte[]> serialize(WindowResult result, KafkaSinkContext context, Long eventTime) {
            ArraySetup setup = requireNonNull(arrays.get(result.channel().array()));
            ResultProto.Result whole =
                    ResultCodec.withMaps(result, setup.array().layout());
            return new ProducerRecord<>(
                    topic,
                    ResultCodec.key(result),
                    fitted(whole, recordBytes(setup)).toByteArray());
        }

        /** The significance goes first, so that it never costs a map. */
        private ResultProto.Result fitted(ResultProto.Result whole, long bytesWithMaps) {
            if (bytesWithMaps > recordLimit) {
                return ResultCodec.withoutMaps(whole).build();
            }
            return bytesWithMaps + whole.getSignificance().getSerializedSize() <= recordLimit
                    ? whole
                    : whole.toBuilder().clearSignificance().build();
        }
    }
}
