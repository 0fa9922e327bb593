package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.core.frontend.Frontend;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.deploy.options.array.ArrayChoice;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.FrontendOptions;
import io.siml.deploy.options.array.RecordingOptions;
import io.siml.deploy.options.stream.KafkaOptions;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.kafka.RecordLimit;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.recording.Recording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A file into Kafka. */
@Command(name = "replay", description = "Send a recording to a Kafka topic, which is created if need be.")
final class ReplayCommand extends Subcommand {
    static final Set<String> OF_THE_JOB = Set.of("--conjugate", "--blank", "--fft");

    @Parameters(paramLabel = "FILE", description = RecordingOptions.FILE_HELP)
    private Path file = Path.of("");

    @Mixin
    KafkaOptions kafka;

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    RecordingOptions input;

    @Mixin
    FrontendOptions frontendOptions;

    @Option(names = "--realtime", description = "Send at the recording's own pace.")
    private boolean realtime;

    private boolean toldOfSplit;
    private long sent;

    @Override
    int run(StopSignal stop) throws Exception {
        for (String option : OF_THE_JOB) {
            if (config.isFlagged(option)) {
                throw new InputException(option + " is applied by the job. Give it to 'siml run'.");
            }
        }
        ArrayChoice choice = config.array();
        try (Recording recording = input.open(file, choice, realtime)) {
            Recording.Summary summary = recording.summary();
            UnaryOperator<List<Observation>> preparation = preparation(choice, summary);
            if (summary.content() == Recording.Content.SNAPSHOTS
                    && !summary.first().hasRate()) {
                throw new InputException("missing --rate HZ, since " + file + " does not hold its rate.");
            }
            if (!send(recording, preparation, stop)) {
                return statusOf(false);
            }
            tell("Sent " + (summary.length() > 0 ? summary.length() : sent) + " "
                    + (summary.content() == Recording.Content.SOUND ? "samples" : "snapshots") + " to " + kafka.topic()
                    + ".");
        }
        return CommandLine.ExitCode.OK;
    }

    /**
     * Calibration is the job's work. It is done here only if the gains are given here, or if channels must be pooled,
     * which takes their delays out first. The records then say so, and the job leaves them alone.
     */
    private UnaryOperator<List<Observation>> preparation(ArrayChoice choice, Recording.Summary summary) {
        boolean here = summary.content() == Recording.Content.SPECTRA
                || (choice.frontend().hasGains() && summary.content() != Recording.Content.SOUND);
        if (!here && choice.array().layoutFile().isEmpty()) {
            return UnaryOperator.identity();
        }
        Frontend frontend = choice.setupFor(summary, file).frontend().keepingPolarisations();
        return here ? frontend::prepare : UnaryOperator.identity();
    }

    private int recordLimit() {
        try (Topics topics = new Topics(kafka.access())) {
            return RecordLimit.of(topics, kafka.access(), kafka.topic());
        }
    }

    /** A covariance of both polarisations goes as two if it is too large, or if only its cross products are unsound. */
    private List<Observation> sendable(List<Observation> prepared, int sensors, int limit) {
        return prepared.stream()
                .flatMap(each -> {
                    if (!(each instanceof CovarianceBlock covariance && Polarisations.isJoint(each, sensors))
                            || (covariance.flaw().isEmpty() && 16L * each.sensors() * each.sensors() + 1024 < limit)) {
                        return Stream.of(each);
                    }
                    if (!toldOfSplit) {
                        tell("The products of x and y are unsound, or too large for the topic, so x and y go"
                                + " apart. A job gets no U and V from that.");
                    }
                    toldOfSplit = true;
                    return Polarisations.split(each).stream();
                })
                .toList();
    }

    private boolean send(Recording recording, UnaryOperator<List<Observation>> preparation, StopSignal stop)
            throws IOException, InterruptedException {
        try (ObservationProducer producer = ObservationProducer.open(kafka.access(), kafka.topic());
                Progress progress = new Progress(
                        "Sending", Progress.ofLength(recording.summary().length()))) {
            int limit = recordLimit();
            Feeder feeder = new Feeder(producer, recording.summary().first(), realtime, stop);
            for (List<Observation> next = recording.next(); !next.isEmpty(); next = recording.next()) {
                if (!feeder.send(
                        sendable(preparation.apply(next), recording.summary().sensors(), limit))) {
                    return false;
                }
                sent += next.get(0).count();
                progress.advance(next.get(0).count());
            }
        }
        return true;
    }
}
