package io.siml.ingest.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.InputException;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.ingest.wire.CalibrationCodec;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The topic that carries new calibrations. It need not exist, but it must be readable if it does.
 *
 * @param topic {@link #OFF} for a job that takes none
 */
public record CalibrationTopic(KafkaAccess access, String topic) implements CalibrationUpdates {
    public static final String OFF = "none";

    /** All go to one partition, since their order matters. */
    public void publish(Update update) throws InterruptedException {
        if (topic.equals(OFF)) {
            throw new InputException("a job with --calibration-topic none takes no new calibration.");
        }
        try (Topics topics = new Topics(access)) {
            topics.ensure(
                    topic, Map.of(TopicConfig.RETENTION_MS_CONFIG, "-1", TopicConfig.RETENTION_BYTES_CONFIG, "-1"));
        }
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                access.producerProperties(), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(
                            topic, 0, update.array().getBytes(UTF_8), CalibrationCodec.encode(update)))
                    .get();
        } catch (ExecutionException e) {
            throw new KafkaException("the calibration did not reach topic " + topic, e);
        }
    }

    /** Refuses a topic that this user may not read. Whether records are lost can be told only with the job's state. */
    public CalibrationUpdates checked() {
        if (topic.equals(OFF)) {
            return NONE;
        }
        CalibrationFollower.check(this);
        return this;
    }

    @Override
    public Subscription subscribe(Position from) {
        return new CalibrationFollower(this, from).start();
    }

    @Override
    public Optional<Update> decode(byte[] record) {
        return Optional.of(CalibrationCodec.decode(record));
    }
}
