package io.siml.ingest.hdf5;

import io.jhdf.HdfFile;
import io.siml.core.InputException;
import io.siml.ingest.file.UserFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** An open HDF5 file, with those that its links and virtual data sets lead to. */
public final class Hdf5File implements Closeable {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'H', 'D', 'F', '\r', '\n', 0x1A, '\n'};

    private final Path path;
    private final Map<Path, HdfFile> opened = new HashMap<>();

    public Hdf5File(Path path) {
        this.path = path;
    }

    /** A program's own header of 512, 1024 or more bytes may come first, as MATLAB's does. */
    public static boolean isOne(FileChannel file) throws IOException {
        for (long at = 0; at < file.size(); at = Math.max(512, 2 * at)) {
            if (Arrays.equals(UserFiles.bytesAt(file, at, SIGNATURE.length), SIGNATURE)) {
                return true;
            }
        }
        return false;
    }

    public Hdf5Node root() {
        return rootOf(path.toAbsolutePath());
    }

    /** A name in a link starts at the linking file's folder. Files that were moved together are found by name alone. */
    Hdf5Node rootBeside(Path linking, String name) {
        Path named = linking.resolveSibling(name);
        return rootOf(Stream.of(named, linking.resolveSibling(name.replaceFirst(".*[/\\\\]", "")))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new InputException("its data is in the file " + named + ", which is missing.")));
    }

    private Hdf5Node rootOf(Path file) {
        return guarded(() -> {
            HdfFile open = opened.computeIfAbsent(file.normalize(), HdfFile::new);
            return new Hdf5Node(this, file, open.getHdfBackingStorage(), open.getAddress());
        });
    }

    /** A damaged file shows as any unchecked exception, as an absurd allocation, or as a loop. */
    static <T> T guarded(Callable<T> reading) {
        try {
            return reading.call();
        } catch (InputException e) {
            throw e;
        } catch (Exception | StackOverflowError | OutOfMemoryError e) {
            throw new InputException(
                    "the HDF5 file is damaged, cut off, or of a kind that cannot be read: "
                            + Objects.requireNonNullElse(e.getMessage(), e.toString()),
                    e);
        }
    }

    @Override
    public void close() {
        opened.values().forEach(HdfFile::close);
    }
}
