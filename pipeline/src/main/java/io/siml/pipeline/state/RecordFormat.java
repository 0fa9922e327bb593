package io.siml.pipeline.state;

import static java.util.Objects.requireNonNull;

import io.siml.core.observation.Samples;
import java.io.DataInput;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Writes a record of core with its components' names, so that a new component needs no new format: a value that was
 * stored without it reads as empty, 0 or false. Checkpoints hold these names and those of the records that stand for an
 * interface. So such a name never changes, and a component never changes its type.
 */
final class RecordFormat {
    private record Codec(
            Format.Writer<Object> writer,
            Format.Reader<Object> reader,
            @Nullable Object absent) {}

    private static final Map<Class<?>, Codec> PLAIN = Map.ofEntries(
            plain(boolean.class, (value, out) -> out.writeBoolean(value), DataInput::readBoolean, false),
            plain(int.class, (value, out) -> out.writeInt(value), DataInput::readInt, 0),
            plain(Integer.class, (value, out) -> out.writeInt(value), DataInput::readInt, 0),
            plain(long.class, (value, out) -> out.writeLong(value), DataInput::readLong, 0L),
            plain(double.class, (value, out) -> out.writeDouble(value), DataInput::readDouble, 0.0),
            plain(Double.class, (value, out) -> out.writeDouble(value), DataInput::readDouble, 0.0),
            plain(Long.class, (value, out) -> out.writeLong(value), DataInput::readLong, 0L),
            plain(String.class, (value, out) -> out.writeUTF(value), DataInput::readUTF, ""),
            plain(byte[].class, Parts::writeBytes, Parts::readBytes, new byte[0]),
            plain(int[].class, Parts::writeInts, Parts::readInts, new int[0]),
            plain(float[].class, Parts::writeFloats, Parts::readFloats, new float[0]),
            plain(double[].class, Parts::writeDoubles, Parts::readDoubles, new double[0]),
            plain(OptionalInt.class, Parts::writeOptionalInt, Parts::readOptionalInt, OptionalInt.empty()),
            plain(OptionalLong.class, Parts::writeOptionalLong, Parts::readOptionalLong, OptionalLong.empty()),
            plain(OptionalDouble.class, Parts::writeOptionalDouble, Parts::readOptionalDouble, OptionalDouble.empty()),
            plain(ZMatrixRMaj.class, HalfMatrices::write, HalfMatrices::read, new ZMatrixRMaj(0, 0)),
            plain(Samples.class, SumFormats::writeSamples, SumFormats::readSamples, null));

    private static final Map<Class<?>, Codec> OF_RECORDS = new ConcurrentHashMap<>();

    private RecordFormat() {}

    static <T> Format<T> of(String name, int version, Class<T> type) {
        return new Format<>(
                name,
                version,
                type,
                (value, out) -> cached(type).writer().write(value, out),
                in -> type.cast(cached(type).reader().read(in)));
    }

    private static Codec cached(Class<?> type) {
        return OF_RECORDS.computeIfAbsent(type, RecordFormat::codecOf);
    }

    @SuppressWarnings("unchecked") // a codec only gets values of its own class
    private static <T> Map.Entry<Class<?>, Codec> plain(
            Class<T> type, Format.Writer<T> writer, Format.Reader<T> reader, @Nullable T absent) {
        return Map.entry(type, new Codec((Format.Writer<Object>) writer, (Format.Reader<Object>) reader, absent));
    }

    private static Codec codecOf(Type type) {
        if (type instanceof ParameterizedType generic) {
            return ofContainer(
                    (Class<?>) generic.getRawType(),
                    Arrays.stream(generic.getActualTypeArguments())
                            .map(RecordFormat::codecOf)
                            .toList());
        }
        Class<?> kind = (Class<?>) type;
        if (PLAIN.containsKey(kind)) {
            return PLAIN.get(kind);
        }
        if (kind.isEnum()) {
            Map<String, Object> byName = Arrays.stream(kind.getEnumConstants())
                    .collect(Collectors.toMap(each -> ((Enum<?>) each).name(), each -> each));
            return new Codec(
                    (value, out) -> out.writeUTF(((Enum<?>) value).name()), in -> find(byName, in.readUTF()), null);
        }
        if (kind.isSealed()) {
            Map<String, Codec> byName = Arrays.stream(kind.getPermittedSubclasses())
                    .collect(Collectors.toMap(Class::getSimpleName, RecordFormat::codecOf));
            return new Codec(
                    (value, out) -> {
                        out.writeUTF(value.getClass().getSimpleName());
                        find(byName, value.getClass().getSimpleName()).writer().write(value, out);
                    },
                    in -> find(byName, in.readUTF()).reader().read(in),
                    null);
        }
        return ofRecord(kind);
    }

    @SuppressWarnings("unchecked") // the declared type says what the container holds
    private static Codec ofContainer(Class<?> kind, List<Codec> of) {
        Codec first = of.get(0);
        if (kind == List.class) {
            return new Codec(
                    (value, out) -> Parts.writeList((List<Object>) value, first.writer(), out),
                    in -> Parts.readList(first.reader(), in),
                    List.of());
        }
        if (kind == Optional.class) {
            return new Codec(
                    (value, out) -> Parts.writeOptional((Optional<Object>) value, first.writer(), out),
                    in -> Parts.readOptional(first.reader(), in),
                    Optional.empty());
        }
        if (kind == Set.class) {
            return new Codec(
                    (value, out) -> Parts.writeList(List.copyOf((Set<Object>) value), first.writer(), out),
                    in -> Set.copyOf(Parts.readList(first.reader(), in)),
                    Set.of());
        }
        if (!Map.class.isAssignableFrom(kind)) {
            throw new IllegalArgumentException(kind + " has no format");
        }
        return new Codec(
                (value, out) -> Parts.writeMap(
                        (Map<Object, Object>) value, first.writer(), of.get(1).writer(), out),
                in -> Parts.readMap(first.reader(), of.get(1).reader(), in),
                Collections.emptySortedMap());
    }

    private static Codec ofRecord(Class<?> kind) {
        RecordComponent[] components = requireNonNull(kind.getRecordComponents(), () -> kind + " has no format");
        List<Codec> codecs = Arrays.stream(components)
                .map(component -> codecOf(component.getGenericType()))
                .toList();
        Map<String, Integer> places = IntStream.range(0, components.length)
                .boxed()
                .collect(Collectors.toMap(k -> components[k].getName(), k -> k));
        Constructor<?> canonical = Arrays.stream(kind.getConstructors())
                .filter(each -> Arrays.equals(
                        each.getParameterTypes(),
                        Arrays.stream(components).map(RecordComponent::getType).toArray()))
                .findFirst()
                .orElseThrow();
        return new Codec(
                (value, out) -> {
                    out.writeByte(components.length);
                    for (int k = 0; k < components.length; k++) {
                        RecordComponent component = components[k];
                        out.writeUTF(component.getName());
                        codecs.get(k)
                                .writer()
                                .write(call(() -> component.getAccessor().invoke(value)), out);
                    }
                },
                in -> {
                    Object[] values = codecs.stream().map(Codec::absent).toArray();
                    for (int left = in.readUnsignedByte(); left > 0; left--) {
                        int place = find(places, in.readUTF());
                        values[place] = codecs.get(place).reader().read(in);
                    }
                    return call(() -> canonical.newInstance(values));
                },
                null);
    }

    private static Object call(Callable<Object> reflection) throws IOException {
        try {
            return reflection.call();
        } catch (Exception e) {
            throw new IOException("A record of the state cannot be taken apart or put together", e);
        }
    }

    private static <T> T find(Map<String, T> byName, String name) throws IOException {
        T found = byName.get(name);
        if (found == null) {
            throw new IOException("The state holds '" + name + "', which needs a newer release");
        }
        return found;
    }
}
