package io.siml.deploy.options.stream;

import io.siml.ingest.kafka.CalibrationTopic;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.Topics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where new calibrations travel. */
public final class CalibrationTopicOption {
    @Option(
            names = "--calibration-topic",
            paramLabel = "TOPIC",
            description = "Default: the input topic with .calibration. A job takes none with 'none'.")
    private @Nullable String topic;

    public CalibrationTopic of(KafkaAccess access, String inputTopic) {
        return new CalibrationTopic(
                access, Topics.checkName(Objects.requireNonNullElse(topic, inputTopic + ".calibration")));
    }
}
