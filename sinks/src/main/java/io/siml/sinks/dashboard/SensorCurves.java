package io.siml.sinks.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.history.Series;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;

/** One sensor's figures over a span, from a sample of the stored results. */
final class SensorCurves {
    private static final int POINTS = 120;

    private SensorCurves() {}

    /** Each point has the time, and for each figure a value for each polarisation. */
    static ArrayNode of(HistoryReader history, Series series, int sensor, long fromNanos, long toNanos)
            throws SQLException, IOException {
        ObjectMapper json = new ObjectMapper();
        ArrayNode points = json.createArrayNode();
        for (HistoryReader.Row row : history.sample(series, fromNanos, toNanos, POINTS)) {
            JsonNode result = json.readTree(row.json());
            int sensors = Math.max(1, result.path("sensor_power").size());
            ObjectNode point =
                    points.addObject().put("millis", Math.floorDiv(row.cursor().startNanos(), 1_000_000));
            for (String figure : List.of("sensor_power", "sensor_floor", "sensor_gain", "sensor_phase")) {
                int each = result.path(figure).size() / sensors;
                ArrayNode values = point.putArray(figure);
                IntStream.range(0, each)
                        .forEach(p -> values.add(result.get(figure).get(each * sensor + p)));
            }
        }
        return points;
    }
}
