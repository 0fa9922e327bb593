package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.core.frontend.Calibration;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.observation.Times;
import io.siml.core.window.Window;
import io.siml.deploy.options.array.ArrayChoice;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.FrontendOptions;
import io.siml.deploy.options.stream.CalibrationTopicOption;
import io.siml.deploy.options.stream.KafkaOptions;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.TopicTail;
import io.siml.ingest.kafka.Topics;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** New gains and a new choice of sensors for a running job. */
@Command(name = "calibrate", description = "Give a running job new gains, delays, or sensors to use.")
final class CalibrateCommand extends Subcommand {
    @Mixin
    KafkaOptions kafka;

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    FrontendOptions frontendOptions;

    @Mixin
    CalibrationTopicOption calibrations;

    @Option(
            names = "--from",
            paramLabel = "ISO",
            description = "The time of the data that it starts at. Default: the topic's present end.")
    private @Nullable Instant from;

    @Override
    int run(StopSignal stop) throws InterruptedException {
        ArrayChoice choice = config.array();
        ArraySetup setup = choice.setup();
        KafkaAccess access = kafka.access();
        boolean empty;
        try (Topics topics = new Topics(access)) {
            if (topics.partitions(kafka.topic()) == 0) {
                throw new InputException("topic " + kafka.topic() + " does not exist. Give the job's input topic.");
            }
            empty = topics.committedEnds(kafka.topic()).values().stream().allMatch(end -> end == 0);
        }
        long start = from != null ? Times.nanos(from) : empty ? Window.ALL.startNanos() : present(access);
        Calibration calibration = setup.frontend().calibration();
        calibrations
                .of(access, kafka.topic())
                .publish(new CalibrationUpdates.Update(
                        choice.array().name(),
                        start,
                        calibration.name(),
                        setup.array().layout(),
                        calibration.gains()));
        tell("Windows of '" + choice.array().name() + "' from " + Times.instant(start) + " on get the calibration "
                + calibration.name() + ".");
        return CommandLine.ExitCode.OK;
    }

    /** A stray record from the future must not put the start off. */
    private long present(KafkaAccess access) {
        return Math.min(
                Times.nanos(Instant.now()),
                TopicTail.presentNanos(access, kafka.topic())
                        .orElseThrow(() -> new InputException(
                                "the last records of " + kafka.topic() + " do not tell the time. Give --from.")));
    }
}
