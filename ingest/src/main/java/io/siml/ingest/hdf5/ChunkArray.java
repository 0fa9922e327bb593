package io.siml.ingest.hdf5;

import io.jhdf.Constants;
import io.jhdf.Utils;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The two indexes of HDF5 1.10 that list chunks by number: the fixed array and the extensible one. */
final class ChunkArray {
    private static final int KEPT_BLOCKS = 64;
    private static final int CHECKSUM = Integer.BYTES;

    private final HdfBackingStorage storage;
    private final int chunkBytes;
    private final int offsets;
    private final ByteBuffer header;
    private final int entryBytes;

    /** A block's signature, version, client and header address. */
    private final int prefix;

    private final Map<Long, ByteBuffer> blocks = new HashMap<>();

    ChunkArray(HdfBackingStorage storage, long address, int chunkBytes) {
        this.storage = storage;
        this.chunkBytes = chunkBytes;
        this.offsets = storage.getSizeOfOffsets();
        this.prefix = 6 + offsets;
        boolean fixed = Header.block(storage, address, 1).get() == 'F';
        int lengths = storage.getSizeOfLengths();
        this.header = Header.checked(storage, address, (fixed ? 8L + lengths : 12L + 6L * lengths) + offsets);
        this.entryBytes = setting(6);
    }

    Optional<ChunkIndex.Stored> inFixed(long number) {
        long page = 1L << setting(7);
        long count = Utils.readBytesAsUnsignedLong(header.position(8), storage.getSizeOfLengths());
        long block = Header.address(storage, header);
        if (block == Constants.UNDEFINED_ADDRESS || number >= count) {
            return Optional.empty();
        }
        if (count <= page) {
            return entry(block, prefix, count, number);
        }
        long bitmap = ((count + page - 1) / page + 7) / 8;
        if (!isSet(block(block, prefix + bitmap), prefix, number / page)) {
            return Optional.empty();
        }
        return entry(
                block + prefix + bitmap + CHECKSUM + number / page * (page * entryBytes + CHECKSUM),
                0,
                Math.min(page, count - number / page * page),
                number % page);
    }

    /** The first few are in the index block. The rest are in data blocks, which double in size and number by turns. */
    Optional<ChunkIndex.Stored> inExtensible(long number) {
        int bits = setting(7);
        int inIndex = setting(8);
        int leastEntries = setting(9);
        int directBlocks = 2 * (setting(10) - 1);
        int directLevels = 2 * log2(setting(10));
        int levels = 1 + bits - log2(leastEntries);
        long address = Header.address(storage, header.position(12 + 6 * storage.getSizeOfLengths()));
        if (address == Constants.UNDEFINED_ADDRESS) {
            return Optional.empty();
        }
        int pointers = prefix + inIndex * entryBytes;
        ByteBuffer index = block(address, pointers + (long) (directBlocks + levels - directLevels) * offsets);
        if (number < inIndex) {
            return entryAt(index.position(prefix + (int) number * entryBytes));
        }
        int level = log2((number - inIndex) / leastEntries + 1);
        long inLevel = number - inIndex - ((1L << level) - 1) * leastEntries;
        long entries = (1L << ((level + 1) / 2)) * leastEntries;
        int dataPrefix = prefix + (bits + 7) / 8;
        if (level < directLevels) {
            int before =
                    IntStream.range(0, level).map(lower -> 1 << (lower / 2)).sum();
            return entry(
                    Header.address(storage, index.position(pointers + (int) (before + inLevel / entries) * offsets)),
                    dataPrefix,
                    entries,
                    inLevel % entries);
        }
        long secondary =
                Header.address(storage, index.position(pointers + (directBlocks + level - directLevels) * offsets));
        return secondary == Constants.UNDEFINED_ADDRESS
                ? Optional.empty()
                : inSecondary(secondary, dataPrefix, 1L << (level / 2), entries, inLevel);
    }

    private Optional<ChunkIndex.Stored> inSecondary(
            long address, int dataPrefix, long dataBlocks, long entries, long number) {
        long page = 1L << setting(11);
        long pages = entries > page ? entries / page : 0;
        long bitmap = dataBlocks * ((pages + 7) / 8);
        ByteBuffer secondary = block(address, dataPrefix + bitmap + dataBlocks * offsets);
        long data =
                Header.address(storage, secondary.position((int) (dataPrefix + bitmap + number / entries * offsets)));
        if (pages == 0 || data == Constants.UNDEFINED_ADDRESS) {
            return entry(data, dataPrefix, entries, number % entries);
        }
        return isSet(secondary, dataPrefix, number / page)
                ? entry(
                        data + dataPrefix + CHECKSUM + number % entries / page * (page * entryBytes + CHECKSUM),
                        0,
                        page,
                        number % page)
                : Optional.empty();
    }

    private Optional<ChunkIndex.Stored> entry(long block, int skipped, long entries, long number) {
        return block == Constants.UNDEFINED_ADDRESS
                ? Optional.empty()
                : entryAt(block(block, skipped + entries * entryBytes).position((int) (skipped + number * entryBytes)));
    }

    private Optional<ChunkIndex.Stored> entryAt(ByteBuffer entry) {
        long address = Header.address(storage, entry);
        if (address == Constants.UNDEFINED_ADDRESS) {
            return Optional.empty();
        }
        if (entryBytes == offsets) {
            return Optional.of(new ChunkIndex.Stored(address, chunkBytes, new BitSet()));
        }
        long bytes = Utils.readBytesAsUnsignedLong(entry, entryBytes - offsets - Integer.BYTES);
        return Optional.of(
                new ChunkIndex.Stored(address, bytes, BitSet.valueOf(entry.slice(entry.position(), Integer.BYTES))));
    }

    private ByteBuffer block(long address, long length) {
        if (blocks.size() > KEPT_BLOCKS) {
            blocks.clear();
        }
        return blocks.computeIfAbsent(address, key -> Header.checked(storage, address, length));
    }

    private int setting(int at) {
        return Byte.toUnsignedInt(header.get(at));
    }

    private static boolean isSet(ByteBuffer block, int bitmapAt, long bit) {
        return (block.get(bitmapAt + (int) (bit / 8)) & (0x80 >> (bit % 8))) != 0;
    }

    private static int log2(long value) {
        return 63 - Long.numberOfLeadingZeros(value);
    }
}
