package io.siml.sinks.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.InputException;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Channel;
import io.siml.core.window.Windows;
import io.siml.sinks.picture.MapPicture;
import java.io.IOException;
import java.io.Serializable;
import java.net.URLDecoder;
import java.nio.file.FileAlreadyExistsException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * Stores each result under a name that its window fixes, so writing it again after a crash changes nothing.
 *
 * @param folder a path, or a URL of one of Flink's file systems
 * @param pictures whether a PNG goes beside each FITS file
 * @param cubes whether a window's channels go into one file. Reading finds either kind.
 */
public record Archive(String folder, boolean pictures, boolean cubes) implements Serializable {
    /** Of the operator that writes cubes, which has state. */
    public static final String CUBES_ID = "archive-cubes";

    /** A file's name without its folder, and its bytes. */
    public record File(String name, byte[] content) {}

    public Archive(String folder, boolean pictures) {
        this(folder, pictures, false);
    }
    /** A drive letter is no scheme. */
    public static boolean isUrl(String location) {
        return location.matches("(?s)[a-zA-Z][a-zA-Z0-9+.-]+:/.*");
    }

    /** The results, once they are stored, each with its file's path. Retention applies to the given arrays. */
    public DataStream<WindowResult> attachTo(
            DataStream<WindowResult> results, Set<String> arrays, Retention retention, Windows windows) {
        Sweeping sweeping = new Sweeping(folder, arrays, retention);
        return cubes
                ? results.keyBy(
                                result -> result.channel().array() + "/"
                                        + result.method().id(),
                                Types.STRING)
                        .process(new CubeWriter(this, sweeping, windows, results.getType()), results.getType())
                        .name("archive")
                        .uid(CUBES_ID)
                : results.map(new ArchiveWriter(this, sweeping), results.getType())
                        .name("archive")
                        .uid("archive");
    }

    /** Fails if no file system knows the URL. */
    public void check() throws IOException {
        new Store(folder).days("-");
    }

    public WindowResult store(WindowResult result) throws IOException {
        return store(result, Optional.empty());
    }

    /** All recordings without a time start in 1970. So one, known by its fingerprint, replaces only its own maps. */
    public WindowResult store(WindowResult result, Optional<String> undated) throws IOException {
        MapName name = MapName.of(result);
        checkIsOwn(name, undated.isPresent() ? read(name) : Optional.empty(), undated);
        write(name, result, FitsImage.encode(result, undated));
        return result.archivedAt(locationOf(name));
    }

    /**
     * Stores results of one array, window and method as a cube, with blank planes for the other frequencies that are
     * expected. Further channels that it holds already stay in it. A result that does not fit beside them gets a file
     * of its own.
     */
    public List<WindowResult> storeCube(List<WindowResult> results, Set<Double> expected, Optional<String> undated)
            throws IOException {
        CubeName name = MapName.of(results.get(0)).cube();
        return CubeLock.holding(
                new Store(folder).localFolder(name.array()), name, () -> mergeCube(results, expected, undated));
    }

    private List<WindowResult> mergeCube(List<WindowResult> results, Set<Double> expected, Optional<String> undated)
            throws IOException {
        List<WindowResult> sorted = results.stream()
                .sorted(Comparator.comparing(WindowResult::channel, Channel.ORDER))
                .toList();
        WindowResult last = sorted.get(sorted.size() - 1);
        CubeName name = MapName.of(last).cube();
        Optional<byte[]> before = read(name);
        checkIsOwn(name, before, undated);
        Map<MapName, ArchivedMap> planes = new HashMap<>();
        decode(name, before).forEach(old -> planes.put(old.name(), old));
        results.forEach(result -> planes.remove(MapName.of(result)));
        ArchivedMap model = planes.values().stream().findAny().orElseGet(() -> ArchivedMap.of(last));
        List<WindowResult> stored = new ArrayList<>();
        List<WindowResult> inside = new ArrayList<>();
        for (WindowResult result : sorted) {
            ArchivedMap plane = ArchivedMap.of(result);
            boolean fits = plane.fitsBeside(model);
            stored.add(fits ? result.archivedAt(locationOf(name)) : store(result, undated));
            if (fits) {
                planes.put(plane.name(), plane);
                inside.add(result);
            }
        }
        if (!inside.isEmpty()) {
            write(name, inside.get(inside.size() / 2), FitsCube.encode(planes.values(), expected, undated));
        }
        return stored;
    }

    private void checkIsOwn(FileName name, Optional<byte[]> before, Optional<String> undated) {
        if (undated.isPresent()
                && before.filter(file -> !FitsImage.recordingOf(file).equals(undated))
                        .isPresent()) {
            throw new InputException(
                    locationOf(name) + " already exists, and may be another recording's, since neither has a time. Give"
                            + " this one its time with --start, or use another --out or --name.");
        }
    }

    private void write(FileName name, WindowResult pictured, byte[] content) throws IOException {
        try {
            Store store = new Store(folder);
            Path fits = store.fileOf(name, ".fits");
            if (pictures) {
                store.replace(store.fileOf(name, ".png"), MapPicture.png(pictured));
            }
            store.replace(fits, content);
            store.syncNames(fits.getParent());
        } catch (IOException e) {
            String cause = e instanceof FileAlreadyExistsException blocked
                    ? blocked.getFile() + " is a file, not a folder"
                    : e.toString();
            throw new IOException("cannot write " + locationOf(name) + " (" + cause + ")", e);
        }
    }

    private Optional<byte[]> read(FileName name) throws IOException {
        Store store = new Store(folder);
        return store.read(store.fileOf(name, ".fits"));
    }

    /** The map's own file and its cube, as far as they exist, the newer first. */
    private List<FileName> filesFor(MapName name) throws IOException {
        Store store = new Store(folder);
        OptionalLong own = store.written(store.fileOf(name, ".fits"));
        OptionalLong cube = store.written(store.fileOf(name.cube(), ".fits"));
        if (own.isEmpty() || cube.isEmpty()) {
            return List.of(cube.isEmpty() ? name : name.cube());
        }
        return own.getAsLong() >= cube.getAsLong() ? List.of(name, name.cube()) : List.of(name.cube(), name);
    }

    /** The file that holds the map. Empty if it was never stored, or has been deleted. */
    public Optional<File> fits(MapName name) throws IOException {
        return find(name).map(Map.Entry::getKey);
    }

    public Optional<ArchivedMap> map(MapName name) throws IOException {
        return find(name).map(Map.Entry::getValue);
    }

    private Optional<Map.Entry<File, ArchivedMap>> find(MapName name) throws IOException {
        for (FileName file : filesFor(name)) {
            Optional<byte[]> content = read(file);
            for (ArchivedMap map : decode(file, content)) {
                if (map.name().equals(name)) {
                    return Optional.of(Map.entry(new File(file.stem() + ".fits", content.orElseThrow()), map));
                }
            }
        }
        return Optional.empty();
    }

    /** All that a file holds, or none if it is gone. */
    public List<ArchivedMap> maps(FileName name) throws IOException {
        return decode(name, read(name));
    }

    private List<ArchivedMap> decode(FileName name, Optional<byte[]> file) throws IOException {
        if (file.isEmpty()) {
            return List.of();
        }
        try {
            return name instanceof MapName single
                    ? List.of(FitsImage.decode(file.get(), single))
                    : FitsCube.decode(file.get(), (CubeName) name);
        } catch (IOException e) {
            throw new IOException("cannot read " + locationOf(name) + " (" + e.getMessage() + ")", e);
        }
    }

    /** The arrays that have a folder, as far as those tell their names. */
    public List<String> arrays() throws IOException {
        Store store = new Store(folder);
        List<String> names = new ArrayList<>();
        for (FileStatus entry : store.list(store.arrayFolder("-").getParent())) {
            String name = entry.getPath().getName();
            if (name.matches("([\\w-]|%[0-9A-F]{2})+")
                    && !store.days(URLDecoder.decode(name, UTF_8)).isEmpty()) {
                names.add(URLDecoder.decode(name, UTF_8));
            }
        }
        return names.stream().sorted().toList();
    }

    /** An array's files that start in a span, in order of time. */
    public List<FileName> list(String array, Instant from, Instant to) throws IOException {
        Store store = new Store(folder);
        List<FileName> names = new ArrayList<>();
        for (FileStatus day : store.days(array)) {
            String date = day.getPath().getName();
            if (date.compareTo(from.toString().substring(0, 10)) >= 0 && date.compareTo(to.toString()) <= 0) {
                store.list(day.getPath()).stream()
                        .filter(file -> file.getPath().getName().endsWith(".fits"))
                        .flatMap(file -> Store.nameOf(file, array).stream())
                        .filter(name ->
                                !name.start().isBefore(from) && name.start().isBefore(to))
                        .forEach(names::add);
            }
        }
        names.sort(Comparator.comparing(FileName::start));
        return names;
    }

    public String locationOf(FileName name) {
        String inside = Escapes.folderName(name.array()) + "/" + name.day() + "/" + name.stem() + ".fits";
        return isUrl(folder)
                ? folder.replaceFirst("/*$", "/") + inside
                : java.nio.file.Path.of(folder, inside).toString();
    }
}
