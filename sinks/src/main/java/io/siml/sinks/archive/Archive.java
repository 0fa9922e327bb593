package io.siml.sinks.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.InputException;
import io.siml.core.imaging.WindowResult;
import io.siml.sinks.picture.MapPicture;
import java.io.IOException;
import java.io.Serializable;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * Stores each result under a name that its window fixes, so writing it again after a crash changes nothing.
 *
 * @param folder a path, or a URL of one of Flink's file systems
 * @param pictures whether a PNG goes beside each FITS file
 */
public record Archive(String folder, boolean pictures) implements Serializable {
    /** A drive letter is no scheme. */
    public static boolean isUrl(String location) {
        return location.matches("(?s)[a-zA-Z][a-zA-Z0-9+.-]+:/.*");
    }

    /** The results, once they are stored, each with its file's path. Retention applies to the given arrays. */
    public DataStream<WindowResult> attachTo(
            DataStream<WindowResult> results, Set<String> arrays, Retention retention) {
        return results.map(new ArchiveWriter(this, arrays, retention), results.getType())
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
        if (undated.isPresent()
                && fits(name)
                        .filter(file -> !FitsImage.recordingOf(file).equals(undated))
                        .isPresent()) {
            throw new InputException(locationOf(name)
                    + " already exists, and may be another recording's, since neither has a time. Give"
                    + " this one its time with --start, or use another --out or --name.");
        }
        try {
            Store store = new Store(folder);
            Path fits = store.fileOf(name, ".fits");
            if (pictures) {
                store.replace(store.fileOf(name, ".png"), MapPicture.png(result));
            }
            store.replace(fits, FitsImage.encode(result, undated));
            store.syncNames(fits.getParent());
        } catch (IOException e) {
            throw new IOException("cannot write " + locationOf(name) + " (" + e + ")", e);
        }
        return result.archivedAt(locationOf(name));
    }

    /** Empty if it was never stored, or has been deleted. */
    public Optional<byte[]> fits(MapName name) throws IOException {
        Store store = new Store(folder);
        return store.read(store.fileOf(name, ".fits"));
    }

    public Optional<ArchivedMap> map(MapName name) throws IOException {
        Optional<byte[]> file = fits(name);
        try {
            return file.isPresent() ? Optional.of(FitsImage.decode(file.get(), name)) : Optional.empty();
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

    /** An array's maps that start in a span, in order of time. */
    public List<MapName> list(String array, Instant from, Instant to) throws IOException {
        Store store = new Store(folder);
        List<MapName> names = new ArrayList<>();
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
        names.sort(Comparator.comparing(MapName::start));
        return names;
    }

    public String locationOf(MapName name) {
        String inside = Escapes.folderName(name.channel().array()) + "/" + name.day() + "/" + name.stem() + ".fits";
        return isUrl(folder)
                ? folder.replaceFirst("/*$", "/") + inside
                : java.nio.file.Path.of(folder, inside).toString();
    }
}
