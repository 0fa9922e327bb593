package io.siml.ingest.hdf5;

import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.jhdf.storage.HdfBackingStorage;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.numeric.Box;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A data set in chunks. Each is unpacked once, and kept while successive reads touch it. With a chunk for each channel
 * that is the whole recording, so what does not fit in memory goes to a scratch file.
 */
final class ChunkStore implements Hdf5Array.Store {
    /** Gives a range of a chunk's plain bytes. */
    private interface Plain {
        void read(long from, ByteBuffer target) throws IOException;
    }

    /** {@code slot} is its place in the scratch file, or negative. */
    private record Kept(Box box, Plain plain, int slot) {}

    private final HdfBackingStorage storage;
    private final long[] shape;
    private final ChunkIndex index;
    private final int stride;
    private final boolean rawEdges;
    private final List<FilterInfo> filters;
    private final Map<long[], Kept> kept = new TreeMap<>(Arrays::compare);
    private final BitSet slots = new BitSet();
    private @Nullable FileChannel scratch;

    /** With {@code rawEdges}, chunks that reach past the data set's edge are stored without the filters. */
    ChunkStore(Hdf5Node node, ChunkIndex index, int stride, boolean rawEdges) {
        this.storage = node.storage;
        this.shape = node.shape().orElseThrow();
        this.index = index;
        this.stride = stride;
        this.rawEdges = rawEdges;
        this.filters = node.header
                .first(FilterPipelineMessage.MESSAGE_TYPE, FilterPipelineMessage.class)
                .map(FilterPipelineMessage::getFilters)
                .orElse(List.of());
    }

    @Override
    public boolean read(Box box, byte[] elements) throws IOException {
        kept.values().removeIf(chunk -> chunk.box.intersection(box).count() == 0);
        slots.clear();
        kept.values().stream().mapToInt(Kept::slot).filter(slot -> slot >= 0).forEach(slots::set);
        long[] sides = index.sides;
        Box grid = Box.whole(new long[sides.length]);
        Arrays.setAll(grid.start(), axis -> box.start()[axis] / sides[axis]);
        Arrays.setAll(
                grid.size(), axis -> (box.start()[axis] + box.size()[axis] - 1) / sides[axis] + 1 - grid.start()[axis]);
        boolean whole = true;
        long[] cell = grid.start().clone();
        do {
            Box chunk = new Box(
                    IntStream.range(0, cell.length)
                            .mapToLong(axis -> cell[axis] * sides[axis])
                            .toArray(),
                    sides);
            Optional<Plain> plain = plainOf(chunk);
            whole &= plain.isPresent();
            if (plain.isPresent()) {
                Box part = chunk.intersection(box);
                byte[] gathered = new byte[(int) part.count() * stride];
                part.forEachRunIn(
                        chunk,
                        (from, to, length) -> plain.get()
                                .read(from * stride, ByteBuffer.wrap(gathered, (int) to * stride, length * stride)));
                part.scatter(gathered, stride, box, elements);
            }
        } while (grid.advance(cell, cell.length));
        return whole;
    }

    private Optional<Plain> plainOf(Box chunk) throws IOException {
        Kept known = kept.get(chunk.start());
        if (known != null) {
            return Optional.of(known.plain);
        }
        ChunkIndex.Stored stored = index.at(chunk.start()).orElse(null);
        if (stored == null) {
            return Optional.empty();
        }
        if (filters.isEmpty()
                || (rawEdges && chunk.intersection(Box.whole(shape)).count() < chunk.count())) {
            return Optional.of((from, target) -> UserFiles.readFully(
                    storage.getFileChannel(), storage.getUserBlockSize() + stored.address() + from, target));
        }
        Kept unpacked = keep(
                chunk,
                Filters.undo(
                        filters,
                        stored.skipped(),
                        Header.block(storage, stored.address(), stored.bytes()).array(),
                        index.chunkBytes));
        kept.put(chunk.start(), unpacked);
        return Optional.of(unpacked.plain);
    }

    private Kept keep(Box chunk, byte[] bytes) throws IOException {
        if ((kept.size() - slots.cardinality() + 1L) * bytes.length
                <= Runtime.getRuntime().maxMemory() / 8) {
            return new Kept(chunk, (from, target) -> target.put(bytes, (int) from, target.remaining()), -1);
        }
        FileChannel file = scratch == null ? UserFiles.scratch() : scratch;
        scratch = file;
        int slot = slots.nextClearBit(0);
        slots.set(slot);
        long start = (long) slot * bytes.length;
        Channels.newOutputStream(file.position(start)).write(bytes);
        return new Kept(chunk, (from, target) -> UserFiles.readFully(file, start + from, target), slot);
    }

    @Override
    public void close() throws IOException {
        if (scratch != null) {
            scratch.close();
        }
    }
}
