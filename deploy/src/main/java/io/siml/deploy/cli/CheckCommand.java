package io.siml.deploy.cli;

import io.siml.core.frontend.Frontend;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.Times;
import io.siml.deploy.options.array.ArrayChoice;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.FrontendOptions;
import io.siml.deploy.options.array.ImagingOptions;
import io.siml.deploy.options.array.RecordingOptions;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.recording.Recording;
import io.siml.sinks.picture.LayoutPicture;
import io.siml.sinks.text.LayoutReport;
import io.siml.sinks.text.PlainText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows what was understood of a layout and a recording, before any map is trusted. */
@Command(
        name = "check",
        description = "Print and draw what is understood of a layout, and of a recording if one is given.")
final class CheckCommand extends Subcommand {
    private static final int STEPS = 20;

    @Parameters(paramLabel = "FILE", arity = "0..1", description = RecordingOptions.FILE_HELP)
    private @Nullable Path file;

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    RecordingOptions input;

    @Mixin
    FrontendOptions frontendOptions;

    @Mixin
    ImagingOptions imagingOptions;

    @Option(names = "--out", paramLabel = "DIR", description = "Also draw the layout into DIR/layout.png.")
    private @Nullable Path out;

    @Override
    int run(StopSignal stop) throws IOException {
        ArrayChoice choice = config.array();
        OptionalDouble frequency = choice.array().frequencyHz();
        List<String> lines = new ArrayList<>();
        OptionalDouble soundRate = OptionalDouble.empty();
        ArraySetup setup;
        if (file == null) {
            setup = choice.setup();
        } else {
            try (Recording recording = input.open(file, choice, false)) {
                Recording.Summary summary = recording.summary();
                setup = choice.setupFor(summary, file);
                lines.add(describe(summary));
                if (summary.content() == Recording.Content.SOUND) {
                    soundRate = OptionalDouble.of(summary.first().rateHz());
                }
                frequency = summary.content() == Recording.Content.SOUND
                        ? frequency
                        : OptionalDouble.of(summary.first().channel().frequencyHz());
            }
        }
        lines.addAll(LayoutReport.lines(setup, frequencies(setup.frontend(), frequency, soundRate)));
        lines.forEach(System.out::println);
        if (out != null) {
            Path picture = out.resolve("layout.png");
            try {
                Files.createDirectories(out);
                Files.write(picture, LayoutPicture.png(setup.array().layout()));
            } catch (IOException e) {
                throw UserFiles.failure(picture, e);
            }
            tell("Drew " + picture + ".");
        }
        return CommandLine.ExitCode.OK;
    }

    /** Those that would be imaged. Where only their range is known, even steps through it stand in for them. */
    private static List<Double> frequencies(Frontend frontend, OptionalDouble single, OptionalDouble soundRate) {
        int[] bins = soundRate.isPresent() ? frontend.bins(soundRate.getAsDouble()) : new int[0];
        if (bins.length > 0) {
            double width = soundRate.getAsDouble() / frontend.frameLength(soundRate.getAsDouble());
            return Arrays.stream(bins).mapToObj(bin -> bin * width).toList();
        }
        return frontend.reach()
                .map(range -> IntStream.rangeClosed(0, STEPS)
                        .mapToObj(step -> range.lowHz() + (range.highHz() - range.lowHz()) * step / STEPS)
                        .filter(hertz -> hertz > 0)
                        .distinct()
                        .toList())
                .orElse(single.stream().boxed().toList());
    }

    private static String describe(Recording.Summary summary) {
        Stamp first = summary.first();
        return "recording   " + summary.content().name().toLowerCase(Locale.ROOT) + ", " + summary.length()
                + " long, of " + summary.sensors()
                + " sensors" + (summary.polarisations() == 2 ? " in two polarisations" : "") + ", from "
                + Times.instant(first.timeNanos())
                + (first.hasRate() ? " at " + PlainText.number(first.rateHz(), 7) + " a second" : "");
    }
}
