package io.siml.deploy.job;

import io.siml.core.InputException;
import io.siml.ingest.kafka.KafkaAccess;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.slf4j.LoggerFactory;

/** Flink's settings for the job, wherever it runs. */
final class JobConfiguration {
    private JobConfiguration() {}

    /** A cluster's own configuration wins over these. */
    static Configuration defaults() {
        return new Configuration()
                .set(PipelineOptions.NAME, "SiML Stream")
                .set(PipelineOptions.GENERIC_TYPES, false)
                .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
                .set(PipelineOptions.OBJECT_REUSE, true)
                // A map crosses two shuffles on its way to the page.
                .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(25))
                // Kafka's readers see results when a checkpoint commits them.
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(2))
                // A checkpoint must never complete after Kafka has given up on its transaction.
                .set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofMinutes(4))
                .set(
                        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
                .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
                .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF, Duration.ofSeconds(30));
    }

    /**
     * Refuses what would lose or double results. A transaction stays open from one checkpoint to the end of the next,
     * so the returned settings make a checkpoint fail before Kafka gives up on it.
     */
    static Configuration guarantees(ReadableConfig flink, KafkaAccess kafka) {
        Duration transaction = Duration.ofMillis(kafka.producerSetting(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG));
        Duration interval =
                flink.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL).orElse(Duration.ZERO);
        if (interval.isZero()
                || flink.get(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE) != CheckpointingMode.EXACTLY_ONCE) {
            throw new InputException(
                    "the job needs checkpoints in the mode EXACTLY_ONCE, since they commit its results. Check"
                            + " execution.checkpointing.interval and execution.checkpointing.mode.");
        }
        Duration pause =
                Collections.max(List.of(interval, flink.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS)));
        Duration left = transaction.multipliedBy(9).dividedBy(10).minus(pause);
        if (left.compareTo(transaction.dividedBy(10)) < 0) {
            throw new InputException(
                    "checkpoints are " + pause.toSeconds() + " s apart, but Kafka aborts a transaction after "
                            + transaction.toSeconds()
                            + " s, so results would be lost. Keep execution.checkpointing.interval and"
                            + " min-pause below 80% of transaction.timeout.ms.");
        }
        if (flink.get(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER) > 0) {
            LoggerFactory.getLogger(JobConfiguration.class)
                    .warn("tolerable-failed-checkpoints is overruled, since Kafka would abort the results"
                            + " that wait for a checkpoint.");
        }
        return new Configuration()
                .set(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER, 0)
                // A barrier must not overtake a window's results, and those are dealt out by our own partitioner.
                .set(CheckpointingOptions.ENABLE_UNALIGNED, false)
                .set(
                        CheckpointingOptions.CHECKPOINTING_TIMEOUT,
                        Collections.min(List.of(left, flink.get(CheckpointingOptions.CHECKPOINTING_TIMEOUT))));
    }
}
