package io.siml.sinks.history;

import com.google.protobuf.Descriptors.FieldDescriptor;
import io.siml.core.imaging.Method;
import io.siml.core.observation.Channel;
import io.siml.sinks.wire.ResultProto;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** The dashboard's questions. Each has a connection of its own, so it is thread-safe and outlives an outage. */
public record HistoryReader(Database database) {
    /** A series, the starts of its first and last windows, and any band as LOW,HIGH,NAME. */
    public record Span(Series series, long firstNanos, long lastNanos, String band) {}

    /** A place in the order of all results. */
    public record Cursor(long startNanos, long seriesId) {
        public static final Cursor NEWEST = new Cursor(Long.MAX_VALUE, Long.MAX_VALUE);
    }

    /** A stored result. */
    public record Row(Cursor cursor, String json) {}

    public List<Span> spans() throws SQLException {
        try (Connection connection = database.connect()) {
            String sql = """
                    SELECT array_name, frequency_hz, method, (SELECT MIN(start_ns) FROM windows WHERE series_id = id),
                           (SELECT MAX(start_ns) FROM windows WHERE series_id = id),
                      (SELECT low_hz || ',' || high_hz || ',' || COALESCE(band, '') FROM windows WHERE series_id = id
                        ORDER BY start_ns DESC LIMIT 1)
                    FROM series WHERE EXISTS (SELECT 1 FROM windows WHERE series_id = id) ORDER BY 1, 2, 3""";
            return Sql.query(
                    connection,
                    sql,
                    List.of(),
                    row -> new Span(
                            seriesOf(row),
                            row.getLong(4),
                            row.getLong(5),
                            Objects.requireNonNullElse(row.getString(6), "")));
        }
    }

    /** Newest first, from just after the cursor. */
    public List<Row> results(Selection selection, Cursor after, int limit, long offset) throws SQLException {
        return results(selection, after, "DESC", limit, offset);
    }

    /** The first result in each of so many steps of a span, oldest first. The steps lie on a fixed raster. */
    public List<Row> sample(Series series, long fromNanos, long toNanos, int steps) throws SQLException {
        long step = Math.max(1, (toNanos - fromNanos) / steps);
        try (Connection connection = database.connect()) {
            String sql = """
            SELECT start_ns, json FROM results WHERE series_id = ? AND start_ns >= ? AND start_ns < ?
            ORDER BY start_ns LIMIT 1""";
            List<Row> rows = new ArrayList<>();
            for (long at = fromNanos; at < toNanos; ) {
                List<Row> next = Sql.query(
                        connection,
                        sql,
                        List.of(series.id(), at, toNanos),
                        row -> new Row(new Cursor(row.getLong(1), series.id()), row.getString(2)));
                rows.addAll(next);
                at = next.isEmpty()
                        ? toNanos
                        : (Math.floorDiv(next.get(0).cursor().startNanos(), step) + 1) * step;
            }
            return rows;
        }
    }

    public Optional<Row> oldest(Selection selection) throws SQLException {
        return results(selection, Cursor.NEWEST, "ASC", 1, 0).stream().findFirst();
    }

    private List<Row> results(Selection selection, Cursor after, String order, int limit, long offset)
            throws SQLException {
        try (Connection connection = database.connect()) {
            List<String> ids = Sql.query(
                            connection,
                            "SELECT array_name, frequency_hz, method, id FROM series",
                            List.of(),
                            row -> Map.entry(seriesOf(row), row.getLong(4)))
                    .stream()
                    .filter(series -> selection.takes(series.getKey()))
                    .map(series -> series.getValue().toString())
                    .toList();
            if (ids.isEmpty()) {
                return List.of();
            }
            // The plus makes SQLite walk the index of time, where it would sort all windows of several series.
            String series =
                    ids.size() == 1 ? "series_id = " + ids.get(0) : "+series_id IN (" + String.join(", ", ids) + ")";
            String sql = """
                    SELECT start_ns, series_id, json FROM results
                    WHERE %s AND start_ns >= ? AND start_ns <= ? AND (start_ns < ? OR +series_id < ?)
                    ORDER BY start_ns %s, series_id %s LIMIT ? OFFSET ?""".formatted(series, order, order);
            return Sql.query(
                    connection,
                    sql,
                    List.of(
                            selection.fromNanos(),
                            Math.min(selection.toNanos() - 1, after.startNanos()),
                            after.startNanos(),
                            after.seriesId(),
                            limit,
                            offset),
                    row -> new Row(new Cursor(row.getLong(1), row.getLong(2)), row.getString(3)));
        }
    }

    public List<ResultProto.Sensor> layout(String array) throws SQLException {
        try (Connection connection = database.connect()) {
            return Sql.query(
                    connection,
                    "SELECT name, east, north, up FROM sensors WHERE array_name = ? ORDER BY sensor",
                    List.of(array),
                    row -> ResultProto.Sensor.newBuilder()
                            .setName(row.getString(1))
                            .setEast(row.getFloat(2))
                            .setNorth(row.getFloat(3))
                            .setUp(row.getFloat(4))
                            .build());
        }
    }

    /** Those that have not cleared first, and then the newest. */
    public List<ResultProto.Alert> alerts(int limit, long offset) throws SQLException {
        try (Connection connection = database.connect()) {
            String sql = "SELECT * FROM alerts ORDER BY cleared_ns IS NULL DESC, raised_ns DESC, id LIMIT ? OFFSET ?";
            return Sql.query(connection, sql, List.of(limit, offset), HistoryReader::alertOf);
        }
    }

    public Optional<ResultProto.Alert> alert(String id) throws SQLException {
        try (Connection connection = database.connect()) {
            return Sql.query(connection, "SELECT * FROM alerts WHERE id = ?", List.of(id), HistoryReader::alertOf)
                    .stream()
                    .findFirst();
        }
    }

    public Waterfall waterfall(Waterfall.Wanted wanted) throws SQLException {
        try (Connection connection = database.connect()) {
            return Waterfall.read(connection, wanted);
        }
    }

    /** By array and kind. */
    public Map<List<String>, Long> openAlerts() throws SQLException {
        try (Connection connection = database.connect()) {
            return Sql.query(
                            connection,
                            "SELECT array_name, kind, COUNT(*) FROM alerts WHERE cleared_ns IS NULL GROUP BY 1, 2",
                            List.of(),
                            row -> Map.entry(List.of(row.getString(1), row.getString(2)), row.getLong(3)))
                    .stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        }
    }

    public Trends trends(Series series, long fromNanos, long toNanos) throws SQLException {
        try (Connection connection = database.connect()) {
            return Trends.read(connection, series, fromNanos, toNanos);
        }
    }

    private static Series seriesOf(ResultSet row) throws SQLException {
        return new Series(new Channel(row.getString(1), row.getDouble(2)), Method.ofId(row.getString(3)));
    }

    private static ResultProto.Alert alertOf(ResultSet row) throws SQLException {
        ResultProto.Alert.Builder alert = ResultProto.Alert.newBuilder();
        for (FieldDescriptor field : ResultProto.Alert.getDescriptor().getFields()) {
            String column = field.getName().equals("array") ? "array_name" : field.getName();
            if (row.getObject(column) != null) {
                alert.setField(
                        field,
                        switch (field.getJavaType()) {
                            case LONG -> (Object) row.getLong(column);
                            case DOUBLE -> (Object) row.getDouble(column);
                            default -> row.getString(column);
                        });
            }
        }
        return alert.build();
    }
}
