package io.siml.ingest.deadletter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.observation.Observation;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.TransactionalSink;
import io.siml.ingest.kafka.Written;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Writes each dead letter once, as it came, with its reason in the headers.
 *
 * @param recordLimit the largest record that the topic takes
 */
public record DeadLetterTopic(
        KafkaAccess access, String topic, String transactionalIdPrefix, int recordLimit, Written written)
        implements KafkaRecordSerializationSchema<DeadLetter> {
    private static final int MAX_KEY_BYTES = 1024;
    private static final int ROOM_FOR_KEY_AND_HEADERS = 4096;

    /** {@code lateSums} is data that found its window closed only after the shuffle. */
    public void attachTo(DataStream<DeadLetter> records, DataStream<Observation> lateSums) {

        records.union(lateSums.map(DeadLetter::ofLateSum, DeadLetter.TYPE)
                        .name("late sums")
                        .uid("late-sums"))
                .map(new DeadLetterLog(topic), DeadLetter.TYPE)
                .name("count dead letters")
                .uid("count-dead-letters")
                .setParallelism(1)
                .sinkTo(new TransactionalSink<>(access, topic, transactionalIdPrefix, this, written))
                .name("Kafka " + topic)
                .uid("dead-letter-topic")
                .setParallelism(1);
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(DeadLetter letter, KafkaSinkContext context, Long eventTime) {
        return new ProducerRecord<>(
                topic,
                null,
                null,
                cut(letter.key(), MAX_KEY_BYTES),
                cut(letter.value(), maxValueBytes()),
                headers(letter));
    }

    /** A sum that came late has no origin, and is known by its reason. */
    public static String identity(byte[] key, Headers headers) {
        return new String(key, ISO_8859_1)
                + Stream.of("siml-kind", headers.lastHeader("siml-origin") == null ? "siml-reason" : "siml-origin")
                        .map(headers::lastHeader)
                        .filter(Objects::nonNull)
                        .map(header -> "/" + new String(header.value(), UTF_8))
                        .collect(Collectors.joining());
    }

    private int maxValueBytes() {
        return Math.max(0, recordLimit - ROOM_FOR_KEY_AND_HEADERS);
    }

    private static byte @Nullable [] cut(byte @Nullable [] bytes, int limit) {
        return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, limit));
    }

    private Headers headers(DeadLetter letter) {
        Headers headers = new RecordHeaders()
                .add("siml-kind", letter.kind().getBytes(UTF_8))
                .add("siml-reason", letter.reason().getBytes(UTF_8))
                .add("siml-snapshots", Long.toString(letter.snapshots()).getBytes(UTF_8));
        if (!letter.origin().isEmpty()) {
            headers.add("siml-origin", letter.origin().getBytes(UTF_8));
        }
        byte[] value = letter.value();
        if (value != null && value.length > maxValueBytes()) {
            headers.add("siml-cut-from", Integer.toString(value.length).getBytes(UTF_8));
        }
        return headers;
    }
}
