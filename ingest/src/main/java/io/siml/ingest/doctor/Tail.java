package io.siml.ingest.doctor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** Watches how a topic grows, and reads a few of its records. One that may not be read looks empty. */
final class Tail {
    private static final Duration PATIENCE = Duration.ofSeconds(4);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final String topic;
    private Map<TopicPartition, Long> ends = Map.of();
    private Optional<TopicPartition> busiest = Optional.empty();
    private boolean looked;
    private boolean allowed = true;
    private long grewAt = System.nanoTime();
    private boolean grew;

    Tail(KafkaConsumer<byte[], byte[]> consumer, String topic) {
        this.consumer = consumer;
        this.topic = topic;
    }

    /** Returns whether it holds records that the last look did not see. */
    boolean look() {
        try {
            Map<TopicPartition, Long> before = ends;
            ends = allowed
                    ? consumer.endOffsets(
                            consumer.partitionsFor(topic, PATIENCE).stream()
                                    .map(info -> new TopicPartition(topic, info.partition()))
                                    .toList(),
                            PATIENCE)
                    : ends;
            Optional<TopicPartition> grown = ends.keySet().stream()
                    .filter(each -> endOf(each) > before.getOrDefault(each, 0L))
                    .findFirst();
            busiest = grown.or(() -> busiest);
            if (grown.isPresent() && looked) {
                grewAt = System.nanoTime();
                grew = true;
            }
            looked = true;
            return grown.isPresent();
        } catch (AuthorizationException e) {
            allowed = false;
            return false;
        }
    }

    private long endOf(TopicPartition partition) {
        return ends.getOrDefault(partition, 0L);
    }

    boolean isKnown() {
        return allowed;
    }

    boolean exists() {
        return !ends.isEmpty();
    }

    boolean isEmpty() {
        return busiest.isEmpty();
    }

    /** Since it last grew, or else since watching began. */
    Duration idle() {
        return Duration.ofNanos(System.nanoTime() - grewAt);
    }

    boolean grewWithin(Duration time) {
        return grew && idle().compareTo(time) < 0;
    }

    /** Of the partition that grew last, among so many offsets. Transactions take up some. */
    List<ConsumerRecord<byte[], byte[]>> newest(int offsets) {
        return busiest.map(partition -> read(partition, Math.max(0, endOf(partition) - offsets), endOf(partition)))
                .orElse(List.of());
    }

    /** Of that partition, unless Kafka has deleted it. */
    Optional<ConsumerRecord<byte[], byte[]>> veryFirst() {
        return busiest.flatMap(partition -> read(partition, 0, 1).stream().findFirst())
                .filter(record -> record.offset() == 0);
    }

    private List<ConsumerRecord<byte[], byte[]>> read(TopicPartition partition, long from, long to) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            consumer.assign(List.of(partition));
            consumer.seek(partition, from);
            while (consumer.position(partition, PATIENCE) < to && System.nanoTime() - deadline < 0) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
        } catch (AuthorizationException e) {
            return List.of();
        } finally {
            consumer.unsubscribe();
        }
        return records;
    }
}
