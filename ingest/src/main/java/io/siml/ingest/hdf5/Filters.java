package io.siml.ingest.hdf5;

import com.ning.compress.lzf.util.ChunkDecoderFactory;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.siml.core.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/** Undoes what was done to a chunk before it was stored. */
final class Filters {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final int LZF = 32_000;
    private static final Map<Integer, String> UNKNOWN = Map.of(4, "szip", 5, "nbit", 6, "scaleoffset");

    private Filters() {}

    static byte[] undo(List<FilterInfo> filters, BitSet skipped, byte[] stored, int chunkBytes) throws IOException {
        List<FilterInfo> applied = IntStream.range(0, filters.size())
                .filter(k -> !skipped.get(k))
                .mapToObj(filters::get)
                .toList();
        byte[] bytes = stored;
        for (int k = applied.size() - 1; k >= 0; k--) {
            long checksums = applied.stream()
                    .limit(k)
                    .filter(filter -> filter.getId() == FLETCHER)
                    .count();
            bytes = undo(applied.get(k), bytes, chunkBytes + Integer.BYTES * (int) checksums);
        }
        if (bytes.length != chunkBytes) {
            throw new IOException("a chunk has " + bytes.length + " bytes in place of " + chunkBytes);
        }
        return bytes;
    }

    private static byte[] undo(FilterInfo filter, byte[] bytes, int expected) throws IOException {
        switch (filter.getId()) {
            case DEFLATE -> {
                try (InputStream input = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
                    return input.readNBytes(expected + 1);
                }
            }
            case SHUFFLE -> {
                return unshuffled(bytes, filter.getData()[0]);
            }
            case FLETCHER -> {
                return verified(bytes);
            }
            case LZF -> {
                byte[] plain = new byte[expected];
                ChunkDecoderFactory.safeInstance().decodeChunk(bytes, 0, plain, 0, expected);
                return plain;
            }
            default -> {
                return byLibrary(filter).decode(bytes);
            }
        }
    }

    private static io.jhdf.filter.FilterPipeline byLibrary(FilterInfo filter) {
        try {
            return FilterManager.getPipeline(List.of(filter));
        } catch (HdfFilterException e) {
            throw new InputException(
                    "its data is packed with the filter " + UNKNOWN.getOrDefault(filter.getId(), filter.getName())
                            + ", which cannot be read. Convert it first: h5repack -f GZIP=1 IN.h5 OUT.h5.",
                    e);
        }
    }

    /** Bytes beyond the last whole element stay where they are. */
    private static byte[] unshuffled(byte[] bytes, int stride) {
        byte[] plain = bytes.clone();
        int count = bytes.length / stride;
        for (int part = 0, from = 0; count > 0 && part < stride; part++) {
            for (int element = 0; element < count; element++) {
                plain[element * stride + part] = bytes[from++];
            }
        }
        return plain;
    }

    /** Fletcher's two sums, of big-endian words. 0 and 65535 stand for the same sum. */
    private static byte[] verified(byte[] bytes) throws IOException {
        int length = bytes.length - Integer.BYTES;
        long first = 0;
        long second = 0;
        for (int at = 0; at < length; at += 2) {
            first = (first + ((bytes[at] & 0xFF) << 8) + (at + 1 < length ? bytes[at + 1] & 0xFF : 0)) % 0xFFFF;
            second = (second + first) % 0xFFFF;
        }
        ByteBuffer stated = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (stated.getChar(length) % 0xFFFF != first || stated.getChar(length + 2) % 0xFFFF != second) {
            throw new IOException("a chunk's checksum is wrong");
        }
        return Arrays.copyOf(bytes, length);
    }
}
