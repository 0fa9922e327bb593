package io.siml.sinks.archive;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MessageOrBuilder;
import io.siml.core.observation.Times;
import io.siml.sinks.wire.Columns;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.BinaryTable;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import org.jspecify.annotations.Nullable;

/**
 * A result's fields in a FITS file. A single value, or a short list, is a keyword. A list of real numbers is an image
 * extension, and a list of messages a binary table, each under the field's name in capitals.
 */
final class FitsFields {
    private record Keyword(String name, @Nullable String comment, boolean always) {}

    /** A field that is not here has its name in capitals as its keyword, cut to 8 letters. */
    private static final Map<String, Keyword> KEYWORDS = Map.ofEntries(
            Map.entry("array", new Keyword("TELESCOP", null, true)),
            Map.entry("frequency_hz", new Keyword("FREQ", "[Hz]", true)),
            Map.entry("low_hz", new Keyword("FREQLOW", "[Hz] lower edge of the band", false)),
            Map.entry("high_hz", new Keyword("FREQHIGH", "[Hz] upper edge of the band", false)),
            Map.entry("start_ns", new Keyword("DATE-OBS", "start of the window", true)),
            Map.entry("end_ns", new Keyword("DATE-END", "end of the window", true)),
            Map.entry("snapshots", new Keyword("NSNAP", "snapshots", true)),
            Map.entry("fill", new Keyword("FILL", "snapshots received over expected", false)),
            Map.entry("blanked", new Keyword("NBLANK", "further snapshots, cut out as interference", true)),
            Map.entry("channels", new Keyword("NCHAN", "channels summed", false)),
            Map.entry("sensors", new Keyword("NSENSOR", "sensors used", true)),
            Map.entry("flagged", new Keyword("FLAGGED", null, true)),
            Map.entry("flag_reasons", new Keyword("FLAGWHY", null, true)),
            Map.entry("sieve", new Keyword("SIEVE", "size of the sieve", false)),
            Map.entry("compact", new Keyword("COMPACT", "the compact sieve made the map", false)),
            Map.entry("noise", new Keyword("NOISE", "the method's noise power", false)),
            Map.entry("noise_floor", new Keyword("NOISEFLR", "noise floor", false)),
            Map.entry("eigensolver", new Keyword("EIGSOLVE", "warm or full", false)),
            Map.entry("loading", new Keyword("LOADING", "added to the diagonal", false)),
            Map.entry("rounds", new Keyword("ROUNDS", "of refinement", false)),
            Map.entry("calibration", new Keyword("CALIB", null, false)));

    private FitsFields() {}

    static String keywordOf(FieldDescriptor field) {
        return keyword(field).name();
    }

    private static Keyword keyword(FieldDescriptor field) {
        String capitals = capitals(field);
        return KEYWORDS.getOrDefault(
                field.getName(), new Keyword(capitals.substring(0, Math.min(8, capitals.length())), null, false));
    }

    static String capitals(FieldDescriptor field) {
        return field.getName().toUpperCase(Locale.ROOT);
    }

    static boolean isExtension(FieldDescriptor field) {
        return field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                || (field.isRepeated() && field.getJavaType() == FieldDescriptor.JavaType.DOUBLE);
    }

    static void addKeywords(MessageOrBuilder result, Header header) {
        addKeywords(result, field -> true, header);
    }

    static void addKeywords(MessageOrBuilder result, Predicate<FieldDescriptor> wanted, Header header) {
        Map<FieldDescriptor, Object> present = result.getAllFields();
        for (FieldDescriptor field : result.getDescriptorForType().getFields()) {
            Keyword keyword = keyword(field);
            if (isExtension(field) || !wanted.test(field) || !(keyword.always() || present.containsKey(field))) {
                continue;
            }
            Object value = result.getField(field);
            if (value instanceof Long nanos && field.getName().endsWith("_ns")) {
                header.addValue(keyword.name(), Times.instant(nanos).toString().replace("Z", ""), keyword.comment());
            } else if (value instanceof Number number) {
                header.addValue(keyword.name(), number, keyword.comment());
            } else if (value instanceof Boolean truth) {
                header.addValue(keyword.name(), truth, keyword.comment());
            } else {
                header.addValue(keyword.name(), text(value), keyword.comment());
            }
        }
    }

    /** By the fields' numbers, so that a new one goes last and the others keep their places. */
    static List<BasicHDU<?>> extensions(MessageOrBuilder result) {
        return result.getAllFields().keySet().stream()
                .filter(FitsFields::isExtension)
                .sorted(Comparator.comparing(
                                (FieldDescriptor field) -> field.getJavaType() == FieldDescriptor.JavaType.MESSAGE)
                        .thenComparingInt(FieldDescriptor::getNumber))
                .<BasicHDU<?>>map(field -> named(
                        capitals(field),
                        extension(
                                field,
                                result.getField(field) instanceof List<?> list
                                        ? list
                                        : List.of(result.getField(field)))))
                .toList();
    }

    static BasicHDU<?> named(String name, BasicHDU<?> extension) {
        extension.getHeader().addValue("EXTNAME", name, null);
        return extension;
    }

    private static BasicHDU<?> extension(FieldDescriptor field, List<?> values) {
        if (field.getJavaType() == FieldDescriptor.JavaType.DOUBLE) {
            return Fits.makeHDU(values.stream().mapToDouble(Double.class::cast).toArray());
        }
        return table(
                Columns.namesOf(field.getMessageType()),
                values.stream().map(row -> Columns.of((MessageOrBuilder) row)).toList());
    }

    /** With those of the columns that any row has. */
    static BasicHDU<?> table(List<String> wanted, List<Map<String, Object>> rows) {
        List<String> names = wanted.stream()
                .filter(name -> rows.stream().anyMatch(row -> row.containsKey(name)))
                .toList();
        List<Object> columns = names.stream().map(name -> column(name, rows)).toList();
        BinaryTable data = new BinaryTable();
        columns.forEach(data::addColumn);
        BinaryTableHDU table = data.toHDU();
        for (int k = 0; k < names.size(); k++) {
            table.setColumnName(k, names.get(k), null);
            if (columns.get(k) instanceof long[]) {
                table.getHeader().addValue("TNULL" + (k + 1), Long.MIN_VALUE, null);
            }
        }
        return table;
    }

    /** What a row lacks is NaN, the column's null, or blank. */
    private static Object column(String name, List<Map<String, Object>> rows) {
        Object any = rows.stream()
                .map(row -> row.get(name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        if (any instanceof Double) {
            return rows.stream()
                    .mapToDouble(row -> (Double) row.getOrDefault(name, Double.NaN))
                    .toArray();
        }
        return any instanceof Long
                ? rows.stream()
                        .mapToLong(row -> (Long) row.getOrDefault(name, Long.MIN_VALUE))
                        .toArray()
                : rows.stream().map(row -> text(row.getOrDefault(name, ""))).toArray(String[]::new);
    }

    private static String text(Object value) {
        return Escapes.headerText(
                value instanceof List<?> list
                        ? list.stream().map(String::valueOf).collect(Collectors.joining(","))
                        : value.toString());
    }
}
