package io.siml.ingest.fetch;

import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.Topics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the broker again and again where the partitions end, and times how long each end has stood still. */
final class QuietWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(QuietWatch.class);
    private static final long INTERVAL_NANOS = Duration.ofMillis(200).toNanos();
    /** After an answer that is so much later than usual the broker may have been away, and producers need time too. */
    private static final long MAX_DELAY_NANOS = Duration.ofSeconds(2).toNanos();

    /** The shortest of so many gaps between answers is the usual one. */
    private static final int RECENT_GAPS = 3;

    /**
     * A partition's end.
     *
     * @param before the end at the previous answer
     * @param sinceNanos how long ago that was; 0 if there is none to go by
     * @param quietNanos for how long the end has stood still
     */
    record End(long offset, long before, long sinceNanos, long quietNanos) {}

    private final KafkaAccess access;
    private final Topics topics;
    private final String topic;
    private Map<Integer, End> ends = Map.of();
    private @Nullable CompletableFuture<Map<Integer, Long>> pending;
    private long answeredAt = System.nanoTime() - INTERVAL_NANOS;
    private final Deque<Long> gaps = new ArrayDeque<>();
    private boolean outage;

    QuietWatch(KafkaAccess access, String topic) {
        this.access = access;
        this.topics = new Topics(access);
        this.topic = topic;
    }

    /** The ends of all partitions if a new answer has come, and otherwise none. It does not block. */
    Map<Integer, End> poll() {
        long gap = System.nanoTime() - answeredAt;
        if (pending == null && gap >= INTERVAL_NANOS) {
            pending = topics.writtenEnds(topic);
        }
        if (pending == null || !pending.isDone()) {
            return Map.of();
        }
        Map<Integer, Long> answer = pending.exceptionally(failure -> Map.of()).join();
        pending = null;
        answeredAt += gap;
        noteOutage(answer.isEmpty());
        boolean delayed = isDelayed(gap, answer.isEmpty());
        Map<Integer, End> next = new HashMap<>();
        answer.forEach((partition, offset) -> {
            End before = ends.get(partition);
            next.put(
                    partition,
                    before == null || delayed
                            ? new End(offset, offset, 0, 0)
                            : new End(
                                    offset,
                                    before.offset(),
                                    gap,
                                    before.offset() == offset ? before.quietNanos() + gap : 0));
        });
        ends = next;
        return next;
    }

    private boolean isDelayed(long gap, boolean failed) {
        long usual = gaps.stream().min(Long::compare).orElse(0L);
        if (!failed) {
            gaps.add(gap);
        }
        if (gaps.size() > RECENT_GAPS) {
            gaps.remove();
        }
        return gap > 2 * usual + MAX_DELAY_NANOS;
    }

    private void noteOutage(boolean failed) {
        if (failed && !outage) {
            LOG.warn("Kafka at {} does not answer for topic {}. Windows stay open until it does.", access, topic);
        } else if (outage && !failed) {
            LOG.info("Kafka answers again.");
        }
        outage = failed;
    }

    @Override
    public void close() {
        topics.close();
    }
}
