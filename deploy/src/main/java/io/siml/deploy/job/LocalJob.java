package io.siml.deploy.job;

import io.siml.core.InputException;
import io.siml.deploy.process.Failures;
import io.siml.deploy.process.Resources;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.source.ClockSetBack;
import io.siml.pipeline.stage.Imaging;
import io.siml.sinks.dashboard.JobProbe;
import io.siml.sinks.dashboard.JobProbe.Sample;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleConsumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.ExceptionUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the job on a Flink cluster inside this process. */
public final class LocalJob implements JobProbe, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LocalJob.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final int POLLS_PER_CHECK = 5;

    /** After this, a stop falls back on the last checkpoint. That loses nothing, but repeats some work. */
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(10);
    /** A job that is meant to end gives up; an endless one goes on trying. */
    private static final int MAX_FAILURES_BEFORE_THE_END = 3;

    private final Resources resources = new Resources();
    private final LocalFinishLine finishLine = resources.add(new LocalFinishLine());
    private final JobID id = new JobID();
    private final CheckpointFolder checkpoints;
    private final MiniCluster cluster;
    private boolean endless = true;
    private int failures;
    private long lastFailureTime;

    /**
     * Starts the job, from the newest checkpoint in the folder if there is one.
     *
     * @param untilEnd whether to stop at the topic's present end
     */
    public LocalJob(
            JobSettings settings,
            Topics topics,
            Optional<Path> checkpointFolder,
            boolean untilEnd,
            Configuration overrides)
            throws Exception {
        try {
            Path scratch = resources.temporaryFolder();
            checkpoints = resources.add(new CheckpointFolder(checkpointFolder.orElse(scratch.resolve("checkpoints"))));
            Optional<Checkpoints.Found> resumePoint = checkpoints.resumePoint(settings.premises(topics));
            if (untilEnd) {
                finishAt(topics.committedEnds(settings.input().topic()));
            }
            Configuration configuration = LocalConfiguration.of(scratch, checkpoints);
            configuration.addAll(overrides);
            configuration.addAll(
                    JobConfiguration.guarantees(configuration, settings.input().access()));
            LocalConfiguration.check(configuration);
            StreamExecutionEnvironment env = new StreamExecutionEnvironment(configuration);
            EarlierOutput.Held held = EarlierOutput.of(settings)
                    .held(topics, checkpoints.folder(), resumePoint.map(Checkpoints.Found::id), id.toHexString());
            SimlJob.build(env, new Outputs(settings, topics, held), finishLine, () -> {});
            JobGraph graph = env.getStreamGraph().getJobGraph(getClass().getClassLoader(), id);
            resumePoint.map(found -> found.folder().toString()).ifPresent(point -> {
                LOG.info("Resuming from {}.", point);
                graph.setSavepointRestoreSettings(SavepointRestoreSettings.forPath(point));
            });
            cluster = resources.add(new MiniCluster(new MiniClusterConfiguration.Builder()
                    .setConfiguration(configuration)
                    .setNumSlotsPerTaskManager(settings.parallelism())
                    .build()));
            cluster.start();
            cluster.submitJob(graph).get();
        } catch (Exception e) {
            resources.close();
            throw e;
        }
    }

    /** Makes the job close its windows and end at these offsets. */
    public void finishAt(Map<Integer, Long> endOffsets) {
        finishLine.setAt(endOffsets);
        endless = false;
    }

    public void awaitRunning(StopSignal stop) throws Exception {
        while (!stop.isRaised() && !check()) {
            stop.await(POLL);
        }
    }

    /** Waits for the finish line or the signal, and stops with a savepoint. Returns false if the signal came first. */
    public boolean await(StopSignal stop, DoubleConsumer shareRead) throws Exception {
        int polls = 0;
        while (!stop.await(POLL)) {
            shareRead.accept(finishLine.shareRead());

            // Asking Flink costs a copy of the whole graph, so it is done less often than the line is looked at.
            boolean due = finishLine.isReached() || ++polls % POLLS_PER_CHECK == 0;
            if (due && check() && finishLine.isReached() && stopWithSavepoint(stop)) {
                return true;
            }
        }
        StopSignal impatience = StopSignal.after(STOP_PATIENCE);
        if (check() && !stopWithSavepoint(impatience)) {
            LOG.info("Stopped without a final checkpoint. The next run goes on from the one before.");
        }
        return false;
    }

    /** Whether it has ended without a single window. A restart resets the count, so then it cannot say. */
    public boolean foundNothing() {
        return failures == 0
                && cluster.requestJobResult(id).join().getAccumulatorResults().get(Imaging.WINDOWS) == null;
    }

    /** The savepoint follows the last windows through the job, and commits the Kafka transactions. */
    private boolean stopWithSavepoint(StopSignal giveUp) throws Exception {
        Future<String> savepoint =
                cluster.stopWithSavepoint(id, checkpoints.location(), false, SavepointFormatType.CANONICAL);
        while (!giveUp.isRaised()) {
            try {
                savepoint.get(POLL.toMillis(), TimeUnit.MILLISECONDS);
                return true;
            } catch (TimeoutException e) {
                LOG.trace("The savepoint is under way", e);
            } catch (ExecutionException e) {
                noteFailure(e);
                return false;
            }
        }
        return false;
    }

    /** Whether all tasks run. Tells of a restart, and throws if the job has failed for good. */
    public boolean check() {
        AccessExecutionGraph graph = cluster.getExecutionGraph(id).join();
        ErrorInfo failure = graph.getFailureInfo();
        if (failure != null && (graph.getState() == JobStatus.FAILED || System.out.checkError())) {
            throw ending(failure.getException(), "The job failed");
        }
        if (failure != null && failure.getTimestamp() != lastFailureTime) {
            lastFailureTime = failure.getTimestamp();
            noteFailure(failure.getException());
        }
        return isRunning(graph);
    }

    @Override
    public boolean isRunning() {
        return isRunning(cluster.getExecutionGraph(id).join());
    }

    @Override
    public List<Sample> samples() {
        return LocalMetrics.samples();
    }

    private static boolean isRunning(AccessExecutionGraph graph) {
        return graph.getState() == JobStatus.RUNNING
                && graph.getAllVertices().values().stream()
                        .allMatch(vertex -> vertex.getAggregateState() == ExecutionState.RUNNING);
    }

    /** Bad input is told as such. */
    private RuntimeException ending(Throwable failure, String what) {
        return ExceptionUtils.findSerializedThrowable(
                        failure, InputException.class, getClass().getClassLoader())
                .<RuntimeException>map(refusal -> refusal)
                .orElseGet(() -> new IllegalStateException(what, failure));
    }

    private void noteFailure(Throwable failure) {
        boolean onPurpose = ExceptionUtils.findSerializedThrowable(
                        failure, ClockSetBack.class, getClass().getClassLoader())
                .isPresent();
        if (!endless && !onPurpose && ++failures > MAX_FAILURES_BEFORE_THE_END) {
            throw ending(failure, "The job keeps failing");
        }
        LOG.warn("The job restarts from its last checkpoint: {}", Failures.describe(failure));
        LOG.debug("The failure in full", failure);
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
