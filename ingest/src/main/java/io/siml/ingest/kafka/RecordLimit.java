package io.siml.ingest.kafka;

import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Finds out how large a topic's records may be. */
public final class RecordLimit {
    /** What every Kafka takes unless it was told otherwise. */
    private static final int USUAL_BYTES = 1_000_000;

    private RecordLimit() {}

    /** As the topic says, or as usual if this user may not ask. The producer's own settings limit it too. */
    public static int of(Topics topics, KafkaAccess access, String topic) {
        return (int) Math.min(topics.recordLimit(topic).orElse(USUAL_BYTES), ofProducer(access));
    }

    /**
     * The same, but where the topic may not be asked, a record of the wanted size is tried in an aborted transaction.
     */
    public static int of(Topics topics, KafkaAccess access, String topic, long wanted, String transactionalId) {
        boolean inDoubt = wanted > USUAL_BYTES
                && wanted <= ofProducer(access)
                && topics.recordLimit(topic).isEmpty();
        return inDoubt && takes(access, topic, (int) wanted, transactionalId)
                ? (int) wanted
                : of(topics, access, topic);
    }

    private static long ofProducer(KafkaAccess access) {
        return Math.min(
                access.producerSetting(ProducerConfig.MAX_REQUEST_SIZE_CONFIG),
                access.producerSetting(ProducerConfig.BUFFER_MEMORY_CONFIG));
    }

    private static boolean takes(KafkaAccess access, String topic, int bytes, String transactionalId) {
        Properties properties = access.producerProperties();
        properties.setProperty(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
        // In a header, so that the value is an empty message. Random bytes do not compress.
        byte[] padding = new byte[bytes];
        new Random(0).nextBytes(padding);
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            try {
                producer.send(new ProducerRecord<byte[], byte[]>(
                                topic, null, null, new byte[0], List.of(new RecordHeader("siml-probe", padding))))
                        .get();
                return true;
            } finally {
                producer.abortTransaction();
            }
        } catch (ExecutionException | KafkaException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
