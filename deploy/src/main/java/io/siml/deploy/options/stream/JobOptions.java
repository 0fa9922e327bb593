package io.siml.deploy.options.stream;

import io.siml.core.InputException;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.window.Window;
import io.siml.deploy.job.Destinations;
import io.siml.deploy.job.JobSettings;
import io.siml.deploy.job.OutputTopics;
import io.siml.deploy.options.output.ArchiveOptions;
import io.siml.deploy.options.output.DestinationOptions;
import io.siml.ingest.admission.IntakeRules;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.KafkaAccess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The streaming job's own settings. */
public final class JobOptions {
    @Mixin
    private WindowOptions windows;

    @Mixin
    private DestinationOptions destinations;

    @Mixin
    private TopicOptions topics;

    @Mixin
    private CalibrationTopicOption calibrations;

    @Option(
            names = "--rewrite",
            description = "Without state, write windows to the output topics even if those hold them.")
    private boolean rewrite;

    @Option(
            names = "--lateness",
            paramLabel = "TIME",
            description = "How long a window waits for stragglers. Default: 500ms.")
    private Duration lateness = Duration.ofMillis(500);

    @Option(
            names = "--silence",
            paramLabel = "TIME",
            description = "How long an empty partition holds windows open. Default: 5s.")
    private Duration silence = Duration.ofSeconds(5);

    @Option(
            names = "--max-ahead",
            paramLabel = "TIME",
            description = "Refuse records this far ahead of this machine's clock. Default: 1h.")
    private Duration maxAhead = Duration.ofHours(1);

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "How many channels are worked on at once. Default: 1.")
    private @Nullable Integer parallelism;

    @Option(
            names = "--max-frequencies",
            paramLabel = "N",
            description = "Refuse an array's further live frequencies. Default: 4096.")
    private int maxFrequencies = IntakeRules.Limits.DEFAULT.frequencies();

    @Option(
            names = "--max-open-windows",
            paramLabel = "N",
            description = "Refuse data that would open more of an array's windows. Default: 4096.")
    private int maxOpenWindows = IntakeRules.Limits.DEFAULT.openWindows();

    @Option(
            names = "--quiet-after",
            paramLabel = "TIME",
            description = "Alert when an array gives no window for this long. Default: 13.5s with default times.")
    private @Nullable Duration quietAfter;

    @Option(
            names = "--transactional-id-prefix",
            paramLabel = "TEXT",
            description = "The start of the job's transactional ids. Default: the group.")
    private @Nullable String transactionalIdPrefix;

    public ArchiveOptions archiveOptions() {
        return destinations.archiveOptions();
    }

    /** For a job in this process. {@code otherFolder} takes the history if the archive cannot. */
    public JobSettings local(
            KafkaAccess access,
            String topic,
            Map<String, ArraySetup> arrays,
            SpanOptions span,
            Optional<Path> otherFolder) {
        return settings(access, topic, rules(arrays, span), destinations.local(arrays, otherFolder), 1);
    }

    /** For the job jar. Its parallelism is the cluster's unless one is given. */
    public JobSettings onCluster(
            KafkaAccess access,
            String topic,
            Map<String, ArraySetup> arrays,
            SpanOptions span,
            int clustersParallelism) {
        return settings(
                access, topic, rules(arrays, span), destinations.onCluster(arrays), Math.max(1, clustersParallelism));
    }

    private IntakeRules rules(Map<String, ArraySetup> arrays, SpanOptions span) {
        if (silence.compareTo(Duration.ofMillis(500)) < 0) {
            throw new InputException("--silence must be at least 500ms.");
        }
        return new IntakeRules(
                arrays,
                windows.ofStream(),
                lateness,
                silence,
                maxAhead,
                new IntakeRules.Limits(maxFrequencies, maxOpenWindows),
                span.span());
    }

    private JobSettings settings(
            KafkaAccess access, String topic, IntakeRules rules, Destinations targets, int usualParallelism) {
        // A reprocessing must not fence the live job, whose file it may well share.
        Window span = rules.span();
        String suffix =
                span.endNanos() == Window.ALL.endNanos() ? "" : "-span-" + span.startNanos() + "-" + span.endNanos();
        String consumerGroup = topics.group(topic);
        Duration usualPause = Duration.ofNanos(3 * rules.windows().sizeNanos())
                .plus(lateness)
                .plus(silence)
                .plusSeconds(5);
        return new JobSettings(
                new InputTopic(access, topic, consumerGroup + suffix, topics.results(topic)),
                calibrations.of(access, topic),
                new OutputTopics(
                        topics.results(topic),
                        topics.deadLetters(topic),
                        topics.alerts(topic),
                        Objects.requireNonNullElse(transactionalIdPrefix, consumerGroup) + suffix,
                        rewrite || !suffix.isEmpty()),
                rules,
                targets,
                Objects.requireNonNullElse(quietAfter, usualPause),
                Objects.requireNonNullElse(parallelism, usualParallelism));
    }
}
