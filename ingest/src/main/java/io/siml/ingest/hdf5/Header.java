package io.siml.ingest.hdf5;

import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The messages of an object's header. Each is decoded only when it is asked for. */
final class Header {
    private static final int CONTINUATION = 0x10;
    private static final int SHARED = 2;
    private static final int MAX_BLOCKS = 10_000;

    private record Entry(int type, int flags, ByteBuffer body) {}

    private final HdfBackingStorage storage;
    private final List<Entry> entries = new ArrayList<>();

    Header(HdfBackingStorage storage, long address) {
        this.storage = storage;
        ByteBuffer start = block(storage, address, 16);
        boolean second = start.get(0) == 'O';
        int flags = start.get(5);
        Deque<ByteBuffer> blocks = new ArrayDeque<>();
        if (second) {
            int sizeAt = 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
            int sizeBytes = 1 << (flags & 3);
            long size = Utils.readBytesAsUnsignedLong(block(storage, address + sizeAt, sizeBytes), sizeBytes);
            blocks.add(checked(storage, address, sizeAt + sizeBytes + size).position(sizeAt + sizeBytes));
        } else if (start.get(0) == 1) {
            blocks.add(block(storage, address + 16, start.getInt(8)));
        } else {
            throw new IllegalStateException("there is no object header at " + address);
        }
        for (int count = 0; !blocks.isEmpty(); count++) {
            if (count == MAX_BLOCKS) {
                throw new IllegalStateException("an object header has no end");
            }
            readBlock(blocks.remove(), second, second ? ((flags & 4) == 0 ? 0 : 2) : 3, blocks);
        }
    }

    private void readBlock(ByteBuffer block, boolean second, int padding, Deque<ByteBuffer> further) {
        while (block.remaining() >= (second ? 4 : 5) + padding) {
            int type = second ? Byte.toUnsignedInt(block.get()) : block.getChar();
            int size = block.getChar();
            int flags = block.get();
            ByteBuffer body = block.slice(block.position() + padding, size).order(ByteOrder.LITTLE_ENDIAN);
            block.position(block.position() + padding + size);
            if (type == CONTINUATION) {
                long address = address(storage, body);
                long length = Utils.readBytesAsUnsignedLong(body, storage.getSizeOfLengths());
                further.add(
                        second
                                ? checked(storage, address, length - Integer.BYTES)
                                        .position(4)
                                : block(storage, address, length));
            } else {
                entries.add(new Entry(type, flags, body));
            }
        }
    }

    static ByteBuffer block(HdfBackingStorage storage, long address, long length) {
        if (address < 0 || length < 0 || length > storage.size() - storage.getUserBlockSize() - address) {
            throw new IllegalStateException(length + " bytes at " + address + " lie beyond its end");
        }
        return storage.readBufferFromAddress(address, Math.toIntExact(length)).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A block that a checksum follows. */
    static ByteBuffer checked(HdfBackingStorage storage, long address, long length) {
        ByteBuffer block = block(storage, address, length + Integer.BYTES);
        ChecksumUtils.validateChecksum(block);
        return block.rewind().limit((int) length);
    }

    static long address(HdfBackingStorage storage, ByteBuffer from) {
        return Utils.readBytesAsUnsignedLong(from, storage.getSizeOfOffsets());
    }

    List<ByteBuffer> bodies(int type) {
        return entries.stream()
                .filter(entry -> entry.type == type)
                .map(entry -> {
                    ByteBuffer body = entry.body.duplicate().order(ByteOrder.LITTLE_ENDIAN);
                    // A named type, say, is kept in an object of its own.
                    return (entry.flags & SHARED) == 0
                            ? body
                            : new Header(storage, address(storage, body.position(body.get(0) == 1 ? 8 : 2)))
                                    .bodies(type)
                                    .get(0);
                })
                .toList();
    }

    <T> List<T> all(int type, Class<T> kind) {
        return bodies(type).stream().map(body -> kind.cast(decode(type, body))).toList();
    }

    <T> Optional<T> first(int type, Class<T> kind) {
        return all(type, kind).stream().findFirst();
    }

    Object decode(int type, ByteBuffer body) {
        ByteBuffer message = ByteBuffer.allocate(4 + body.remaining()).order(ByteOrder.LITTLE_ENDIAN);
        message.put((byte) type).putChar((char) body.remaining()).put((byte) 0).put(body);
        return io.jhdf.object.message.Message.readObjectHeaderV2Message(message.flip(), storage, false);
    }
}
