package io.siml.ingest.hdf5;

import io.jhdf.Constants;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataSpace;
import io.jhdf.storage.HdfBackingStorage;
import io.siml.core.InputException;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/** Finds where a data set's chunks are stored. */
final class ChunkIndex {
    /**
     * A chunk in the file.
     *
     * @param skipped the filters that were not applied to it
     */
    record Stored(long address, long bytes, BitSet skipped) {}

    /** A chunk's sides. */
    final long[] sides;

    final int chunkBytes;

    private final Function<long[], Optional<Stored>> byStart;

    ChunkIndex(Hdf5Node node, Object layout, int stride) {
        DataSpace space = node.space().orElseThrow();
        long[] shape = space.getDimensionsAsLong();
        int[] narrow = Arrays.copyOf(
                layout instanceof ChunkedDataLayoutMessage old
                        ? old.getChunkDimensions()
                        : ((ChunkedDataLayoutMessageV4) layout).getChunkDimensions(),
                shape.length);
        sides = Arrays.stream(narrow).asLongStream().toArray();
        double bytes = (double) Box.whole(sides).count() * stride;
        if (bytes < 1
                || bytes > Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 4)) {
            throw new InputException("its chunks of the shape " + NumberArray.describe(sides)
                    + " do not fit in memory. Give Java more, or store it in smaller ones, as h5repack -l does.");
        }
        chunkBytes = (int) bytes;
        if (layout instanceof ChunkedDataLayoutMessage old) {
            byStart = listed(
                    old.getBTreeAddress() == Constants.UNDEFINED_ADDRESS
                            ? List.of()
                            : BTreeV1.createDataBTree(node.storage, old.getBTreeAddress(), shape.length)
                                    .getChunks());
        } else {
            byStart = of(
                    node.storage,
                    (ChunkedDataLayoutMessageV4) layout,
                    new DatasetInfo(chunkBytes, shape, narrow),
                    space.getMaxSizes());
        }
    }

    /** Empty for one that was never written. */
    Optional<Stored> at(long[] start) {
        return byStart.apply(start);
    }

    private Function<long[], Optional<Stored>> of(
            HdfBackingStorage storage, ChunkedDataLayoutMessageV4 layout, DatasetInfo info, long[] largest) {
        long address = layout.getAddress();
        if (address == Constants.UNDEFINED_ADDRESS) {
            return listed(List.of());
        }
        return switch (layout.getIndexingType()) {
            case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
                listed(new SingleChunkIndex(layout, info).getAllChunks());
            case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
                numbered(
                        largest,
                        number -> Optional.of(new Stored(address + number * chunkBytes, chunkBytes, new BitSet())));
            case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
                numbered(largest, new ChunkArray(storage, address, chunkBytes)::inFixed);
            case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX ->
                numbered(largest, new ChunkArray(storage, address, chunkBytes)::inExtensible);
            default -> listed(new BTreeIndex(storage, address, info).getAllChunks());
        };
    }

    private static Function<long[], Optional<Stored>> listed(Collection<Chunk> chunks) {
        Map<long[], Stored> all = new TreeMap<>(Arrays::compare);
        chunks.forEach(chunk -> all.put(
                chunk.getChunkOffset(), new Stored(chunk.getAddress(), chunk.getSize(), chunk.getFilterMask())));
        return start -> Optional.ofNullable(all.get(start));
    }

    /** Chunks are numbered as if the data set had its largest shape, with the endless axis as the slowest. */
    private Function<long[], Optional<Stored>> numbered(long[] largest, LongFunction<Optional<Stored>> byNumber) {
        int[] axes = IntStream.range(0, sides.length)
                .boxed()
                .sorted(Comparator.comparing(axis -> largest[axis] >= 0))
                .mapToInt(axis -> axis)
                .toArray();
        return start -> {
            long number = 0;
            for (int axis : axes) {
                number = number * ((largest[axis] + sides[axis] - 1) / sides[axis]) + start[axis] / sides[axis];
            }
            return byNumber.apply(number);
        };
    }
}
