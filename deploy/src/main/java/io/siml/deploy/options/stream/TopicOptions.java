package io.siml.deploy.options.stream;

import io.siml.ingest.kafka.Topics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The job's own topics and its group, which the dashboard needs too. */
public final class TopicOptions {
    @Option(names = "--results-topic", paramLabel = "TOPIC", description = "Default: the input topic with .results.")
    private @Nullable String results;

    @Option(names = "--alerts-topic", paramLabel = "TOPIC", description = "Default: the input topic with .alerts.")
    private @Nullable String alerts;

    @Option(
            names = "--dead-letter-topic",
            paramLabel = "TOPIC",
            description = "Default: the input topic with .dead-letters.")
    private @Nullable String deadLetterTopic;

    @Option(
            names = "--group",
            paramLabel = "NAME",
            description = "The consumer group. Default: siml- and the input topic.")
    private @Nullable String group;

    public String group(String input) {
        return Objects.requireNonNullElse(group, "siml-" + input);
    }

    public String deadLetters(String input) {
        return Topics.checkName(Objects.requireNonNullElse(deadLetterTopic, input + ".dead-letters"));
    }

    public String results(String input) {
        return Topics.checkName(Objects.requireNonNullElse(results, input + ".results"));
    }

    public String alerts(String input) {
        return Topics.checkName(Objects.requireNonNullElse(alerts, input + ".alerts"));
    }
}
