package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.core.imaging.Method;
import io.siml.core.observation.Channel;
import io.siml.deploy.options.output.ArchiveOptions;
import io.siml.deploy.options.stream.SpanOptions;
import io.siml.deploy.options.values.Numbers;
import io.siml.deploy.options.values.Units;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.file.UserFiles;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.ArchivedMap;
import io.siml.sinks.archive.CubeName;
import io.siml.sinks.archive.FileName;
import io.siml.sinks.archive.MapName;
import io.siml.sinks.picture.MapRaster;
import io.siml.sinks.picture.Movie;
import io.siml.sinks.text.PlainText;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A span of the archive as an animation. */
@Command(name = "movie", description = "Turn a span of the archive into an animated GIF.")
final class MovieCommand extends Subcommand {
    private static final int SAMPLED_CUBES = 8;

    @Parameters(paramLabel = "FILE", description = "The .gif to write. The archive is --out, by default out.")
    private Path file = Path.of("");

    @Mixin
    ArchiveOptions archiveOptions;

    @Mixin
    SpanOptions span;

    @Option(names = "--name", paramLabel = "NAME", description = "The array, if the archive has several.")
    private @Nullable String name;

    @Option(
            names = "--frequency",
            paramLabel = "HZ",
            converter = Units.Hertz.class,
            description = "The frequency, if there are several.")
    private @Nullable Double frequencyHz;

    @Option(names = "--method", paramLabel = "NAME", split = ",", description = "The method, if there are several.")
    private List<String> methods = new ArrayList<>();

    @Option(names = "--fps", paramLabel = "N", description = "Frames a second, up to 50. Default: 10.")
    private double framesPerSecond = 10;

    @Option(
            names = "--max-frames",
            paramLabel = "N",
            description = "A longer span is thinned out evenly. Default: 600.")
    private int maxFrames = 600;

    @Option(
            names = "--range",
            paramLabel = "LOW,HIGH",
            converter = Numbers.Two.class,
            description = "A fixed colour scale. Default: that of all frames.")
    private @Nullable Numbers scale;

    @Override
    int run(StopSignal stop) throws IOException {
        if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".gif")) {
            throw new InputException(file + ": the movie's name must end in .gif. The archive goes with --out.");
        }
        if (!(framesPerSecond >= 0.1 && framesPerSecond <= 50) || maxFrames < 1) {
            throw new InputException("--fps must be from 0.1 to 50, and --max-frames at least 1.");
        }
        if (scale != null && !(scale.get(0) < scale.get(1))) {
            throw new InputException("--range needs LOW below HIGH.");
        }
        archiveOptions.locationOr("out");
        Archive archive = archiveOptions.open(false).orElseThrow();
        List<MapName> all = select(archive);
        int count = Math.min(maxFrames, all.size());
        List<MapName> frames = LongStream.range(0, count)
                .mapToObj(i -> all.get((int) (i * all.size() / count)))
                .toList();
        Path partial = file.resolveSibling("." + file.getFileName() + ".part");
        try {
            int drawn = write(archive, frames, partial, stop);
            if (!stop.isRaised()) {
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
                tell("Wrote " + drawn + " of " + (all.size() - count + drawn) + " maps to " + file + ".");
            }
        } catch (FileSystemException e) {
            throw UserFiles.failure(file, e);
        } finally {
            Files.deleteIfExists(partial);
        }
        return statusOf(!stop.isRaised());
    }

    private List<MapName> select(Archive archive) throws IOException {
        String array = name != null ? Channel.checkName(name) : only(archive.arrays(), "arrays", "--name", archive);
        List<MapName> maps = mapsIn(
                archive,
                archive.list(array, span.span().start(), span.span().end()).stream()
                        .filter(file -> methods.isEmpty() || file.method() == Method.ofId(methods.get(0)))
                        .toList());
        maps = frequencyHz == null ? maps : at(frequencyHz, maps, archive);
        only(
                maps.stream()
                        .map(map -> map.channel().frequencyHz())
                        .distinct()
                        .sorted()
                        .map(Channel::label)
                        .toList(),
                "frequencies",
                "--frequency",
                archive);
        only(maps.stream().map(map -> map.method().id()).distinct().toList(), "methods", "--method", archive);
        return maps;
    }

    /** A few cubes tell the frequencies for all, since reading each would take long. */
    private List<MapName> mapsIn(Archive archive, List<FileName> files) throws IOException {
        List<FileName> cubes = files.stream().filter(CubeName.class::isInstance).toList();
        Set<MapName> sampled = new LinkedHashSet<>();
        int samples = Math.min(SAMPLED_CUBES, cubes.size());
        for (int k = 0; k < samples; k++) {
            archive.maps(cubes.get(k * (cubes.size() - 1) / Math.max(1, samples - 1)))
                    .forEach(map -> sampled.add(map.name()));
        }
        List<Double> frequencies = sampled.stream()
                .map(map -> map.channel().frequencyHz())
                .distinct()
                .sorted(Comparator.comparingDouble(own -> frequencyHz == null ? own : Math.abs(own - frequencyHz)))
                .limit(frequencyHz == null ? sampled.size() : 1)
                .toList();
        return files.stream()
                .flatMap(file -> file instanceof CubeName cube
                        ? frequencies.stream()
                                .limit(cube.equals(cubes.get(0)) ? frequencies.size() : 1)
                                .map(cube::at)
                        : Stream.of((MapName) file))
                .distinct()
                .toList();
    }

    /** The terminal and the pictures round a frequency to seven digits. */
    private static List<MapName> at(double hertz, List<MapName> maps, Archive archive) {
        double nearest = maps.stream()
                .map(map -> map.channel().frequencyHz())
                .min(Comparator.comparingDouble(own -> Math.abs(own - hertz)))
                .orElse(hertz);
        if (!Channel.label(nearest).equals(Channel.label(hertz))) {
            throw new InputException(archive.folder() + " holds no such maps. The nearest --frequency is "
                    + Channel.label(nearest).replace(" ", "") + ".");
        }
        return maps.stream()
                .filter(map -> map.channel().frequencyHz() == nearest)
                .toList();
    }

    private static String only(List<String> choices, String what, String option, Archive archive) {
        if (choices.isEmpty()) {
            throw new InputException(archive.folder()
                    + " holds no such maps. Check --out, --name, --frequency, --method, --from and --to.");
        }
        if (choices.size() > 1) {
            throw new InputException(archive.folder() + " has " + choices.size() + " " + what + ", such as "
                    + choices.subList(0, Math.min(6, choices.size())) + ". Pick one with " + option + ".");
        }
        return choices.get(0);
    }

    /**
     * The maps are read twice, first for the colour scale, so that a long movie takes no more memory. Returns how many
     * were there.
     */
    private int write(Archive archive, List<MapName> frames, Path target, StopSignal stop) throws IOException {
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        if (scale != null) {
            range.accept(scale.get(0));
            range.accept(scale.get(1));
        }
        for (int i = 0; i < frames.size() && scale == null && !stop.isRaised(); i++) {
            archive.map(frames.get(i)).ifPresent(stored -> range.combine(MapRaster.range(stored.map())));
        }
        int drawn = 0;
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(target));
                Movie movie = new Movie(out, range, framesPerSecond);
                Progress progress = new Progress("Drawing", OptionalLong.of(frames.size()))) {
            for (int i = 0; i < frames.size() && !stop.isRaised(); i++) {
                Optional<ArchivedMap> stored = archive.map(frames.get(i));
                if (stored.isPresent()) {
                    movie.add(
                            stored.get().map(),
                            frames.get(i).channel().array(),
                            PlainText.channel(stored.get().fields()),
                            stored.get().window(),
                            frames.get(i).method());
                    drawn++;
                }
                progress.advance(1);
            }
        }
        return drawn;
    }
}
