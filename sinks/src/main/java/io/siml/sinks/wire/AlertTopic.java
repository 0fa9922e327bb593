package io.siml.sinks.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import io.siml.core.monitor.Alert;
import io.siml.core.observation.Channel;
import io.siml.sinks.AlertSink;
import java.util.function.Function;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.LoggerFactory;

/**
 * Writes each alert to a topic, keyed by its id, and to the log.
 *
 * @param sinkFor makes the Kafka sink, with its guarantee, for a format of records
 */
public record AlertTopic(String topic, Function<KafkaRecordSerializationSchema<Alert>, Sink<Alert>> sinkFor)
        implements AlertSink {
    @Override
    public void attachToAlerts(DataStream<Alert> alerts) {
        alerts.sinkTo(sinkFor.apply(new Records(topic)))
                .name("Kafka " + topic)
                .uid("alert-topic")
                .setParallelism(1);
    }

    /** An alert has one record for its start and one for its end. */
    public static String identity(byte[] key, byte[] value) {
        try {
            return new String(key, UTF_8) + "/"
                    + ResultProto.Alert.parseFrom(value).hasClearedNs();
        } catch (InvalidProtocolBufferException e) {
            return "";
        }
    }

    /** One line for people. */
    public static String sentence(Alert alert) {
        String frequency = alert.frequencyHz().isPresent()
                ? " at " + Channel.label(alert.frequencyHz().getAsDouble())
                : "";
        String what = alert.clearing().map(Alert.Clearing::message).orElse(alert.message());
        return ((alert.clearing().isPresent() ? "Cleared for " : "Alert for ") + alert.array() + frequency + ": "
                        + what)
                .replaceAll("\\p{Cc}", " ");
    }

    /** Records carry the wall clock, as results do. */
    private record Records(String topic) implements KafkaRecordSerializationSchema<Alert> {
        @Override
        public ProducerRecord<byte[], byte[]> serialize(Alert alert, KafkaSinkContext context, Long eventTime) {
            LoggerFactory.getLogger(AlertTopic.class).info("{}", sentence(alert));
            return new ProducerRecord<>(
                    topic, alert.id().getBytes(UTF_8), ResultCodec.encode(alert).toByteArray());
        }
    }
}
