package io.siml.ingest.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Optional;

/** Opens users' files, and says plainly why one cannot be opened. */
public final class UserFiles {
    private static final long MAX_TEXT_BYTES = 16 << 20;

    private UserFiles() {}

    /** Text, and whether its letters outside ASCII are a guess, because it was not Unicode. */
    public record Text(String text, boolean guessed) {}

    /** The text without a byte-order mark. UTF-8, UTF-16, UTF-32 and Windows-1252 are told apart by content. */
    public static Text read(Path file) {
        checkNotFolder(file);
        byte[] bytes;
        try (InputStream input = Files.newInputStream(file)) {
            bytes = input.readNBytes((int) MAX_TEXT_BYTES + 1);
        } catch (IOException e) {
            throw failure(file, e);
        }
        if (bytes.length > MAX_TEXT_BYTES) {
            throw new InputException(file + ": a text file of settings or sensors cannot be over 16 MB.");
        }
        Optional<String> unicode = decode(bytes);

        String text = unicode.orElseGet(() -> new String(bytes, Charset.forName("windows-1252")));
        if (text.indexOf('\0') >= 0) {
            throw new InputException(file + ": this is not a text file.");
        }
        return new Text(text.replaceFirst("^\uFEFF+", "").replace("\u001A", ""), unicode.isEmpty());
    }

    public static InputException failure(Path file, IOException cause) {
        String reason;
        if (cause instanceof NoSuchFileException) {
            reason = "no such file or folder";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else if (cause instanceof FileAlreadyExistsException) {
            reason = "a file is in the way of this folder";
        } else if (cause instanceof FileSystemException refusal && refusal.getReason() != null) {
            reason = refusal.getReason();
        } else {
            reason = String.valueOf(cause.getMessage());
        }
        return new InputException(file + ": " + reason + ".", cause);
    }

    /** Work on a file. */
    public interface Reading<T> {
        T run() throws IOException;
    }

    /** Runs the work, and puts the file's name in front of any fault. */
    public static <T> T naming(Path file, Reading<T> work) {
        checkNotFolder(file);
        try {
            return work.run();
        } catch (IOException e) {
            throw failure(file, e);
        } catch (InputException e) {
            throw e.in(file);
        }
    }

    private static void checkNotFolder(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": this is a folder, not a file.");
        }
    }

    private static Optional<String> decode(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Optional.of(new String(bytes, Charset.forName("UTF-32")));
        }
        if (start.matches("fffe.*|..00..00")) {
            return Optional.of(new String(bytes, StandardCharsets.UTF_16LE));
        }
        if (start.matches("feff.*|00..00..")) {
            return Optional.of(new String(bytes, StandardCharsets.UTF_16BE));
        }
        try {
            return Optional.of(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    /** A file for what does not fit in memory. It is gone once it is closed. */
    public static FileChannel scratch() throws IOException {
        return FileChannel.open(
                Files.createTempFile("siml-", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Fewer where the file ends. */
    public static byte[] bytesAt(FileChannel file, long at, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.max(0, Math.min(count, file.size() - at)));
        readFully(file, at, bytes);
        return bytes.array();
    }

    public static void readFully(FileChannel file, long at, ByteBuffer target) throws IOException {
        for (long next = at; target.hasRemaining(); ) {
            int count = file.read(target, next);
            if (count < 0) {
                throw new EOFException("the file is cut off");
            }
            next += count;
        }
    }
}
