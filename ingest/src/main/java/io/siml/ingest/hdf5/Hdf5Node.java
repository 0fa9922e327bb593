package io.siml.ingest.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import io.siml.core.InputException;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import io.siml.ingest.numeric.NumberType;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group or a data set. Every fault of the file is an {@link InputException}. */
public final class Hdf5Node {
    private final Hdf5File owner;
    private final Path file;
    final HdfBackingStorage storage;
    final Header header;
    private @Nullable Map<String, Supplier<Hdf5Node>> links;

    Hdf5Node(Hdf5File owner, Path file, HdfBackingStorage storage, long address) {
        this.owner = owner;
        this.file = file;
        this.storage = storage;
        this.header = new Header(storage, address);
    }

    /** What a path leads to, from here or with a leading slash from the file's root. */
    public Optional<Hdf5Node> find(String path) {
        Optional<Hdf5Node> found = Optional.of(path.startsWith("/") ? rootOf(".") : this);
        for (String name : path.split("/", -1)) {
            if (!name.isEmpty() && !name.equals(".")) {
                found = found.map(group -> group.links().get(name)).map(link -> Hdf5File.guarded(link::get));
            }
        }
        return found;
    }

    public Hdf5Node get(String path) {
        return find(path)
                .orElseThrow(() -> new InputException(file.getFileName() + " has no data set '" + path + "'."));
    }

    /** Empty for a group. */
    public Optional<long[]> shape() {
        return space().map(DataSpace::getDimensionsAsLong);
    }

    public boolean holdsNumbers() {
        return unlessUnreadable(
                        () -> space().isPresent() && Hdf5Types.of(type()).isPresent())
                .findAny()
                .orElse(false);
    }

    /** Closing it leaves the file open. */
    public NumberArray array() {
        return Hdf5File.guarded(() -> new Hdf5Array(this));
    }

    /** A number or a text, or the first of several. */
    public Optional<Object> attribute(String name) {
        return Hdf5File.guarded(() -> attributes().stream()
                .filter(attribute -> attribute.getName().equals(name) && attribute.getDataBuffer() != null)
                .findFirst()
                .map(attribute -> Array.get(
                        DatasetReader.readDataset(attribute.getDataType(), attribute.getDataBuffer(), 1, storage), 0)));
    }

    /** The root of this file, for ".", or of one that it names. */
    Hdf5Node rootOf(String name) {
        return owner.rootBeside(file, name.equals(".") ? file.toString() : name);
    }

    Optional<DataSpace> space() {
        return Hdf5File.guarded(() -> header.first(DataSpaceMessage.MESSAGE_TYPE, DataSpaceMessage.class)
                .map(DataSpaceMessage::getDataSpace));
    }

    DataType type() {
        return header.first(DataTypeMessage.MESSAGE_TYPE, DataTypeMessage.class)
                .orElseThrow(() -> new InputException("this is a group, not a data set."))
                .getDataType();
    }

    private List<AttributeMessage> attributes() {
        List<Supplier<AttributeMessage>> all = new ArrayList<>();
        header.bodies(AttributeMessage.MESSAGE_TYPE)
                .forEach(body -> all.add(() -> (AttributeMessage) header.decode(AttributeMessage.MESSAGE_TYPE, body)));
        header.first(AttributeInfoMessage.MESSAGE_TYPE, AttributeInfoMessage.class)
                .filter(info -> info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS)
                .ifPresent(info -> {
                    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
                    new BTreeV2<AttributeNameForIndexedAttributesRecord>(storage, info.getAttributeNameBTreeAddress())
                            .getRecords()
                            .forEach(entry -> all.add(() ->
                                    new AttributeMessage(heap.getId(entry.getHeapId()), storage, entry.getFlags())));
                });
        return all.stream().flatMap(Hdf5Node::unlessUnreadable).toList();
    }

    /** What is not asked for must not spoil the file. */
    private static <T> Stream<T> unlessUnreadable(Supplier<T> reading) {
        try {
            return Stream.of(Hdf5File.guarded(reading::get));
        } catch (InputException e) {
            return Stream.empty();
        }
    }

    /** Of a group: those that can be opened. */
    public Map<String, Hdf5Node> members() {
        Map<String, Hdf5Node> members = new TreeMap<>();
        links().forEach((name, link) -> unlessUnreadable(link).forEach(node -> members.put(name, node)));
        return members;
    }

    /** All of a small data set of numbers or texts, as a flat Java array. */
    private Object values() {
        return Hdf5File.guarded(() -> {
            DataType type = type();
            long[] shape = shape().orElseThrow();
            byte[] bytes = new Hdf5Array(
                            this,
                            new NumberType(NumberType.Kind.UNSIGNED, 1, ByteOrder.LITTLE_ENDIAN, type.getSize(), 0, -1))
                    .read(Box.whole(shape));
            return DatasetReader.readDataset(
                    type,
                    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN),
                    (int) Box.whole(shape).count(),
                    storage);
        });
    }

    /** All of a small data set. */
    public double[] numbers() {
        NumberArray array = array();
        return Hdf5File.guarded(() -> array.type().values(array.read(Box.whole(array.shape()))));
    }

    /** All of a small data set, without the blanks that pad them. */
    public List<String> texts() {
        return values() instanceof Object[] all
                ? Arrays.stream(all).map(text -> String.valueOf(text).strip()).toList()
                : List.of();
    }

    private Map<String, Supplier<Hdf5Node>> links() {
        if (links == null) {
            links = Hdf5File.guarded(() -> {
                Map<String, Supplier<Hdf5Node>> found = new TreeMap<>();
                header.first(SymbolTableMessage.MESSAGE_TYPE, SymbolTableMessage.class)
                        .ifPresent(table -> addOldLinks(table, found));
                newLinks()
                        .forEach(link -> found.put(link.getLinkName(), () -> switch (link.getLinkType()) {
                            case HARD -> new Hdf5Node(owner, file, storage, link.getHardLinkAddress());
                            case SOFT -> get(link.getSoftLink());
                            case EXTERNAL -> rootOf(link.getExternalFile()).get(link.getExternalPath());
                        }));
                return found;
            });
        }
        return links;
    }

    private void addOldLinks(SymbolTableMessage table, Map<String, Supplier<Hdf5Node>> found) {
        ByteBuffer texts = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
        for (long address :
                BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
            for (SymbolTableEntry entry : new GroupSymbolTableNode(storage, address).getSymbolTableEntries()) {
                found.put(
                        text(texts.position(entry.getLinkNameOffset())),
                        () -> entry.getCacheType() == 2
                                ? get(text(texts.position(entry.getLinkValueOffset())))
                                : new Hdf5Node(owner, file, storage, entry.getObjectHeaderAddress()));
            }
        }
    }

    private List<LinkMessage> newLinks() {
        List<LinkMessage> all = new ArrayList<>(header.all(LinkMessage.MESSAGE_TYPE, LinkMessage.class));
        header.first(LinkInfoMessage.MESSAGE_TYPE, LinkInfoMessage.class)
                .filter(info -> info.getBTreeNameIndexAddress() != Constants.UNDEFINED_ADDRESS)
                .ifPresent(info -> {
                    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
                    new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
                            .getRecords()
                            .forEach(entry -> all.add(
                                    LinkMessage.fromBuffer(heap.getId(entry.getId()), storage.getSuperblock())));
                });
        return all;
    }

    /** Up to the next zero, which it passes. */
    static String text(ByteBuffer from) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (byte next = from.get(); next != 0; next = from.get()) {
            bytes.write(next);
        }
        return bytes.toString(UTF_8);
    }
}
