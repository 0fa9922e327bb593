package io.siml.deploy.job;

import io.siml.core.InputException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/** The checkpoints and savepoints under one location, on any of Flink's file systems. */
final class Checkpoints {
    private static final Pattern FLINKS_FOLDERS = Pattern.compile("[0-9a-f]{32}|savepoint-[0-9a-f]{6}-[0-9a-f]{12}");
    private static final String METADATA = "_metadata";

    /** A complete checkpoint or savepoint. */
    record Found(Path folder, long id, long writtenMillis) {}

    /** Ids rise from run to run, which a machine's clock need not do. */
    static final Comparator<Found> BY_ID = Comparator.comparingLong(Found::id);

    /** On a cluster, old runs stay, and a rollback to a savepoint makes the ids start lower. */
    static final Comparator<Found> BY_TIME =
            Comparator.comparingLong(Found::writtenMillis).thenComparing(BY_ID);

    private final Path root;
    private final FileSystem files;

    Checkpoints(String location) throws IOException {
        this.root = new Path(location);
        this.files = root.getFileSystem();
    }

    /** Flink would write checkpoints to a store whose folders look like files, and then fail to restore them. */
    void checkFolders() throws IOException {
        Path folder = new Path(root, "probe-" + UUID.randomUUID());
        Path file = new Path(folder, "probe");
        try {
            try (FSDataOutputStream out = files.create(file, FileSystem.WriteMode.OVERWRITE)) {
                out.write(0);
            }
            if (!files.getFileStatus(folder).isDir()) {
                throw new InputException("Flink could not restore checkpoints from " + root
                        + ", since this store's folders look like files to its plugin. Use"
                        + " flink-s3-fs-hadoop in place of flink-s3-fs-presto.");
            }
        } finally {
            files.delete(file, false);
            files.delete(folder, true);
        }
    }

    Optional<Found> newest(Comparator<Found> order) throws IOException {
        List<Found> found = new ArrayList<>();
        for (Path run : runs()) {
            for (Path folder :
                    Stream.concat(Stream.of(run), foldersIn(run).stream()).toList()) {
                Path metadata = new Path(folder, METADATA);
                if (files.exists(metadata)) {
                    found.add(new Found(
                            folder,
                            idOf(metadata),
                            files.getFileStatus(metadata).getModificationTime()));
                }
            }
        }
        return found.stream().max(order);
    }

    /** Only for a job that has the location to itself. */
    void deleteRunsOtherThan(Optional<String> kept) throws IOException {
        for (Path run : runs()) {
            if (kept.filter(folder -> (folder + "/").startsWith(run + "/")).isEmpty()) {
                files.delete(run, true);
            }
        }
    }

    private List<Path> runs() throws IOException {
        return foldersIn(root).stream()
                .filter(folder -> FLINKS_FOLDERS.matcher(folder.getName()).matches())
                .toList();
    }

    private List<Path> foldersIn(Path folder) throws IOException {
        FileStatus[] entries = files.exists(folder) ? files.listStatus(folder) : null;
        return entries == null
                ? List.of()
                : Arrays.stream(entries)
                        .filter(entry -> entry != null && entry.isDir())
                        .map(FileStatus::getPath)
                        .toList();
    }

    /** The id follows a magic number and a version. */
    private long idOf(Path metadata) throws IOException {
        try (DataInputStream in = new DataInputStream(files.open(metadata))) {
            in.readLong();
            return in.readLong();
        } catch (EOFException e) {
            throw new InputException(
                    metadata + ": this checkpoint is cut off. Delete its folder to use the one before.", e);
        }
    }
}
