package io.siml.sinks.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MessageOrBuilder;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Times;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Results and alerts as JSON, with the fields of their Protobuf messages. One that does not apply is left out. */
public final class ResultJson {
    /** These have their own ways to the page. */
    private static final Set<String> LEFT_OUT = Set.of("map", "coherence", "stokes_maps", "significance", "layout");

    /** These are written even when they are 0 or empty. */
    private static final Set<String> ALWAYS =
            Set.of("start_ns", "end_ns", "snapshots", "sensors", "flagged", "flag_reasons");

    private ResultJson() {}

    public static String line(WindowResult result) {
        return of(ResultCodec.asAsked(result)).toString();
    }

    public static ObjectNode of(ResultProto.ResultOrBuilder result) {
        // A record of format 2 has no floors, and its lack of sources says nothing of the sky.
        return object(
                result,
                name -> ALWAYS.contains(name)
                        || (name.equals("peaks") && !result.hasProblem())
                        || (name.equals("sources") && result.getSensorFloorCount() > 0),
                LEFT_OUT);
    }

    public static ObjectNode of(ResultProto.Alert alert) {
        return object(alert, Set.of("raised_ns", "message")::contains, Set.of());
    }

    private static ObjectNode object(MessageOrBuilder message, Predicate<String> always, Set<String> leftOut) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
            String name = field.getName();
            boolean present = field.isRepeated() ? message.getRepeatedFieldCount(field) > 0 : message.hasField(field);
            if ((present || always.test(name)) && !leftOut.contains(name)) {
                json.set(name.replaceFirst("_ns$", ""), value(name, message.getField(field)));
            }
        }
        return json;
    }

    private static JsonNode value(String name, Object value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (value instanceof List<?> list) {
            ArrayNode array = nodes.arrayNode();
            list.forEach(each -> array.add(value(name, each)));
            return array;
        }
        if (value instanceof MessageOrBuilder inner) {
            return object(
                    inner, field -> Set.of("peaks.value", "selfcal.sources").contains(name + "." + field), Set.of());
        }
        if (value instanceof Double real && name.equals("frequency_hz")) {
            String digits = BigDecimal.valueOf(real).stripTrailingZeros().toPlainString();
            return nodes.rawValueNode(new RawValue(digits.contains(".") ? digits : digits + ".0"));
        }
        if (value instanceof Double real) {
            // JSON has no NaN.
            return Double.isFinite(real) ? nodes.numberNode(real.doubleValue()) : nodes.nullNode();
        }
        if (value instanceof Number whole) {
            return name.endsWith("_ns")
                    ? nodes.textNode(Times.instant(whole.longValue()).toString())
                    : nodes.numberNode(whole.longValue());
        }
        return value instanceof Boolean truth ? nodes.booleanNode(truth) : nodes.textNode(value.toString());
    }
}
