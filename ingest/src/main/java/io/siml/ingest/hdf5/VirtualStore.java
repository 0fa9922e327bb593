package io.siml.ingest.hdf5;

import io.jhdf.Constants;
import io.jhdf.GlobalHeap;
import io.jhdf.Utils;
import io.siml.core.InputException;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import io.siml.ingest.numeric.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** A virtual data set, whose boxes are boxes of other data sets. */
final class VirtualStore implements Hdf5Array.Store {
    private static final int ALL = 3;
    private static final int HYPERSLAB = 2;

    /** An absent box is all of its data set. */
    private record Mapping(String file, String name, Optional<Box> source, Box target) {}

    private final Hdf5Node node;
    private final NumberType type;
    private final List<Mapping> mappings = new ArrayList<>();
    private final Map<Integer, NumberArray> open = new HashMap<>();

    VirtualStore(Hdf5Node node, ByteBuffer layout, NumberType type) {
        this.node = node;
        this.type = type;
        long heap = Header.address(node.storage, layout);
        if (heap == Constants.UNDEFINED_ADDRESS) {
            return;
        }
        ByteBuffer list = new GlobalHeap(node.storage, heap)
                .getObjectData(layout.getInt())
                .order(ByteOrder.LITTLE_ENDIAN);
        require(list.get() == 0);
        for (long left = Utils.readBytesAsUnsignedLong(list, node.storage.getSizeOfLengths()); left > 0; left--) {
            mappings.add(new Mapping(
                    Hdf5Node.text(list).replace("%%", "%"),
                    Hdf5Node.text(list).replace("%%", "%"),
                    selection(list),
                    selection(list).orElse(Box.whole(node.shape().orElseThrow()))));
        }
    }

    /** The parts may each have a type of their own. */
    static NumberType typeFor(NumberType declared) {
        return NumberType.of(NumberType.Kind.FLOAT, Double.BYTES, ByteOrder.LITTLE_ENDIAN, declared.isComplex());
    }

    static byte[] convert(byte[] elements, NumberType from, NumberType to) {
        require(from.isComplex() == to.isComplex());
        double[] values = from.values(elements);
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length).order(to.order());
        bytes.asDoubleBuffer().put(values);
        return bytes.array();
    }

    private static Optional<Box> selection(ByteBuffer list) {
        int kind = list.getInt();
        int version = list.getInt();
        require(kind == ALL || kind == HYPERSLAB);
        if (kind == ALL) {
            list.getLong();
            return Optional.empty();
        }
        boolean regular = version > 1 && (list.get() & 1) != 0;
        int width = version == 1 ? Integer.BYTES : version == 2 ? Long.BYTES : list.get();
        list.position(list.position() + (version == 1 ? 8 : version == 2 ? 4 : 0));
        int rank = list.getInt();
        require(rank > 0 && rank <= 32);
        return Optional.of(boxOf(rank, regular, () -> Utils.readBytesAsUnsignedLong(list, width)));
    }

    /** A start, stride, count and block for each axis, or else a list of corners. */
    private static Box boxOf(int rank, boolean regular, LongSupplier next) {
        Box box = Box.whole(new long[rank]);
        if (regular) {
            for (int axis = 0; axis < rank; axis++) {
                box.start()[axis] = next.getAsLong();
                long stride = next.getAsLong();
                long count = next.getAsLong();
                long block = next.getAsLong();
                require(count > 0 && block > 0 && (count == 1 || stride == block));
                box.size()[axis] = count * block;
            }
        } else {
            require(next.getAsLong() == 1);
            Arrays.setAll(box.start(), axis -> next.getAsLong());
            Arrays.setAll(box.size(), axis -> next.getAsLong() + 1 - box.start()[axis]);
        }
        return box;
    }

    private static void require(boolean simple) {
        if (!simple) {
            throw new InputException(
                    "this virtual data set does not join its parts as plain blocks. Copy it into one file"
                            + " first, as h5repack -l CONTI does.");
        }
    }

    @Override
    public boolean read(Box box, byte[] elements) throws IOException {
        long covered = 0;
        for (int k = 0; k < mappings.size(); k++) {
            Mapping mapping = mappings.get(k);
            Box part = mapping.target.intersection(box);
            if (part.count() > 0) {
                NumberArray source = open.computeIfAbsent(
                        k, key -> node.rootOf(mapping.file).get(mapping.name).array());
                part.scatter(
                        convert(source.read(inSource(part, mapping, source.shape())), source.type(), type),
                        type.stride(),
                        box,
                        elements);
                covered += part.count();
            } else if (open.containsKey(k)) {
                open.remove(k).close();
            }
        }
        return covered >= box.count();
    }

    /** The two boxes have the same sides, but for those of 1. */
    private static Box inSource(Box part, Mapping mapping, long[] shape) {
        Box source = mapping.source.orElse(Box.whole(shape));
        int[] from = longAxes(source);
        int[] to = longAxes(mapping.target);
        require(from.length == to.length && source.size().length == shape.length);
        if (source.intersection(Box.whole(shape)).count() < source.count()) {
            throw new InputException("its part " + mapping.file + " is shorter than the virtual data set says.");
        }
        Box box = new Box(source.start().clone(), source.size().clone());
        for (int k = 0; k < from.length; k++) {
            require(source.size()[from[k]] == mapping.target.size()[to[k]]);
            box.start()[from[k]] += part.start()[to[k]] - mapping.target.start()[to[k]];
            box.size()[from[k]] = part.size()[to[k]];
        }
        return box;
    }

    private static int[] longAxes(Box box) {
        return IntStream.range(0, box.size().length)
                .filter(axis -> box.size()[axis] > 1)
                .toArray();
    }

    @Override
    public void close() throws IOException {
        for (NumberArray source : open.values()) {
            source.close();
        }
    }
}
