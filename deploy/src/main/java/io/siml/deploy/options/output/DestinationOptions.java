package io.siml.deploy.options.output;

import io.siml.core.InputException;
import io.siml.core.imaging.ArraySetup;
import io.siml.deploy.job.Destinations;
import io.siml.deploy.options.values.Location;
import io.siml.deploy.options.values.Units;
import io.siml.sinks.Secret;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.GainsCsv;
import io.siml.sinks.archive.Retention;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.History;
import io.siml.sinks.text.StandardOutput;
import io.siml.sinks.webhook.Webhook;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the job stores, for how long, and whom it tells. */
public final class DestinationOptions {
    @Mixin
    private OutputOptions output;

    @Mixin
    private DatabaseOptions database;

    @Option(names = "--keep", paramLabel = "TIME", description = "Delete maps that were archived longer ago.")
    private @Nullable Duration keep;

    @Option(
            names = "--keep-size",
            paramLabel = "SIZE",
            converter = Units.Bytes.class,
            description = "Delete the oldest maps beyond this size, such as 50GB.")
    private @Nullable Long keepBytes;

    @Option(
            names = "--keep-history",
            paramLabel = "TIME",
            description = "Delete rows this much older than the newest window.")
    private @Nullable Duration keepHistory;

    @Option(
            names = "--webhook",
            paramLabel = "URL",
            description = "Post each alert here as JSON. Default: SIML_WEBHOOK.")
    private @Nullable String webhook;

    public ArchiveOptions archiveOptions() {
        return output.archiveOptions();
    }

    /** The history goes into the archive's folder by default, or else into {@code otherFolder}. */
    public Destinations local(Map<String, ArraySetup> arrays, Optional<Path> otherFolder) {
        Optional<Archive> archive = output.archive();
        Optional<Path> folder =
                archiveOptions().location().flatMap(Location::path).or(() -> otherFolder);
        folder.ifPresent(OutputOptions::createFolder);
        return destinations(
                archive,
                database.database(folder).map(DatabaseOptions::prepared),
                arrays,
                Optional.of(output.terminal()));
    }

    /** The workers open the archive, and only they need reach it. */
    public Destinations onCluster(Map<String, ArraySetup> arrays) {
        Optional<Database> history = database.database(Optional.empty());
        if (history.filter(Database::isSqlite).isPresent()) {
            throw new InputException(
                    "a cluster needs PostgreSQL for its history, since its machines cannot share a SQLite file. "
                            + "Give --database jdbc:postgresql://HOST:PORT/NAME?user=USER.");
        }
        if (history.isEmpty() && !database.isOff()) {
            System.err.println("The job keeps no history. On a cluster, that needs PostgreSQL: give --database.");
        }
        return destinations(
                output.archiveOnWorkers(),
                history,
                arrays,
                Optional.of(output.terminal()).filter(StandardOutput::json));
    }

    private Destinations destinations(
            Optional<Archive> archive,
            Optional<Database> history,
            Map<String, ArraySetup> arrays,
            Optional<StandardOutput> terminal) {
        if (archive.isEmpty() && (keep != null || keepBytes != null)) {
            throw new InputException("--keep and --keep-size need an archive. Give --out.");
        }
        if (Duration.ZERO.equals(keep) || Duration.ZERO.equals(keepHistory)) {
            throw new InputException("--keep and --keep-history must be above 0. Leave them out to keep everything.");
        }
        Optional<GainsCsv> gains = output.gains(arrays);
        if (gains.isPresent()
                && arrays.values().stream()
                        .anyMatch(setup ->
                                setup.imaging().selfcal() && setup.frontend().summed())) {
            throw new InputException(
                    "in a job, --save-gains needs a result for each channel. Use --channels in place of --band.");
        }
        return new Destinations(
                archive,
                new Retention(
                        keep == null ? Long.MAX_VALUE : keep.toMillis(),
                        Objects.requireNonNullElse(keepBytes, Long.MAX_VALUE)),
                history.map(place -> new History(place, arrays, keepHistory)),
                Optional.ofNullable(webhook)
                        .or(new Secret("SIML_WEBHOOK", null)::read)
                        .map(Webhook::at),
                terminal,
                gains);
    }
}
