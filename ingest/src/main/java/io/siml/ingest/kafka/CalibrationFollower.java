package io.siml.ingest.kafka;

import io.siml.core.InputException;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.ingest.wire.CalibrationCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the calibration topic's end, and reads what is new. An outage is waited out, and a refusal is an error. */
final class CalibrationFollower implements CalibrationUpdates.Subscription {
    private static final Logger LOG = LoggerFactory.getLogger(CalibrationFollower.class);
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final KafkaAccess access;
    private final String topic;
    private final Topics topics;
    private final Queue<CalibrationUpdates.News> news = new ConcurrentLinkedQueue<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile @Nullable InputException refusal;
    private CalibrationUpdates.Position position;
    private boolean toldOfDeletion;

    CalibrationFollower(CalibrationTopic source, CalibrationUpdates.Position from) {
        this.access = source.access();
        this.topic = source.topic();
        this.topics = new Topics(access);
        this.position = from;
    }

    static void check(CalibrationTopic source) {
        try (CalibrationFollower follower = new CalibrationFollower(source, CalibrationUpdates.Position.START)) {
            follower.look(false);
        }
    }

    CalibrationFollower start() {
        try {
            look(true);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        Thread thread = new Thread(this::follow, "calibrations");
        thread.setDaemon(true);
        thread.start();
        return this;
    }

    private void follow() {
        try {
            while (!closed.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS)) {
                try {
                    look(true);
                } catch (InputException | KafkaException e) {
                    LOG.debug("Calibrations cannot be read just now", e);
                    if (e instanceof InputException refused && !Topics.isCausedBy(e, RetriableException.class)) {
                        refusal = refused;
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void look(boolean mindingLosses) {
        try {
            String log = topics.id(topic);
            if (log.isEmpty()) {
                if (position.offset() > 0 && !toldOfDeletion) {
                    LOG.warn("Topic {} has been deleted. The job keeps the calibrations that it has read.", topic);
                }
                toldOfDeletion = position.offset() > 0;
                return;
            }
            long from = position.log().startsWith(log) ? position.offset() : 0;
            long end = topics.committedEnds(topic).getOrDefault(0, 0L);
            if (end < from) {
                LOG.warn("Topic {} has lost its last {} records. The job keeps those calibrations.", topic, from - end);
                // Under a new name, since offsets of the same log only rise.
                position = new CalibrationUpdates.Position(log + "/" + UUID.randomUUID(), end);
                news.add(new CalibrationUpdates.News(List.of(), position));
                return;
            }
            if (end > from) {
                long start = topics.starts(topic).getOrDefault(0, 0L);
                List<byte[]> records = read(Math.max(from, start), end);
                if (start > from && mindingLosses) {
                    noteLoss(start - from, records.isEmpty());
                }
                position = new CalibrationUpdates.Position(position.log().startsWith(log) ? position.log() : log, end);
                news.add(new CalibrationUpdates.News(records, position));
            }
        } catch (InputException | KafkaException e) {
            if (Topics.isCausedBy(e, AuthorizationException.class)) {
                throw new InputException(
                        "this user may not read topic " + topic
                                + ", so the job cannot know its calibration. Grant Read on it, or give"
                                + " --calibration-topic none.",
                        e);
            }
            throw e;
        }
    }

    private void noteLoss(long count, boolean all) {
        String loss = "topic " + topic + " has deleted " + count + " calibrations that this job never read";
        if (all) {
            throw new InputException(
                    loss + ". Set its retention.ms to -1, and send the present one again with siml calibrate.");
        }
        LOG.warn("The {}. Data from before the next one goes without them, as each result's calibration says.", loss);
    }

    private List<byte[]> read(long from, long end) {
        List<byte[]> records = new ArrayList<>();
        TopicPartition partition = new TopicPartition(topic, 0);
        try (KafkaConsumer<byte[], byte[]> consumer = access.lookingConsumer()) {
            consumer.assign(List.of(partition));
            consumer.seek(partition, from);
            for (long started = System.nanoTime(); consumer.position(partition) < end; ) {
                if (System.nanoTime() - started > PATIENCE.toNanos()) {
                    throw new org.apache.kafka.common.errors.TimeoutException("topic " + topic + " gives no records");
                }
                consumer.poll(PAUSE).forEach(record -> {
                    if (record.offset() < end && isCalibration(record)) {
                        records.add(record.value());
                    }
                });
            }
        }
        return records;
    }

    private boolean isCalibration(ConsumerRecord<byte[], byte[]> record) {
        try {
            CalibrationCodec.decode(Objects.requireNonNullElse(record.value(), new byte[0]));
            return true;
        } catch (InputException e) {
            LOG.warn("Offset {} of {} is passed over: {}", record.offset(), topic, e.getMessage());
            return false;
        }
    }

    @Override
    public Optional<CalibrationUpdates.News> poll() {
        InputException refused = refusal;
        if (refused != null) {
            throw refused;
        }
        return Optional.ofNullable(news.poll());
    }

    @Override
    public void close() {
        closed.countDown();
        topics.close();
    }
}
