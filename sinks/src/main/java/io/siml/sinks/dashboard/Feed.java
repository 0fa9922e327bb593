package io.siml.sinks.dashboard;

import com.google.protobuf.InvalidProtocolBufferException;
import io.siml.core.InputException;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.HistoryWriter;
import io.siml.sinks.wire.ResultProto;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the results and alerts topics. It reads uncommitted, so that it need not wait for a checkpoint. */
final class Feed implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Feed.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration LOOK_INTERVAL = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final DashboardSettings.Job settings;
    private final Live live;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final HistoryWriter mirror;
    private final Thread thread = new Thread(this::follow, "dashboard feed");
    private volatile boolean closed;
    private volatile boolean answering = true;
    private boolean firstLook = true;

    Feed(DashboardSettings.Job settings, Database database, Live live) {
        this.settings = settings;
        this.live = live;
        this.mirror = new HistoryWriter(database);
        Properties properties = new Properties();
        properties.putAll(settings.kafka());
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        properties.putAll(Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted",
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false",
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest",
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100",
                ConsumerConfig.METADATA_MAX_AGE_CONFIG, "5000"));
        this.consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    boolean kafkaAnswers() {
        return answering;
    }

    private void follow() {
        long lookedAt = System.nanoTime() - LOOK_INTERVAL.toNanos();
        while (!closed) {
            try {
                if (System.nanoTime() - lookedAt >= LOOK_INTERVAL.toNanos()) {
                    lookedAt = System.nanoTime();
                    look();
                }
                if (consumer.assignment().isEmpty()) {
                    LockSupport.parkNanos(POLL.toNanos());
                } else {
                    take(consumer.poll(POLL));
                }
            } catch (WakeupException e) {
                LOG.trace("The feed is closing", e);
            } catch (KafkaException e) {
                if (answering) {
                    LOG.warn("The dashboard cannot read {}: {}", settings.resultsTopic(), e.getMessage());
                }
                answering = false;
                LockSupport.parkNanos(POLL.toNanos());
            }
        }
    }

    /** Finds new topics and partitions, and so learns whether Kafka answers. What is there at first is history. */
    private void look() {
        List<TopicPartition> partitions = Stream.of(settings.resultsTopic(), settings.alertsTopic())
                .flatMap(topic -> consumer.partitionsFor(topic, PATIENCE).stream())
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
        if (!consumer.assignment().equals(Set.copyOf(partitions))) {
            consumer.assign(partitions);
        }
        if (firstLook && !settings.mirrored()) {
            ends.forEach(consumer::seek);
        }
        firstLook = false;
        answering = true;
    }

    private void take(ConsumerRecords<byte[], byte[]> records) {
        List<ResultProto.Result> results = new ArrayList<>();
        List<ResultProto.Alert> alerts = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
            try {
                if (record.topic().equals(settings.alertsTopic())) {
                    ResultProto.Alert alert = ResultProto.Alert.parseFrom(value);
                    live.add(alert);
                    alerts.add(alert);
                } else if (record.headers().lastHeader("siml-probe") == null) {
                    ResultProto.Result result = ResultProto.Result.parseFrom(value);
                    live.add(result, record.timestamp());
                    results.add(result);
                }
            } catch (InvalidProtocolBufferException | InputException e) {
                LOG.warn(
                        "The dashboard passes over offset {} of {}, which the job did not write.",
                        record.offset(),
                        record.topic());
            }
        }
        if (settings.mirrored() && !records.isEmpty()) {
            try {
                mirror.writeResults(results);
                mirror.writeAlerts(alerts);
            } catch (SQLException e) {
                LOG.warn("The dashboard cannot keep its history, and will try again: {}", e.getMessage());
                records.partitions()
                        .forEach(partition -> consumer.seek(
                                partition, records.records(partition).get(0).offset()));
                LockSupport.parkNanos(PATIENCE.toNanos());
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        consumer.wakeup();
        try (mirror) {
            thread.join();
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (SQLException e) {
            LOG.debug("The history did not close", e);
        }
    }
}
