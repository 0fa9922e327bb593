package io.siml.ingest.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The records that an output topic held before a job without state began, so that it does not write them again.
 *
 * @param hashes of their identities, in order
 */
public record Written(Identity identity, long[] hashes) implements Serializable {
    public static final Written NOTHING = new Written((key, value, headers) -> "", new long[0]);

    private static final int MAX_RECORDS = 2_000_000;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** What makes two records the same one. Bytes that are absent come as none. */
    public interface Identity extends Serializable {
        String of(byte[] key, byte[] value, Headers headers);
    }

    /** Empty if this user may not read the topic, or if it is too long. */
    public static Optional<Written> in(KafkaAccess access, String topic, Identity identity) {
        LongStream.Builder hashes = LongStream.builder();
        AtomicInteger count = new AtomicInteger();
        boolean whole = readWhile(access, topic, record -> {
            hashes.add(hash(identity, record.key(), record.value(), record.headers()));
            return count.incrementAndGet() < MAX_RECORDS;
        });
        return whole ? Optional.of(new Written(identity, hashes.build().sorted().toArray())) : Optional.empty();
    }

    /** Whether one of the first records that this user may read has such a key. */
    public static boolean hasKey(KafkaAccess access, String topic, Predicate<String> wanted) {
        AtomicBoolean found = new AtomicBoolean();
        AtomicInteger count = new AtomicInteger();
        readWhile(access, topic, record -> {
            found.set(record.key() != null && wanted.test(new String(record.key(), UTF_8)));
            return !found.get() && count.incrementAndGet() < 1000;
        });
        return found.get();
    }

    /** Returns whether it came to the end of what is committed. */
    private static boolean readWhile(KafkaAccess access, String topic, Predicate<ConsumerRecord<byte[], byte[]>> more) {
        try (KafkaConsumer<byte[], byte[]> consumer = access.lookingConsumer()) {
            consumer.assign(consumer.partitionsFor(topic).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            for (long heard = System.nanoTime();
                    ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue()); ) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    heard = System.nanoTime();
                    if (!more.test(record)) {
                        return false;
                    }
                }
                if (System.nanoTime() - heard > PATIENCE.toNanos()) {
                    return false;
                }
            }
            return true;
        } catch (AuthorizationException e) {
            return false;
        }
    }

    boolean holds(ProducerRecord<byte[], byte[]> record) {
        return hashes.length > 0
                && Arrays.binarySearch(hashes, hash(identity, record.key(), record.value(), record.headers())) >= 0;
    }

    private static long hash(Identity identity, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
        UUID digest = UUID.nameUUIDFromBytes(identity.of(
                        Objects.requireNonNullElse(key, new byte[0]),
                        Objects.requireNonNullElse(value, new byte[0]),
                        headers)
                .getBytes(UTF_8));
        return digest.getMostSignificantBits() ^ digest.getLeastSignificantBits();
    }
}
