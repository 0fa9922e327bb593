package io.siml.ingest.fetch;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitReader;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Polls Kafka on the source's fetcher thread. The connector's own reader cannot say that a partition is read to its
 * end, and that is the only thing that tells silence from an outage.
 */
public final class PartitionFetcher implements SplitReader<Fetched, KafkaPartitionSplit> {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionFetcher.class);
    /** Short enough that nothing needs to wake the fetcher. */
    private static final Duration POLL = Duration.ofMillis(100);

    private static final Duration POLL_WHILE_HOLDING_BACK = Duration.ofMillis(10);

    /** What the reader's thread asks of the fetcher's. */
    public static final class Orders {
        private final AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit =
                new AtomicReference<>(Map.of());
        private final Set<TopicPartition> heldBack = ConcurrentHashMap.newKeySet();

        public void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
            toCommit.set(offsets);
        }

        public void holdBack(TopicPartition partition, boolean hold) {
            if (hold) {
                heldBack.add(partition);
            } else {
                heldBack.remove(partition);
            }
        }
    }

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final String topic;
    private final QuietWatch watch;
    private final FinishLine finishLine;
    private final Orders orders;
    private final Set<TopicPartition> truncated = new HashSet<>();
    private final Set<TopicPartition> finished = new HashSet<>();

    /** The offsets that were next when Kafka turned out not to have them. */
    private final Map<TopicPartition, Long> lost = new HashMap<>();

    /** Where each partition's last poll or divergence left it, with the leader's epoch. */
    private final Map<TopicPartition, OffsetAndMetadata> reached = new HashMap<>();

    /** No window closes before the first position. Records wait for it, or chance would decide which are late. */
    private boolean toldAPosition;

    public PartitionFetcher(InputTopic input, FinishLine finishLine, Orders orders) {
        this.consumer = new KafkaConsumer<>(
                input.consumerProperties(), new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.watch = new QuietWatch(input.access(), input.topic());
        this.topic = input.topic();
        this.finishLine = finishLine;
        this.orders = orders;
    }

    @Override
    public RecordsWithSplitIds<Fetched> fetch() {
        commit();
        RecordsBySplits.Builder<Fetched> batch = new RecordsBySplits.Builder<>();
        reportGaps(batch);
        ConsumerRecords<byte[], byte[]> records = poll();
        reached.putAll(records.nextOffsets());
        for (TopicPartition partition : records.partitions()) {
            String split = KafkaPartitionSplit.toSplitId(partition);
            records.records(partition).forEach(record -> batch.add(split, new Fetched.Data(record)));
        }
        Map<Integer, QuietWatch.End> ends = watch.poll();
        long othersQuietNanos = ends.entrySet().stream()
                .filter(end -> !consumer.assignment().contains(new TopicPartition(topic, end.getKey())))
                .mapToLong(end -> end.getValue().quietNanos())
                .min()
                .orElse(Long.MAX_VALUE);
        for (TopicPartition partition : consumer.assignment()) {
            QuietWatch.End end = ends.get(partition.partition());
            long position = end == null || lost.containsKey(partition) ? -1 : position(partition);
            if (end != null && position >= 0) {
                long keptUpNanos = position >= end.before() ? end.sinceNanos() : 0;
                batch.add(
                        KafkaPartitionSplit.toSplitId(partition),
                        new Fetched.Position(
                                position,
                                epochBefore(partition, position),
                                Math.max(0, end.offset() - position),
                                keptUpNanos,
                                othersQuietNanos,
                                ends.size()));
                toldAPosition = true;
                if (position >= finishLine.endOffset(partition.partition())) {
                    finished.add(partition);
                }
            }
        }
        return batch.build();
    }

    private ConsumerRecords<byte[], byte[]> poll() {
        Map<Boolean, List<TopicPartition>> byRest = consumer.assignment().stream()
                .collect(Collectors.partitioningBy(each -> !toldAPosition
                        || finished.contains(each)
                        || orders.heldBack.contains(each)
                        || lost.containsKey(each)));
        consumer.pause(byRest.get(true));
        consumer.resume(byRest.get(false));
        try {
            return consumer.poll(orders.heldBack.isEmpty() ? POLL : POLL_WHILE_HOLDING_BACK);
        } catch (OffsetOutOfRangeException e) {
            noteLoss(e);
            return ConsumerRecords.empty();
        }
    }

    private void noteLoss(OffsetOutOfRangeException loss) {
        loss.offsetOutOfRangePartitions().forEach(lost::putIfAbsent);
        consumer.seekToBeginning(loss.partitions());
        if (loss instanceof LogTruncationException truncation) {
            truncation.divergentOffsets().forEach((partition, divergence) -> {
                consumer.seek(partition, divergence);
                reached.put(partition, divergence);
                truncated.add(partition);
            });
        }
    }

    private Optional<Integer> epochBefore(TopicPartition partition, long offset) {
        return Optional.ofNullable(reached.get(partition))
                .filter(known -> known.offset() == offset)
                .flatMap(OffsetAndMetadata::leaderEpoch);
    }

    private void reportGaps(RecordsBySplits.Builder<Fetched> batch) {
        Map.copyOf(lost).forEach((partition, wanted) -> {
            long next = position(partition);
            if (next >= 0 && next < wanted && truncated.add(partition)) {
                // The broker has lost its tail, and cannot say from where on. All that it holds has been read.
                consumer.seekToEnd(List.of(partition));
            } else if (next >= 0) {
                truncated.remove(partition);
                finished.remove(partition);
                lost.remove(partition);
                batch.add(
                        KafkaPartitionSplit.toSplitId(partition),
                        new Fetched.Gap(wanted, next, epochBefore(partition, next)));
            }
        });
    }

    /** Negative while the consumer is still looking it up. */
    private long position(TopicPartition partition) {
        try {
            return consumer.position(partition, Duration.ZERO);
        } catch (TimeoutException e) {
            return -1;
        } catch (OffsetOutOfRangeException e) {
            noteLoss(e);
            return -1;
        }
    }

    /** So that lag shows in Kafka's tools, and a later job knows of this one. A restore goes by the checkpoint. */
    private void commit() {
        Map<TopicPartition, OffsetAndMetadata> offsets = requireNonNull(orders.toCommit.getAndSet(Map.of()));
        if (!offsets.isEmpty()) {
            consumer.commitAsync(offsets, (ignored, error) -> {
                if (error != null) {
                    LOG.debug("Offsets were not committed", error);
                }
            });
        }
    }

    @Override
    public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> added) {
        Set<TopicPartition> all = new HashSet<>(consumer.assignment());
        added.splits().forEach(split -> all.add(split.getTopicPartition()));
        consumer.assign(all);
        for (KafkaPartitionSplit split : added.splits()) {
            if (split.getStartingOffset() < 0) {
                consumer.seekToBeginning(List.of(split.getTopicPartition()));
            } else {
                consumer.seek(
                        split.getTopicPartition(),
                        new OffsetAndMetadata(split.getStartingOffset(), EpochSplit.epochOf(split), ""));
            }
        }
    }

    @Override
    public void wakeUp() {}

    @Override
    public void close() {
        try (watch) {
            commit();
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
        }
    }
}
