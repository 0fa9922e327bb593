package io.siml.sinks.archive;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalFileStatus;
import org.apache.flink.core.fs.local.LocalFileSystem;

/** The archive's files, on any of Flink's file systems. */
final class Store {
    /** Here an upload appears whole or not at all, and a rename would be a copy. */
    private static final Pattern OBJECT_STORES = Pattern.compile("s3[ap]?|gs|oss|wasbs?");

    private final Path root;
    private final FileSystem files;

    Store(String location) throws IOException {
        this.root = Archive.isUrl(location) ? new Path(location) : Path.fromLocalFile(new File(location));
        // Inside a task, the guarded one is a wrapper that hides which kind it is.
        this.files = FileSystem.getUnguardedFileSystem(root.toUri());
    }

    Path file(String name) {
        return new Path(root, name);
    }

    Path arrayFolder(String array) {
        return new Path(root, Escapes.folderName(array));
    }

    /** An array's folder, unless it is on another file system than this machine's. */
    Optional<java.nio.file.Path> localFolder(String array) {
        return files instanceof LocalFileSystem local
                ? Optional.of(local.pathToFile(arrayFolder(array)).toPath())
                : Optional.empty();
    }

    Path fileOf(FileName name, String ending) {
        return new Path(new Path(arrayFolder(name.array()), name.day()), name.stem() + ending);
    }

    /** The temporary name is fixed too, so the write that follows a crash takes away what the crash left. */
    void replace(Path file, byte[] content) throws IOException {
        if (OBJECT_STORES.matcher(file.toUri().getScheme()).matches()) {
            try (FSDataOutputStream out = files.create(file, FileSystem.WriteMode.OVERWRITE)) {
                out.write(content);
            }
            return;
        }
        Path partial = new Path(file.getParent(), "." + file.getName() + ".part");
        try {
            try (FSDataOutputStream out = files.create(partial, FileSystem.WriteMode.OVERWRITE)) {
                out.write(content);
                // A checkpoint may follow, and must not outlive the file in a power cut.
                out.sync();
            }
            rename(partial, file);
        } catch (IOException e) {
            files.delete(partial, false);
            throw e;
        }
    }

    private void rename(Path partial, Path file) throws IOException {
        if (files instanceof LocalFileSystem local) {
            // Flink's own rename deletes the old file first, and hides why it failed.
            Files.move(
                    local.pathToFile(partial).toPath(),
                    local.pathToFile(file).toPath(),
                    StandardCopyOption.ATOMIC_MOVE);
        } else if (!files.rename(partial, file) && !(files.delete(file, false) && files.rename(partial, file))) {
            throw new IOException("the file system refuses to rename " + partial.getName());
        }
    }

    /** A rename outlives a power cut only once its folder is on disk. Windows neither allows nor needs this. */
    void syncNames(Path folder) throws IOException {
        if (files instanceof LocalFileSystem local && File.separatorChar == '/') {
            try (FileChannel names = FileChannel.open(local.pathToFile(folder).toPath())) {
                names.force(true);
            }
        }
    }

    Optional<byte[]> read(Path file) throws IOException {
        try (InputStream in = files.open(file)) {
            return Optional.of(in.readAllBytes());
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    /** When it was written, if it is there. */
    OptionalLong written(Path file) throws IOException {
        try {
            return OptionalLong.of(files.getFileStatus(file).getModificationTime());
        } catch (FileNotFoundException e) {
            return OptionalLong.empty();
        }
    }

    List<FileStatus> list(Path folder) throws IOException {
        try {
            FileStatus[] entries = files.listStatus(folder);
            // An entry that vanishes during the listing is null.
            return entries == null
                    ? List.of()
                    : Arrays.stream(entries).filter(Objects::nonNull).toList();
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }

    /** A local folder is walked entry by entry, since a day's listing can outgrow the heap. */
    void forEachIn(Path folder, Consumer<FileStatus> action) throws IOException {
        if (files instanceof LocalFileSystem local) {
            try (DirectoryStream<java.nio.file.Path> entries =
                    Files.newDirectoryStream(local.pathToFile(folder).toPath())) {
                entries.forEach(entry -> action.accept(new LocalFileStatus(entry.toFile(), local)));
            }
        } else {
            list(folder).forEach(action);
        }
    }

    /** An array's folders of days, oldest first. */
    List<FileStatus> days(String array) throws IOException {
        return list(arrayFolder(array)).stream()
                .filter(entry -> entry.isDir() && entry.getPath().getName().matches("\\d{4}-\\d\\d-\\d\\d"))
                .sorted(Comparator.comparing(entry -> entry.getPath().getName()))
                .toList();
    }

    /** The map that a file belongs to, if the archive would have given it this name in this folder. */
    static Optional<FileName> nameOf(FileStatus file, String array) {
        String name = file.getPath().getName();
        return file.isDir() || !name.matches(".*\\.(fits|png)")
                ? Optional.empty()
                : FileName.parse(array, name.substring(0, name.lastIndexOf('.')))
                        .filter(map ->
                                map.day().equals(file.getPath().getParent().getName()));
    }

    /** A folder must be empty. */
    void delete(Path path) throws IOException {
        if (!files.delete(path, false) && files.exists(path)) {
            throw new IOException("cannot delete " + path);
        }
    }
}
