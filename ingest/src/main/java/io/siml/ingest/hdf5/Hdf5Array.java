package io.siml.ingest.hdf5;

import io.jhdf.Constants;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.FillValueMessage;
import io.siml.core.InputException;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import io.siml.ingest.numeric.NumberType;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.slf4j.LoggerFactory;

/** A data set of numbers, however it is laid out. */
final class Hdf5Array implements NumberArray {
    private static final int EXTERNAL_FILES = 7;
    private static final int VIRTUAL = 3;

    /** Where the elements come from. */
    interface Store extends Closeable {
        /** Puts a box's elements into room that holds the fill value. Returns false if some were never written. */
        boolean read(Box box, byte[] elements) throws IOException;

        @Override
        default void close() throws IOException {}
    }

    private final long[] shape;
    private final NumberType type;
    private final Store store;
    private final byte[] fill;
    private boolean warned;

    Hdf5Array(Hdf5Node node) {
        this(
                node,
                Hdf5Types.of(node.type())
                        .orElseThrow(() ->
                                new InputException("the data set holds neither real numbers nor complex ones, with the"
                                        + " members r and i.")));
    }

    Hdf5Array(Hdf5Node node, NumberType stored) {
        if (!node.header.bodies(EXTERNAL_FILES).isEmpty()) {
            throw new InputException(
                    "the data set keeps its numbers in raw files outside. Copy it into one file first, as"
                            + " h5repack -l CONTI does.");
        }
        shape = node.shape().orElseThrow();
        ByteBuffer layout = node.header.bodies(DataLayoutMessage.MESSAGE_TYPE).get(0);
        boolean virtual = layout.get(0) >= 4 && layout.get(1) == VIRTUAL;
        type = virtual ? VirtualStore.typeFor(stored) : stored;
        store = virtual ? new VirtualStore(node, layout.position(2), type) : storeOf(node, layout);
        byte[] given = new byte[stored.stride()];
        node.header
                .first(FillValueMessage.MESSAGE_TYPE, FillValueMessage.class)
                .filter(FillValueMessage::isFillValueDefined)
                .ifPresent(value -> value.getFillValue().get(given));
        fill = virtual ? VirtualStore.convert(given, stored, type) : given;
    }

    private Store storeOf(Hdf5Node node, ByteBuffer body) {
        // Version 5 only widens the sizes in a chunk index, which states their width itself.
        ByteBuffer known = ByteBuffer.allocate(body.remaining())
                .put(body.duplicate())
                .put(0, (byte) (body.get(0) == 5 ? 4 : body.get(0)))
                .flip();
        Object layout = node.header.decode(DataLayoutMessage.MESSAGE_TYPE, known);
        int stride = type.stride();
        if (layout instanceof CompactDataLayoutMessage compact) {
            return (box, elements) -> {
                box.forEachRunIn(
                        Box.whole(shape),
                        (from, to, length) -> compact.getDataBuffer()
                                .get((int) from * stride, elements, (int) to * stride, length * stride));
                return true;
            };
        }
        if (layout instanceof ContiguousDataLayoutMessage contiguous) {
            long start = node.storage.getUserBlockSize() + contiguous.getAddress();
            return contiguous.getAddress() == Constants.UNDEFINED_ADDRESS
                    ? (box, elements) -> false
                    : (box, elements) -> {
                        box.forEachRunIn(
                                Box.whole(shape),
                                (from, to, length) -> UserFiles.readFully(
                                        node.storage.getFileChannel(),
                                        start + from * stride,
                                        ByteBuffer.wrap(elements, (int) to * stride, length * stride)));
                        return true;
                    };
        }
        boolean rawEdges = layout instanceof ChunkedDataLayoutMessageV4 && (body.get(2) & 1) != 0;
        return new ChunkStore(node, new ChunkIndex(node, layout, stride), stride, rawEdges);
    }

    @Override
    public long[] shape() {
        return shape;
    }

    @Override
    public NumberType type() {
        return type;
    }

    @Override
    public byte[] read(Box box) {
        byte[] elements = allocate(box);
        if (!Arrays.equals(fill, new byte[fill.length])) {
            for (int at = 0; at < elements.length; at += fill.length) {
                System.arraycopy(fill, 0, elements, at, fill.length);
            }
        }
        if (elements.length > 0 && !Hdf5File.guarded(() -> store.read(box, elements)) && !warned) {
            warned = true;
            LoggerFactory.getLogger(Hdf5Array.class)
                    .warn("Parts of an HDF5 data set were never written. They read as {}.", type.values(fill)[0]);
        }
        return elements;
    }

    @Override
    public void close() throws IOException {
        store.close();
    }
}
