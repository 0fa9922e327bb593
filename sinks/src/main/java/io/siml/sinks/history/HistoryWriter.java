package io.siml.sinks.history;

import static java.util.Objects.requireNonNull;

import io.siml.core.observation.Times;
import io.siml.sinks.wire.ResultProto;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes batches, each in one transaction. Writing anything again leaves the same rows. It is not thread-safe. */
public final class HistoryWriter implements AutoCloseable {
    static final long MINUTE_NANOS = 60_000_000_000L;

    /** Statements that stand or fall together. */
    private interface Work {
        void run(Connection connection) throws SQLException;
    }

    private final Database database;
    private final Map<String, List<ResultProto.Sensor>> layouts = new HashMap<>();
    private @Nullable Connection open;
    private @Nullable WindowTables tables;

    public HistoryWriter(Database database) {
        this.database = database;
    }

    public void writeResults(Collection<ResultProto.Result> batch) throws SQLException {
        Map<List<Long>, ResultProto.Result> byKey = new LinkedHashMap<>();
        batch.forEach(result -> byKey.put(List.of(Series.of(result).id(), result.getStartNs()), result));
        transact(connection -> {
            for (ResultProto.Result result : batch) {
                writeLayout(connection, result);
            }
            Sql.batch(
                    connection,
                    "INSERT INTO series VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
                    batch.stream()
                            .map(Series::of)
                            .distinct()
                            .map(each -> List.of(
                                    each.id(),
                                    each.channel().array(),
                                    each.channel().frequencyHz(),
                                    each.method().id()))
                            .toList());
            requireNonNull(tables).write(connection, byKey);
            summarise(
                    connection,
                    byKey.keySet().stream()
                            .map(key -> List.of(key.get(0), Math.floorDiv(key.get(1), MINUTE_NANOS) * MINUTE_NANOS))
                            .collect(Collectors.toSet()));
        });
    }

    /** Each minute that was touched is summed up anew, which stays right however often a window is written. */
    private static void summarise(Connection connection, Set<List<Long>> minutes) throws SQLException {
        Sql.batch(connection, "DELETE FROM minutes WHERE series_id = ? AND start_ns = ?", minutes);
        String sql = """
                INSERT INTO minutes
                SELECT series_id, ?, curve, MIN(value), MAX(value), SUM(value), COUNT(*) FROM readings
                WHERE series_id = ? AND start_ns >= ? AND start_ns < ? AND value IS NOT NULL
                GROUP BY series_id, curve""";
        Sql.batch(
                connection,
                sql,
                minutes.stream()
                        .map(key -> List.of(key.get(1), key.get(0), key.get(1), key.get(1) + MINUTE_NANOS))
                        .toList());
    }

    private void writeLayout(Connection connection, ResultProto.Result result) throws SQLException {
        List<ResultProto.Sensor> layout = result.getLayoutList();
        if (!layout.isEmpty() && !layout.equals(layouts.put(result.getArray(), layout))) {
            Sql.batch(connection, "DELETE FROM sensors WHERE array_name = ?", List.of(List.of(result.getArray())));
            Sql.upsert(
                    connection,
                    "sensors",
                    "array_name, sensor",
                    "name, east, north, up",
                    IntStream.range(0, layout.size())
                            .mapToObj(row -> Stream.concat(
                                            Stream.of(result.getArray(), row),
                                            WindowTables.fields(layout.get(row), "name, east, north, up"))
                                    .toList())
                            .toList());
        }
    }

    public void writeAlerts(Collection<ResultProto.Alert> batch) throws SQLException {
        String columns =
                "frequency_hz, kind, subject, raised_ns, message, cleared_ns, cleared_message, az, el, x, y, z,"
                        + " sigma, low_hz, high_hz, name";
        transact(connection -> Sql.upsert(
                connection,
                "alerts",
                "id",
                "array_name, " + columns,
                batch.stream()
                        .map(alert -> WindowTables.fields(alert, "id, array, " + columns)
                                .toList())
                        .toList()));
    }

    /** The first time stays. */
    public void acknowledge(String id) throws SQLException {
        transact(connection -> Sql.batch(
                connection,
                "UPDATE alerts SET acknowledged_ns = ? WHERE id = ? AND acknowledged_ns IS NULL",
                List.of(List.of(Times.nanos(Instant.now()), id))));
    }

    /** Clears the arrays' open alerts, but for the given ones. */
    void abandonAlerts(Set<String> arrays, Set<String> keptIds) throws SQLException {
        transact(connection -> Sql.batch(
                connection,
                "UPDATE alerts SET cleared_ns = ?, cleared_message = ? WHERE id = ?",
                Sql.query(
                                connection,
                                "SELECT array_name, id FROM alerts WHERE cleared_ns IS NULL",
                                List.of(),
                                row -> Map.entry(row.getString(1), row.getString(2)))
                        .stream()
                        .filter(alert -> arrays.contains(alert.getKey()) && !keptIds.contains(alert.getValue()))
                        .map(alert -> List.of(Times.nanos(Instant.now()), "The job has restarted.", alert.getValue()))
                        .toList()));
    }

    /** Deletes the oldest hour or less of what lies before a time, so that no call takes long. */
    public void forgetBefore(long nanos, Set<String> arrays) throws SQLException {
        transact(connection -> {
            for (String array : arrays) {
                List<List<Long>> spans = Sql.query(
                        connection,
                        "SELECT id, (SELECT MIN(start_ns) FROM windows WHERE series_id = id) FROM series"
                                + " WHERE array_name = ?",
                        List.of(array),
                        row -> List.of(
                                row.getLong(1),
                                Math.floorDiv(Math.min(nanos, row.getLong(2) + 60 * MINUTE_NANOS), MINUTE_NANOS)
                                        * MINUTE_NANOS));
                for (String table : Stream.concat(WindowTables.ALL.stream(), Stream.of("minutes"))
                        .toList()) {
                    Sql.batch(connection, "DELETE FROM " + table + " WHERE series_id = ? AND start_ns < ?", spans);
                }
                Sql.batch(
                        connection,
                        "DELETE FROM series WHERE array_name = ? AND NOT EXISTS (SELECT"
                                + " 1 FROM windows WHERE series_id = id)",
                        List.of(List.of(array)));
                Sql.batch(
                        connection,
                        "DELETE FROM alerts WHERE array_name = ? AND cleared_ns < ?",
                        List.of(List.of(array, nanos)));
            }
        });
    }

    /** After a failure the connection is dropped, and the next call makes a new one. */
    private void transact(Work work) throws SQLException {
        try {
            if (open == null) {
                open = database.connect();
                Schema.migrate(open, database.isSqlite());
                tables = new WindowTables(open);
            }
            open.setAutoCommit(false);
            work.run(open);
            // This commits. A plain commit would make SQLite's driver take the write lock again at once.
            open.setAutoCommit(true);
        } catch (SQLException e) {
            try {
                close();
            } catch (SQLException second) {
                e.addSuppressed(second);
            }
            throw e;
        }
    }

    @Override
    public void close() throws SQLException {
        Connection last = open;
        open = null;
        layouts.clear();
        if (last != null) {
            last.close();
        }
    }
}
