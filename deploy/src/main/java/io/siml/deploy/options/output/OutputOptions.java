package io.siml.deploy.options.output;

import static java.util.Objects.requireNonNull;

import io.siml.core.InputException;
import io.siml.core.imaging.ArraySetup;
import io.siml.deploy.options.values.Location;
import io.siml.ingest.file.UserFiles;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.GainsCsv;
import io.siml.sinks.text.StandardOutput;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where results go. */
public final class OutputOptions {
    @Mixin
    private ArchiveOptions archive;

    @Option(names = "--no-png", description = "Leave the pictures out of the archive.")
    private boolean noPictures;

    @Option(names = "--cube", description = "Archive a window's channels as one FITS file, with a frequency axis.")
    private boolean cubes;

    @Option(names = "--json", description = "Print each result as a line of JSON.")
    private boolean json;

    @Option(
            names = "--save-gains",
            paramLabel = "FILE",
            description = "Write the last solution of --selfcal as a CSV for --gains.")
    private @Nullable Location savedGains;

    /** It is for the one array that calibrates itself. */
    public Optional<GainsCsv> gains(Map<String, ArraySetup> arrays) {
        if (savedGains == null) {
            return Optional.empty();
        }
        List<String> solving = arrays.keySet().stream()
                .filter(name -> requireNonNull(arrays.get(name)).imaging().selfcal())
                .toList();
        if (solving.size() != 1) {
            throw new InputException("--save-gains needs --selfcal, for exactly one array.");
        }
        savedGains.path().map(path -> path.toAbsolutePath().getParent()).ifPresent(OutputOptions::createFolder);
        return Optional.of(new GainsCsv(
                savedGains.path().map(path -> path.toAbsolutePath().toString()).orElse(savedGains.text()),
                solving.get(0),
                requireNonNull(arrays.get(solving.get(0)))));
    }

    public ArchiveOptions archiveOptions() {
        return archive;
    }

    /** Creates a folder, so that one that cannot be written is refused before any work. */
    public Optional<Archive> archive() {
        archive.location().flatMap(Location::path).ifPresent(OutputOptions::createFolder);
        return archive.open(!noPictures).map(opened -> new Archive(opened.folder(), opened.pictures(), cubes));
    }

    /** A worker has another working directory. */
    Optional<Archive> archiveOnWorkers() {
        return archive.location()
                .map(place -> new Archive(
                        place.path()
                                .map(path -> path.toAbsolutePath().toString())
                                .orElse(place.text()),
                        !noPictures,
                        cubes));
    }

    static void createFolder(Path folder) {
        try {
            if (!Files.isWritable(Files.createDirectories(folder))) {
                throw new AccessDeniedException(folder.toString());
            }
        } catch (IOException e) {
            throw UserFiles.failure(folder, e);
        }
    }

    public StandardOutput terminal() {
        return new StandardOutput(json);
    }
}
