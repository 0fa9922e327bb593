package io.siml.sinks.history;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.siml.sinks.text.ResultJson;
import io.siml.sinks.wire.Columns;
import io.siml.sinks.wire.ResultProto;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes results to the tables of their windows. The table windows has a result's own fields, and each list of messages
 * has the table of its name. A column is filled from the field of its name, so a new one needs only its migration.
 */
final class WindowTables {
    private static final String KEY = "series_id, start_ns";

    /** Each list's table, with the column that tells its rows apart. */
    private static final Map<String, String> LISTS =
            Map.of("peaks", "rank", "sources", "rank", "watched", "name", "subtracted", "name", "warnings", "kind");

    /** All tables that have rows for a window. */
    static final List<String> ALL = Stream.concat(
                    LISTS.keySet().stream().sorted(), Stream.of("sensor_flags", "results", "windows"))
            .toList();

    private final Map<String, List<String>> columns = new HashMap<>();

    WindowTables(Connection connection) throws SQLException {
        for (String table : ALL) {
            try (Statement statement = connection.createStatement();
                    ResultSet none = statement.executeQuery("SELECT * FROM " + table + " WHERE 1 = 0")) {
                List<String> names = new ArrayList<>();
                for (int k = 1; k <= none.getMetaData().getColumnCount(); k++) {
                    names.add(none.getMetaData().getColumnName(k));
                }
                columns.put(table, names);
            }
        }
    }

    /** The keys are a series' id and a start. */
    void write(Connection connection, Map<List<Long>, ResultProto.Result> byKey) throws SQLException {
        String own = columnsOf("windows", ResultProto.Result.getDescriptor(), "start_ns");
        Sql.upsert(connection, "windows", KEY, own, rows(byKey, result -> Stream.of(fields(result, own))));
        Sql.upsert(
                connection,
                "results",
                KEY,
                "json",
                rows(byKey, result -> Stream.of(Stream.of(ResultJson.of(result).toString()))));
        for (Map.Entry<String, String> list : LISTS.entrySet()) {
            FieldDescriptor field = ResultProto.Result.getDescriptor().findFieldByName(list.getKey());
            String tells = list.getValue();
            String others = columnsOf(list.getKey(), field.getMessageType(), tells);
            replace(
                    connection,
                    list.getKey(),
                    tells,
                    others,
                    byKey,
                    result -> IntStream.range(0, result.getRepeatedFieldCount(field))
                            .mapToObj(rank -> {
                                Message item = (Message) result.getRepeatedField(field, rank);
                                return Stream.concat(
                                        tells.equals("rank") ? Stream.of(rank) : fields(item, tells),
                                        fields(item, others));
                            }));
        }
        replace(
                connection,
                "sensor_flags",
                "sensor",
                "reason",
                byKey,
                result -> IntStream.range(0, result.getFlagReasonsCount())
                        .mapToObj(i -> Stream.of(result.getFlagged(i), result.getFlagReasons(i))));
    }

    /** A column that users have added is left alone. */
    private String columnsOf(String table, Descriptor message, String inKey) {
        return requireNonNull(columns.get(table)).stream()
                .filter(name -> !name.equals(inKey) && Columns.namesOf(message).contains(name))
                .collect(Collectors.joining(", "));
    }

    private static void replace(
            Connection connection,
            String table,
            String tells,
            String others,
            Map<List<Long>, ResultProto.Result> byKey,
            Function<ResultProto.Result, Stream<Stream<?>>> rest)
            throws SQLException {
        Sql.batch(connection, "DELETE FROM " + table + " WHERE series_id = ? AND start_ns = ?", byKey.keySet());
        Sql.upsert(connection, table, KEY + ", " + tells, others, rows(byKey, rest));
    }

    private static List<List<?>> rows(
            Map<List<Long>, ResultProto.Result> byKey, Function<ResultProto.Result, Stream<Stream<?>>> rest) {
        return byKey.entrySet().stream()
                .<List<?>>flatMap(entry -> rest.apply(entry.getValue())
                        .map(values ->
                                Stream.concat(entry.getKey().stream(), values).toList()))
                .toList();
    }

    /** An optional field that is absent gives NULL, and so does an empty list. Any other list has commas. */
    static Stream<?> fields(Message message, String names) {
        Map<String, Object> cells = Columns.of(message);
        return Arrays.stream(names.split(", "))
                .map(cells::get)
                .map(cell -> cell instanceof List<?> list
                        ? list.stream().map(String::valueOf).collect(Collectors.joining(","))
                        : cell);
    }
}
