package io.siml.sinks.wire;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MessageOrBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A message as one row of a table. */
public final class Columns {
    private Columns() {}

    /** Its fields that are there, by name. Those of an inner message get its name in front, as in stokes_q. */
    public static Map<String, Object> of(MessageOrBuilder message) {
        Map<String, Object> cells = new LinkedHashMap<>();
        for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
            Object value = message.getField(field);
            if (field.isRepeated() ? !((List<?>) value).isEmpty() : !field.hasPresence() || message.hasField(field)) {
                if (value instanceof MessageOrBuilder inner) {
                    of(inner).forEach((name, cell) -> cells.put(field.getName() + "_" + name, cell));
                } else {
                    cells.put(field.getName().toLowerCase(Locale.ROOT), value);
                }
            }
        }
        return cells;
    }

    /** All that such a message can have, in their order. */
    public static List<String> namesOf(Descriptor type) {
        return type.getFields().stream()
                .flatMap(field -> field.getJavaType() == FieldDescriptor.JavaType.MESSAGE && !field.isRepeated()
                        ? namesOf(field.getMessageType()).stream().map(name -> field.getName() + "_" + name)
                        : Stream.of(field.getName().toLowerCase(Locale.ROOT)))
                .toList();
    }
}
