package io.siml.sinks.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.siml.core.observation.Times;
import io.siml.sinks.wire.ResultProto;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Header;
import org.jspecify.annotations.Nullable;

/** Reads back what {@link FitsFields} wrote. */
final class StoredFields {
    private StoredFields() {}

    static ResultProto.Result of(List<BasicHDU<?>> units) {
        ResultProto.Result.Builder result = ResultProto.Result.newBuilder();
        Header header = units.get(0).getHeader();
        for (FieldDescriptor field : ResultProto.Result.getDescriptor().getFields()) {
            if (!FitsFields.isExtension(field) && header.containsKey(FitsFields.keywordOf(field))) {
                set(result, field, header.getCard(FitsFields.keywordOf(field)).getValue());
            }
        }
        for (BasicHDU<?> unit : units) {
            FieldDescriptor field = ResultProto.Result.getDescriptor()
                    .findFieldByName(
                            String.valueOf(unit.getTrimmedString("EXTNAME")).toLowerCase(Locale.ROOT));
            if (field != null && unit instanceof BinaryTableHDU table) {
                for (int row = 0; row < table.getNRows(); row++) {
                    put(result, field, rowOf(table, row, result.newBuilderForField(field)));
                }
            } else if (field != null && unit.getKernel() instanceof double[] values) {
                Arrays.stream(values).forEach(value -> put(result, field, value));
            }
        }
        return result.build();
    }

    static Message rowOf(BinaryTableHDU table, int row, Message.Builder message) {
        for (int column = 0; column < table.getNCols(); column++) {
            String name = table.getColumnName(column);
            String text = String.valueOf(table.getData().get(row, column)).stripTrailing();
            FieldDescriptor field = message.getDescriptorForType().findFieldByName(name);
            if (Set.of("", "NaN", Long.toString(Long.MIN_VALUE)).contains(text)) {
                continue;
            }
            if (field != null) {
                set(message, field, text);
            } else if (message instanceof ResultProto.Source.Builder source && name.matches("stokes_[iquv]")) {
                set(
                        source.getStokesBuilder(),
                        ResultProto.Stokes.getDescriptor()
                                .findFieldByName(
                                        name.substring(name.length() - 1).toUpperCase(Locale.ROOT)),
                        text);
            }
        }
        return message.build();
    }

    private static void set(Message.Builder message, FieldDescriptor field, @Nullable String stored) {
        String whole = Objects.requireNonNullElse(stored, "");
        Stream.of(field.isRepeated() ? whole.split(",", -1) : new String[] {whole})
                .filter(text -> !text.isEmpty())
                .forEach(text -> put(
                        message,
                        field,
                        switch (field.getJavaType()) {
                            case INT -> (Object) Integer.valueOf(text);
                            case LONG ->
                                (Object)
                                        (field.getName().endsWith("_ns")
                                                ? Times.nanos(Instant.parse(text + "Z"))
                                                : Long.parseLong(text));
                            case DOUBLE -> (Object) Double.valueOf(text.replace('D', 'E'));
                            case BOOLEAN -> (Object) (text.equals("T") || text.equals("true"));
                            default -> URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
                        }));
    }

    static void put(Message.Builder message, FieldDescriptor field, Object value) {
        if (field.isRepeated()) {
            message.addRepeatedField(field, value);
        } else {
            message.setField(field, value);
        }
    }
}
