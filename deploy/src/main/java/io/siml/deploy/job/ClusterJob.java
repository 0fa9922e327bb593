package io.siml.deploy.job;

import io.siml.core.InputException;
import io.siml.ingest.fetch.FinishLine;
import io.siml.ingest.fetch.FixedFinishLine;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.Topics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Submits the job to the cluster whose client or JobManager runs this code. */
public final class ClusterJob {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterJob.class);

    private ClusterJob() {}

    /** Resumes from the newest checkpoint in the location, unless Flink was given a savepoint. */
    public static void submit(
            StreamExecutionEnvironment env, JobSettings settings, Optional<String> checkpoints, Configuration overrides)
            throws Exception {
        Configuration configuration = JobConfiguration.defaults();
        boolean told = Stream.of(env.getConfiguration(), overrides)
                .anyMatch(given ->
                        given.getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent());
        Optional<Checkpoints.Found> newest = Optional.empty();
        env.getConfiguration().toMap().keySet().forEach(configuration::removeKey);
        configuration.addAll(overrides);
        if (settings.isReprocessing()) {
            // Restoring the live job's state, even for a moment, would abort that job's transactions.
            checkpoints.ifPresent(location ->
                    configuration.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, location + "/reprocessing"));
        } else if (checkpoints.isPresent()) {
            if (env.getConfiguration()
                    .getOptional(CheckpointingOptions.SAVEPOINT_DIRECTORY)
                    .isEmpty()) {
                configuration.set(CheckpointingOptions.SAVEPOINT_DIRECTORY, checkpoints.get());
            }
            configuration.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, checkpoints.get());
            if (checkpoints.get().matches("(?s)s3p?:.*")) {
                new Checkpoints(checkpoints.get()).checkFolders();
            }
            newest = told ? newest : new Checkpoints(checkpoints.get()).newest(Checkpoints.BY_TIME);
            newest.ifPresent(point -> {
                LOG.info("Resuming from {}.", point.folder());
                configuration.set(
                        StateRecoveryOptions.SAVEPOINT_PATH, point.folder().toString());
            });
        }
        env.configure(configuration);
        env.configure(JobConfiguration.guarantees(
                env.getConfiguration(), settings.input().access()));
        if (env.getConfiguration()
                .getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                .isEmpty()) {
            LOG.warn("Without --checkpoints, the state lives in the JobManager's memory and is lost with it.");
        }
        try (Topics topics = new Topics(settings.input().access())) {
            String topic = settings.input().topic();
            topics.ensure(topic, Map.of());
            EarlierOutput earlier = EarlierOutput.of(settings);
            // With high availability this code runs again after a failover, and Flink may have state that it does not
            // see.
            boolean seesAllState = HighAvailabilityMode.fromConfig(
                            Configuration.fromMap(env.getConfiguration().toMap()))
                    == HighAvailabilityMode.NONE;
            if (seesAllState && !told && newest.isEmpty()) {
                earlier.check();
            }
            newest.ifPresent(point -> checkIsLatest(point, settings, topics));
            SimlJob.build(
                    env,
                    new Outputs(settings, topics, EarlierOutput.Held.NOTHING),
                    settings.isReprocessing() ? new FixedFinishLine(topics.committedEnds(topic)) : FinishLine.NONE,
                    earlier);
        }
        env.execute();
    }

    /** A job that stops with a savepoint elsewhere deletes its checkpoints, and leaves those of earlier runs. */
    private static void checkIsLatest(Checkpoints.Found point, JobSettings settings, Topics topics) {
        long completed = settings.input().notes(topics).stream()
                .mapToLong(InputTopic.Note::checkpoint)
                .max()
                .orElse(0);
        if (completed > point.id() && !settings.topics().rewrite()) {
            throw new InputException(
                    "the newest state in --checkpoints is " + point.folder() + ", but the job went on to checkpoint "
                            + completed
                            + ", so it would write results again. Stop it if it runs, and name its savepoint"
                            + " with Flink's --fromSavepoint, or add --rewrite.");
        }
    }
}
