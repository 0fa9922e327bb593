package io.siml.sinks.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.siml.sinks.wire.ResultProto;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** All that the page draws of one window. */
final class WindowJson {
    private WindowJson() {}

    static ObjectNode of(String resultJson, ResultProto.Result maps, List<ResultProto.Sensor> layout) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("type", "window")
                .putRawValue("result", new RawValue(resultJson));
        if (maps.hasMap()) {
            describe(maps.getMap(), json.putObject("map"));
        }
        if (maps.hasSignificance()) {
            describe(maps.getSignificance(), json.putObject("significance"));
        }
        maps.getStokesMapsList()
                .forEach(
                        map -> describe(map, json.withArrayProperty("polarised").addObject()));
        ArrayNode sensors = json.putArray("layout");
        layout.forEach(sensor -> sensors.addObject()
                .put("name", sensor.getName())
                .put("east", sensor.getEast())
                .put("north", sensor.getNorth())
                .put("up", sensor.getUp()));
        return json;
    }

    /** The values are little-endian float32 in base64. */
    private static void describe(ResultProto.Map map, ObjectNode json) {
        ByteBuffer values =
                ByteBuffer.allocate(Float.BYTES * map.getValuesCount()).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < map.getValuesCount(); i++) {
            values.putFloat(map.getValues(i));
        }
        json.put("columns", map.getColumns()).put("rows", map.getRows()).put("values", values.array());
        if (map.hasSky()) {
            ResultProto.Sky sky = map.getSky();
            json.putObject("sky")
                    .put("extent", sky.getExtent())
                    .put("az", sky.getAz())
                    .put("el", sky.getEl());
        } else if (map.hasPlane()) {
            ResultProto.Plane plane = map.getPlane();
            json.putObject("plane")
                    .put("x0", plane.getX0())
                    .put("x1", plane.getX1())
                    .put("y0", plane.getY0())
                    .put("y1", plane.getY1());
        }
    }
}
