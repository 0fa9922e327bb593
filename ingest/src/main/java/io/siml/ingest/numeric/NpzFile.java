package io.siml.ingest.numeric;

import io.siml.core.InputException;
import io.siml.ingest.file.UserFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** What NumPy's savez writes: a zip of .npy files. The chosen one is unpacked into a scratch file. */
public final class NpzFile {
    private static final String ENDING = ".npy";

    private NpzFile() {}

    public static NumberArray open(Path path, Optional<String> wanted) throws IOException {
        try (ZipFile zip = new ZipFile(path.toFile())) {
            Map<String, long[]> shapes = new HashMap<>();
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().endsWith(ENDING)) {
                    shapeOf(zip, entry)
                            .ifPresent(shape -> shapes.put(entry.getName().replaceFirst("\\.npy\\z", ""), shape));
                }
            }
            if (shapes.isEmpty()) {
                throw new InputException("this zip archive holds no NumPy arrays of numbers. Unpack it first.");
            }
            return unpack(zip, zip.getEntry(Variables.choose(shapes, wanted) + ENDING));
        } catch (ZipException | EOFException e) {
            throw new InputException("this zip or .npz file is damaged or cut off: " + e.getMessage() + ".", e);
        }
    }

    /** Texts and pickled objects may stand beside the data. */
    private static Optional<long[]> shapeOf(ZipFile zip, ZipEntry entry) throws IOException {
        try (InputStream input = zip.getInputStream(entry)) {
            return Optional.of(new NpyFile(input).shape());
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    private static NumberArray unpack(ZipFile zip, ZipEntry entry) throws IOException {
        FileChannel scratch = UserFiles.scratch();
        try (CheckedInputStream input = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            input.transferTo(Channels.newOutputStream(scratch));
            if (input.getChecksum().getValue() != entry.getCrc()) {
                throw new ZipException("the checksum of " + entry.getName() + " is wrong");
            }
            return NpyFile.open(scratch);
        } catch (IOException | InputException e) {
            scratch.close();
            throw e;
        }
    }
}
