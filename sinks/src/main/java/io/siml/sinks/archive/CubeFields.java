package io.siml.sinks.archive;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MessageOrBuilder;
import io.siml.core.InputException;
import io.siml.sinks.wire.Columns;
import io.siml.sinks.wire.ResultProto;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import nom.tam.fits.ImageHDU;

/**
 * The fields of a cube's results. What all share is in the header, and single values are the table CHANNELS. Each list
 * is an extension as in a map's own file: a table with the column plane, or an image with a row for each plane.
 */
final class CubeFields {
    static final String CHANNELS = "CHANNELS";

    private static final String PLANE = "plane";
    private static final String COUNT = "_count";
    private static final Set<String> SHARED = Set.of("array", "start_ns", "end_ns", "method");
    private static final List<FieldDescriptor> FIELDS =
            ResultProto.Result.getDescriptor().getFields();

    private CubeFields() {}

    static void addKeywords(ResultProto.Result any, Header header) {
        FitsFields.addKeywords(any, field -> SHARED.contains(field.getName()), header);
    }

    /** The results are by their planes, which count from 0. */
    static List<BasicHDU<?>> extensions(SortedMap<Integer, ResultProto.Result> results, int planes) {
        List<Map<String, Object>> rows = new ArrayList<>();
        results.forEach((plane, result) -> rows.add(row(plane, result)));
        List<String> names = Stream.concat(
                        Stream.of(PLANE),
                        FIELDS.stream().map(field -> field.getName() + (FitsFields.isExtension(field) ? COUNT : "")))
                .toList();
        List<BasicHDU<?>> units = new ArrayList<>(List.of(FitsFields.named(CHANNELS, FitsFields.table(names, rows))));
        for (FieldDescriptor field : FIELDS) {
            if (FitsFields.isExtension(field)
                    && results.values().stream()
                            .anyMatch(result -> !itemsOf(result, field).isEmpty())) {
                units.add(FitsFields.named(
                        FitsFields.capitals(field),
                        isNumbers(field) ? image(results, planes, field) : table(results, field)));
            }
        }
        return units;
    }

    private static Map<String, Object> row(int plane, ResultProto.Result result) {
        Map<String, Object> cells = new HashMap<>(Map.of(PLANE, (long) plane));
        for (FieldDescriptor field : FIELDS) {
            List<?> items = itemsOf(result, field);
            if (items.isEmpty() || SHARED.contains(field.getName())) {
                continue;
            }
            if (!FitsFields.isExtension(field)) {
                Object value = result.getField(field);
                cells.put(field.getName(), value instanceof Integer whole ? (Object) whole.longValue() : value);
            } else if (isNumbers(field)) {
                cells.put(field.getName() + COUNT, (long) items.size());
            }
        }
        return cells;
    }

    private static boolean isNumbers(FieldDescriptor field) {
        return field.getJavaType() == FieldDescriptor.JavaType.DOUBLE;
    }

    private static List<?> itemsOf(ResultProto.Result result, FieldDescriptor field) {
        if (field.isRepeated()) {
            return (List<?>) result.getField(field);
        }
        return !field.hasPresence() || result.hasField(field) ? List.of(result.getField(field)) : List.of();
    }

    private static BasicHDU<?> image(
            SortedMap<Integer, ResultProto.Result> results, int planes, FieldDescriptor field) {
        double[][] rows = new double[planes]
                [results.values().stream()
                        .mapToInt(result -> result.getRepeatedFieldCount(field))
                        .max()
                        .orElseThrow()];
        Arrays.stream(rows).forEach(row -> Arrays.fill(row, Double.NaN));
        results.forEach((plane, result) -> {
            List<?> values = itemsOf(result, field);
            IntStream.range(0, values.size()).forEach(k -> rows[plane][k] = (Double) values.get(k));
        });
        return Fits.makeHDU(rows);
    }

    private static BasicHDU<?> table(SortedMap<Integer, ResultProto.Result> results, FieldDescriptor field) {
        List<Map<String, Object>> rows = new ArrayList<>();
        results.forEach((plane, result) -> itemsOf(result, field).forEach(item -> {
            Map<String, Object> cells = Columns.of((MessageOrBuilder) item);
            cells.put(PLANE, (long) plane);
            rows.add(cells);
        }));
        return FitsFields.table(
                Stream.concat(Stream.of(PLANE), Columns.namesOf(field.getMessageType()).stream())
                        .toList(),
                rows);
    }

    /** The inverse of the two. */
    static SortedMap<Integer, ResultProto.Result.Builder> read(List<BasicHDU<?>> units) {
        Map<String, BasicHDU<?>> byName = new HashMap<>();
        units.forEach(unit -> byName.put(String.valueOf(unit.getTrimmedString("EXTNAME")), unit));
        if (!(byName.get(CHANNELS) instanceof BinaryTableHDU channels)) {
            throw new InputException("it has no table of channels.");
        }
        ResultProto.Result shared = StoredFields.of(units.subList(0, 1));
        SortedMap<Integer, ResultProto.Result.Builder> results = new TreeMap<>();
        for (int row = 0; row < channels.getNRows(); row++) {
            ResultProto.Result.Builder result = shared.toBuilder();
            StoredFields.rowOf(channels, row, result);
            int plane = wholeIn(channels, row, PLANE);
            results.put(plane, result);
            for (FieldDescriptor field : FIELDS) {
                if (byName.get(FitsFields.capitals(field)) instanceof ImageHDU image && isNumbers(field)) {
                    Arrays.stream(
                                    ((double[][]) image.getKernel())[plane],
                                    0,
                                    wholeIn(channels, row, field.getName() + COUNT))
                            .forEach(value -> StoredFields.put(result, field, value));
                }
            }
        }
        for (FieldDescriptor field : FIELDS) {
            if (byName.get(FitsFields.capitals(field)) instanceof BinaryTableHDU table
                    && FitsFields.isExtension(field)) {
                for (int row = 0; row < table.getNRows(); row++) {
                    ResultProto.Result.Builder result =
                            results.getOrDefault(wholeIn(table, row, PLANE), shared.toBuilder());
                    StoredFields.put(result, field, StoredFields.rowOf(table, row, result.newBuilderForField(field)));
                }
            }
        }
        return results;
    }

    /** A blank is 0. */
    private static int wholeIn(BinaryTableHDU table, int row, String column) {
        return (int) Math.max(0, table.getData().getLong(row, table.findColumn(column)));
    }
}
