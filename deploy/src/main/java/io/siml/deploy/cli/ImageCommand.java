package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Observation;
import io.siml.core.window.Windows;
import io.siml.deploy.options.array.ArrayChoice;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.FrontendOptions;
import io.siml.deploy.options.array.ImagingOptions;
import io.siml.deploy.options.array.RecordingOptions;
import io.siml.deploy.options.output.DatabaseOptions;
import io.siml.deploy.options.output.OutputOptions;
import io.siml.deploy.options.output.ServerOptions;
import io.siml.deploy.options.stream.WindowOptions;
import io.siml.deploy.options.values.Location;
import io.siml.deploy.process.Resources;
import io.siml.deploy.process.StopSignal;
import io.siml.deploy.process.Workers;
import io.siml.ingest.recording.Recording;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.GainsCsv;
import io.siml.sinks.dashboard.Dashboard;
import io.siml.sinks.history.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Maps from a file. */
@Command(name = "image", description = "Image a recording, without Kafka or Flink.")
final class ImageCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", description = RecordingOptions.FILE_HELP)
    private Path file = Path.of("");

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    RecordingOptions input;

    @Mixin
    FrontendOptions frontendOptions;

    @Mixin
    ImagingOptions imagingOptions;

    @Mixin
    WindowOptions windowOptions;

    @Mixin
    OutputOptions output;

    @Mixin
    DatabaseOptions databaseOptions;

    @Mixin
    ServerOptions server;

    @Override
    int run(StopSignal stop) throws IOException {
        ArrayChoice choice = config.array();
        Optional<Windows> asked = windowOptions.ofFile();
        try (Resources resources = new Resources()) {
            Recording recording = resources.add(input.open(file, choice, false));
            Recording.Summary summary = recording.summary();
            ArraySetup setup = choice.setupFor(summary, file);
            // A pipe without an end has no whole to make one window of.
            Optional<Windows> windows = asked.or(() -> Optional.of(windowOptions.ofStream())
                    .filter(any -> summary.length() == 0 && summary.first().hasRate()));
            Optional<GainsCsv> gains = output.gains(Map.of(choice.array().name(), setup));
            if (windows.isPresent() && !summary.first().hasRate()) {
                throw new InputException("--window needs --rate HZ, since " + file + " does not hold its rate.");
            }
            if (setup.imaging().site().isPresent() && summary.first().timeNanos() == 0) {
                tell("The recording has no time, so its sky coordinates are those of 1970. Pass --start.");
            }
            Workers workers = resources.add(new Workers(FileImaging.bytesAtWork(setup)));
            FileOutputs outputs = resources.add(outputs(setup, summary, windows.isPresent(), workers, resources));
            FileImaging imaging = resources.add(new FileImaging(
                    setup,
                    windows,
                    summary.first().timeNanos(),
                    workers,
                    outputs,
                    result -> gains.ifPresent(saved -> saved.add(result)),
                    this::checked));
            boolean complete = image(recording, imaging, stop);
            imaging.drain();
            outputs.finish();
            if (gains.isPresent() && !gains.get().write()) {
                tell("No solution was accepted, so no gains are saved.");
            }
            if (complete && servesPage()) {
                tell("All is imaged. The page stays until Ctrl-C.");
                stop.await();
            }
            return statusOf(complete);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return statusOf(false);
        }
    }

    /** A port in a shared YAML file is the job's. */
    private boolean servesPage() {
        return config.isFlagged("--port");
    }

    private FileOutputs outputs(
            ArraySetup setup, Recording.Summary summary, boolean windowed, Workers workers, Resources resources)
            throws IOException {
        Optional<Archive> archive = output.archive();
        Optional<Path> folder = output.archiveOptions().location().flatMap(Location::path);
        // Likewise its database, which a recording must not write into unasked.
        Optional<Database> database = config.isFlagged("--database")
                ? databaseOptions.database(folder)
                : folder.filter(any -> windowed && !databaseOptions.isOff())
                        .map(path -> Database.inFile(path.resolve(DatabaseOptions.FILE)));
        Optional<Dashboard> page = Optional.empty();
        if (servesPage()) {
            server.check();
            Path scratch = resources.temporaryFolder();
            archive = archive.or(() -> Optional.of(new Archive(scratch.toString(), false)));
            database = database.or(() -> Optional.of(Database.inFile(scratch.resolve(DatabaseOptions.FILE))));
            page = Optional.of(resources.add(new Dashboard(
                    server.settings(Optional.empty(), DatabaseOptions.prepared(database.get()), archive))));
            tell("The dashboard is at " + page.get().url());
        }
        return new FileOutputs(
                output.terminal(),
                setup.array().layout(),
                archive,
                input.undated(file, summary),
                database,
                page,
                workers);
    }

    /** Returns false if it was stopped first. */
    private boolean image(Recording recording, FileImaging imaging, StopSignal stop) throws IOException {
        try (Progress progress =
                new Progress("Imaging", Progress.ofLength(recording.summary().length()))) {
            for (List<Observation> next = recording.next();
                    !next.isEmpty() && !stop.isRaised();
                    next = recording.next()) {
                imaging.add(next);
                progress.advance(next.get(0).count());
            }
            if (!stop.isRaised() && !imaging.finish()) {
                throw new InputException(
                        file + ": there is no data to image: no channel is selected, or it is shorter than one frame.");
            }
        }
        return !stop.isRaised();
    }

    /** Among many windows, one that is refused is a result. As the only one, it is bad input. */
    private WindowResult checked(WindowResult result) {
        if (result.outcome() instanceof Outcome.Problem problem && problem.refused()) {
            throw new InputException(file + ": " + problem.reason() + ".");
        }
        return result;
    }
}
