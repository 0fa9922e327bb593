package io.siml.ingest.recording;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.ingest.file.UserFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The sound frames of a transient-buffer capture. What lies between them is passed over. */
final class TbxFrames {
    static final long TICKS_PER_SECOND = 196_000_000;

    private static final int SYNC = 0xDEC0DE5C;
    private static final int HEADER_BYTES = 28;
    private static final int CHANNELS_IN_ALL = 4096;
    private static final int SEARCH_BYTES = 1 << 18;

    /** A few channels of one instant, with 4 + 4 bit samples of every stand. */
    record Frame(long tick, int firstChannel, byte[] payload) {}

    final int stands;
    final int channelsPerFrame;

    private final FileChannel file;
    private final int frameBytes;
    private long at;
    private long skippedBytes;

    private TbxFrames(FileChannel file, long at) throws IOException {
        ByteBuffer header = headerAt(file, at);
        this.file = file;
        this.at = at;
        this.skippedBytes = at;
        this.stands = header.getChar(16);
        this.channelsPerFrame = header.getChar(18);
        this.frameBytes = (int) sizeOf(header);
    }

    static boolean startsOne(FileChannel file) throws IOException {
        return headerAt(file, 0).getInt(0) == SYNC;
    }

    /** It starts at the first frame that one of its shape follows, or that starts the file. */
    static Optional<TbxFrames> in(FileChannel file) throws IOException {
        ByteBuffer start = ByteBuffer.wrap(UserFiles.bytesAt(file, 0, SEARCH_BYTES));
        for (int at = 0; at + HEADER_BYTES <= start.limit(); at++) {
            ByteBuffer header = start.slice(at, HEADER_BYTES);
            if (isSound(header)) {
                ByteBuffer next = headerAt(file, at + sizeOf(header));
                if (isSound(next) && next.getInt(16) == header.getInt(16)) {
                    return Optional.of(new TbxFrames(
                            file, start.getInt(0) == SYNC && start.getInt(16) == header.getInt(16) ? 0 : at));
                }
            }
        }
        if (!startsOne(file)) {
            return Optional.empty();
        }
        ByteBuffer first = headerAt(file, 0);
        if (!isSound(first) || sizeOf(first) > file.size()) {
            throw new InputException("its header is damaged, or claims frames of " + (int) first.getChar(16)
                    + " stands and " + (int) first.getChar(18) + " channels, which a capture of " + file.size()
                    + " bytes cannot hold.");
        }
        return Optional.of(new TbxFrames(file, 0));
    }

    /** As many as the file has room for. */
    long count() throws IOException {
        return file.size() / frameBytes;
    }

    long skippedBytes() {
        return skippedBytes;
    }

    Optional<Frame> next() throws IOException {
        while (at + frameBytes <= file.size()) {
            ByteBuffer bytes = ByteBuffer.wrap(UserFiles.bytesAt(file, at, frameBytes + 2 * HEADER_BYTES));
            int following = startsOurs(bytes, 0) && startsOurs(bytes, frameBytes)
                    ? frameBytes
                    : IntStream.range(1, frameBytes)
                            .filter(offset -> startsOurs(bytes, offset))
                            .findFirst()
                            .orElse(frameBytes);
            at += following;
            // One with the next header inside it has lost its end.
            if (startsOurs(bytes, 0) && following == frameBytes) {
                return Optional.of(new Frame(
                        bytes.getLong(20),
                        bytes.getInt(12),
                        Arrays.copyOfRange(bytes.array(), HEADER_BYTES, frameBytes)));
            }
            skippedBytes += following;
        }
        skippedBytes += file.size() - at;
        at = file.size();
        return Optional.empty();
    }

    private boolean startsOurs(ByteBuffer bytes, int offset) {
        return offset + HEADER_BYTES <= bytes.limit()
                && bytes.getInt(offset) == SYNC
                && isSound(bytes.slice(offset, HEADER_BYTES))
                && bytes.getChar(offset + 16) == stands
                && bytes.getChar(offset + 18) == channelsPerFrame;
    }

    private static boolean isSound(ByteBuffer header) {
        return header.getInt(0) == SYNC
                && isWithin(header.getInt(12), 1, CHANNELS_IN_ALL)
                && isWithin(header.getChar(16), 2, Layout.MAX_SENSORS)
                && isWithin(header.getChar(18), 1, CHANNELS_IN_ALL)
                && isWithin(header.getLong(20), 0, 7_000_000_000L * TICKS_PER_SECOND);
    }

    private static boolean isWithin(long value, long least, long most) {
        return value >= least && value <= most;
    }

    private static long sizeOf(ByteBuffer header) {
        return HEADER_BYTES + 2L * header.getChar(16) * header.getChar(18);
    }

    private static ByteBuffer headerAt(FileChannel file, long at) throws IOException {
        return ByteBuffer.wrap(Arrays.copyOf(UserFiles.bytesAt(file, at, HEADER_BYTES), HEADER_BYTES));
    }
}
