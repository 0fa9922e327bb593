package io.siml.pipeline.state;

import io.siml.core.array.Vector3;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;

/** The formats of lists, optional values and arrays. */
final class Parts {
    private Parts() {}

    static <T> void writeList(List<T> values, Format.Writer<T> writer, DataOutput out) throws IOException {
        out.writeInt(values.size());
        for (T value : values) {
            writer.write(value, out);
        }
    }

    static <T> List<T> readList(Format.Reader<T> reader, DataInput in) throws IOException {
        List<T> values = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            values.add(reader.read(in));
        }
        return List.copyOf(values);
    }

    static <K, V> void writeMap(Map<K, V> map, Format.Writer<K> keys, Format.Writer<V> values, DataOutput out)
            throws IOException {
        out.writeInt(map.size());
        for (Map.Entry<K, V> entry : map.entrySet()) {
            keys.write(entry.getKey(), out);
            values.write(entry.getValue(), out);
        }
    }

    static <K, V> SortedMap<K, V> readMap(Format.Reader<K> keys, Format.Reader<V> values, DataInput in)
            throws IOException {
        SortedMap<K, V> map = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            map.put(keys.read(in), values.read(in));
        }
        return map;
    }

    static void writeVector(Vector3 vector, DataOutput out) throws IOException {
        out.writeDouble(vector.east());
        out.writeDouble(vector.north());
        out.writeDouble(vector.up());
    }

    static Vector3 readVector(DataInput in) throws IOException {
        return new Vector3(in.readDouble(), in.readDouble(), in.readDouble());
    }

    static <T> void writeOptional(Optional<T> value, Format.Writer<T> writer, DataOutput out) throws IOException {
        writeList(value.stream().toList(), writer, out);
    }

    static <T> Optional<T> readOptional(Format.Reader<T> reader, DataInput in) throws IOException {
        return readList(reader, in).stream().findFirst();
    }

    static void writeOptionalDouble(OptionalDouble value, DataOutput out) throws IOException {
        writeDoubles(value.stream().toArray(), out);
    }

    static OptionalDouble readOptionalDouble(DataInput in) throws IOException {
        return Arrays.stream(readDoubles(in)).findFirst();
    }

    static void writeOptionalInt(OptionalInt value, DataOutput out) throws IOException {
        writeList(value.stream().boxed().toList(), (each, target) -> target.writeInt(each), out);
    }

    static OptionalInt readOptionalInt(DataInput in) throws IOException {
        return readList(DataInput::readInt, in).stream()
                .mapToInt(Integer::intValue)
                .findFirst();
    }

    static void writeOptionalLong(OptionalLong value, DataOutput out) throws IOException {
        writeList(value.stream().boxed().toList(), (each, target) -> target.writeLong(each), out);
    }

    static OptionalLong readOptionalLong(DataInput in) throws IOException {
        return readList(DataInput::readLong, in).stream()
                .mapToLong(Long::longValue)
                .findFirst();
    }

    static void writeInts(int[] values, DataOutput out) throws IOException {
        out.writeInt(values.length);
        for (int value : values) {
            out.writeInt(value);
        }
    }

    static int[] readInts(DataInput in) throws IOException {
        return readList(DataInput::readInt, in).stream()
                .mapToInt(Integer::intValue)
                .toArray();
    }

    static void writeDoubles(double[] values, DataOutput out) throws IOException {
        out.writeInt(values.length);
        for (double value : values) {
            out.writeDouble(value);
        }
    }

    static double[] readDoubles(DataInput in) throws IOException {
        double[] values = new double[in.readInt()];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.readDouble();
        }
        return values;
    }

    static void writeFloats(float[] values, DataOutput out) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length);
        bytes.asFloatBuffer().put(values);
        out.writeInt(values.length);
        out.write(bytes.array());
    }

    static float[] readFloats(DataInput in) throws IOException {
        float[] values = new float[in.readInt()];
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length);
        in.readFully(bytes.array());
        bytes.asFloatBuffer().get(values);
        return values;
    }

    static void writeBytes(byte[] bytes, DataOutput out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static byte[] readBytes(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }
}
