package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.deploy.job.JobSettings;
import io.siml.deploy.job.LocalJob;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.FrontendOptions;
import io.siml.deploy.options.array.ImagingOptions;
import io.siml.deploy.options.output.ServerOptions;
import io.siml.deploy.options.stream.JobOptions;
import io.siml.deploy.options.stream.KafkaOptions;
import io.siml.deploy.options.stream.SpanOptions;
import io.siml.deploy.options.values.Location;
import io.siml.deploy.process.Resources;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.doctor.Doctor;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.Topics;
import io.siml.sinks.dashboard.Dashboard;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The job, on the user's Kafka. */
@Command(name = "run", description = "Image a Kafka topic, from the last checkpoint or else from its earliest offset.")
final class RunCommand extends Subcommand {
    @Mixin
    KafkaOptions kafka;

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    FrontendOptions frontendOptions;

    @Mixin
    ImagingOptions imagingOptions;

    @Mixin
    JobOptions job;

    @Mixin
    SpanOptions span;

    @Mixin
    ServerOptions server;

    @Option(names = "--until-end", description = "Stop at the topic's present end, after the last window.")
    private boolean untilEnd;

    @Option(
            names = "--checkpoints",
            paramLabel = "DIR",
            description = "Keep the job's state here. The same command resumes from it.")
    private @Nullable Location checkpoints;

    @Override
    int run(StopSignal stop) throws Exception {
        Optional<Path> state = Optional.ofNullable(checkpoints)
                .map(place -> place.path()
                        .orElseThrow(() ->
                                new InputException("--checkpoints must be a folder here. A URL is for the job jar.")));
        KafkaAccess access = kafka.access();
        String topic = kafka.topic();
        untilEnd |= span.hasEnd();
        JobSettings settings = job.local(access, topic, config.setups(), span, state);
        boolean complete = false;
        try (Resources resources = new Resources()) {
            Topics topics = resources.add(new Topics(access));
            Doctor doctor = LocalDashboard.doctor(settings, !untilEnd, resources);
            // A reprocessing shares the live job's settings, but cannot share its port.
            Optional<Dashboard> dashboard = server.hasPort() && !settings.isReprocessing()
                    ? Optional.of(LocalDashboard.start(server, settings, doctor, resources))
                    : Optional.empty();
            if (awaitTopic(topics, topic, stop)) {
                LocalJob running = resources.add(new LocalJob(
                        settings,
                        topics,
                        state.filter(any -> !settings.isReprocessing()),
                        untilEnd,
                        job.archiveOptions().flinkProperties()));
                dashboard.ifPresent(page -> page.watch(running));
                tell("Reading " + topic + " at " + access + ". Results go to "
                        + settings.topics().results() + ".");
                complete = untilEnd ? awaitEnd(running, stop) : running.await(stop, share -> {});
                if (complete && settings.isReprocessing() && running.foundNothing()) {
                    tell("The topic holds no data between --from and --to.");
                }
            }
        }
        return statusOf(complete || !untilEnd);
    }

    private static boolean awaitEnd(LocalJob running, StopSignal stop) throws Exception {
        try (Progress progress = new Progress("Reading", OptionalLong.of(100))) {
            return running.await(stop, share -> progress.advanceTo((long) (100 * share)));
        }
    }

    /** Returns false if it was stopped first. */
    private boolean awaitTopic(Topics topics, String topic, StopSignal stop) throws InterruptedException {
        if (topics.partitions(topic) > 0) {
            return true;
        }
        tell("Waiting for topic " + topic + ", which does not exist yet.");
        Map<Integer, Long> ends = Map.of();
        while (!stop.await(Duration.ofSeconds(1))) {
            if (topics.partitions(topic) > 0) {
                // A new topic is empty or still filling, so its present end would be too early a place to stop.
                Map<Integer, Long> before = ends;
                ends = topics.committedEnds(topic);
                if (!untilEnd || (ends.equals(before) && Collections.max(ends.values()) > 0)) {
                    return true;
                }
            }
        }
        return false;
    }
}
