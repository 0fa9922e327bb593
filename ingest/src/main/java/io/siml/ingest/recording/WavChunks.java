package io.siml.ingest.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.siml.core.InputException;
import io.siml.ingest.file.UserFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a RIFF, RIFX, RF64, BW64 or Wave64 file has its format and its samples. The size that it states for those holds
 * only if the file goes on as that implies, since recorders that die, pass 4 GiB or write to a pipe leave it wrong.
 */
final class WavChunks {
    private static final long UNKNOWN = 0xFFFF_FFFFL;
    private static final int TAIL_BYTES = 1 << 20;
    private static final Pattern NOTES = Pattern.compile("LIST|iXML|bext|cue |id3 |ID3 |axml|smpl|_PMX");

    private record Piece(String id, long start, long length) {}

    final ByteOrder order;
    final ByteBuffer format;
    final long start;
    final long bytes;

    /** What is odd about the size; empty if nothing is. */
    final Optional<String> remark;

    private final FileChannel file;

    /** Wave64 has identifiers of 16 bytes and sizes of 8. */
    private final boolean wide;

    static boolean isOne(String start) {
        return start.matches("(?s)((RIF[FX]|RF64|BW64)....WAVE|riff.{20}wave).*");
    }

    WavChunks(FileChannel file) throws IOException {
        this.file = file;
        String tag = text(0, 4);
        wide = tag.equals("riff");
        order = tag.equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        Map<String, Piece> found = pieces();
        Piece form = found.get("fmt ");
        Piece data = found.get("data");
        if (form == null || data == null) {
            throw new InputException("this WAV file has no format and data, or is cut off before them.");
        }
        format = read(form.start, 40);
        start = data.start;
        long present = file.size() - start;
        boolean stated = data.length > 0 && data.length != UNKNOWN;
        boolean holds = stated && data.length <= present && endsWell(data);
        bytes = holds ? data.length : withoutNotes(present);
        if (stated && isOne(text(after(data), 40))) {
            throw new InputException("another WAV file follows the first within it, at byte " + after(data)
                    + ". Split them there, or join them with sox.");
        }
        remark = !stated || holds
                ? Optional.empty()
                : Optional.of(
                        data.length > present
                                ? "the file is cut off after " + present + " of " + data.length
                                        + " bytes. Its whole frames are used."
                                : "its header counts " + data.length + " bytes of samples, but " + bytes
                                        + " follow. All are used.");
    }

    /** Up to the format and the data. */
    private Map<String, Piece> pieces() throws IOException {
        Map<String, Piece> found = new HashMap<>();
        for (long at = wide ? 40 : 12;
                at + headerBytes() <= file.size() && !(found.containsKey("fmt ") && found.containsKey("data")); ) {
            Piece piece = pieceAt(at);
            if (piece.id.equals("data") && piece.length == UNKNOWN && found.containsKey("ds64")) {
                piece = new Piece(
                        piece.id, piece.start, read(found.get("ds64").start, 16).getLong(8));
            }
            if (piece.id.matches("fmt |data|ds64")) {
                found.putIfAbsent(piece.id, piece);
            }
            at = after(piece);
        }
        return found;
    }

    /** Whether nothing follows but other chunks, a tag, or the zeros of space that was set aside. */
    private boolean endsWell(Piece data) throws IOException {
        long end = data.start + data.length;
        String next = text(end, 512);
        return areZeros(end)
                || next.matches("(?s)\0?(ID3[\2-\4]\0.*|TAG.{125})")
                || areChunks(after(data), false)
                || areChunks(end, false);
    }

    private boolean areZeros(long from) throws IOException {
        for (long at = from; at < file.size(); at += TAIL_BYTES) {
            byte[] piece = UserFiles.bytesAt(file, at, TAIL_BYTES);
            if (!Arrays.equals(piece, new byte[piece.length])) {
                return false;
            }
        }
        return true;
    }

    /** Unless they must be whole, the last may be cut off if it is one of the usual ones. */
    private boolean areChunks(long from, boolean whole) throws IOException {
        long at = from;
        while (at + headerBytes() <= file.size()) {
            Piece piece = pieceAt(at);
            if (!piece.id.matches("[ -~]{4}")) {
                return !whole && at > from && text(at, 64).chars().allMatch(letter -> letter == 0);
            }
            if (piece.length < 0 || piece.length > file.size() - piece.start) {
                return !whole && NOTES.matcher(piece.id).matches();
            }
            at = after(piece);
        }
        return at > from;
    }

    /** Notes that were added at the end are no samples. */
    private long withoutNotes(long present) throws IOException {
        long from = start + Math.max(0, present - TAIL_BYTES);
        Matcher notes = NOTES.matcher(text(from, TAIL_BYTES));
        for (int tries = 0; tries < 100 && notes.find(); tries++) {
            if (areChunks(from + notes.start(), true)) {
                return from + notes.start() - start;
            }
        }
        return present;
    }

    private int headerBytes() {
        return wide ? 24 : 8;
    }

    private Piece pieceAt(long at) throws IOException {
        ByteBuffer header = read(at, headerBytes());
        return new Piece(
                text(at, 4),
                at + headerBytes(),
                wide ? header.getLong(16) - headerBytes() : Integer.toUnsignedLong(header.getInt(4)));
    }

    private long after(Piece piece) throws IOException {
        return piece.length < 0 || piece.length > file.size()
                ? file.size()
                : piece.start + piece.length + Math.floorMod(-piece.length, wide ? 8 : 2);
    }

    private String text(long at, int count) throws IOException {
        return new String(UserFiles.bytesAt(file, at, count), ISO_8859_1);
    }

    /** Zeros stand for what lies past the end. */
    ByteBuffer read(long at, int count) throws IOException {
        return ByteBuffer.wrap(Arrays.copyOf(UserFiles.bytesAt(file, at, count), count))
                .order(order);
    }
}
