package io.siml.sinks.history;

import io.siml.core.InputException;
import io.siml.core.imaging.Method;
import io.siml.core.observation.Channel;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One figure of an array over frequency and time. Each cell keeps its highest value, so no burst falls between two.
 *
 * @param frequencies as the series have them
 * @param rows for each frequency, a value or null for each step from {@code fromMillis} on
 */
public record Waterfall(List<String> frequencies, long fromMillis, long stepMillis, List<List<@Nullable Double>> rows) {
    private static final int MAX_STEPS = 300;
    private static final long MILLI = 1_000_000;

    /** Only a span's end is read, since every window of every channel counts. */
    private static final int MAX_WINDOWS = 300_000;

    /**
     * What is asked for.
     *
     * @param curve total, floor, watch:NAME, name:NAME, or near:A,B,RADIUS in direction cosines or metres
     */
    public record Wanted(String array, Method method, String curve, long fromNanos, long toNanos) {}

    private record Cell(double hertz, int step, double value) {}

    static Waterfall read(Connection connection, Wanted wanted) throws SQLException {
        List<Object> series = List.of(wanted.array, wanted.method.id());
        List<Double> frequencies = Sql.query(
                connection,
                "SELECT frequency_hz FROM series WHERE array_name = ? AND method = ? ORDER BY 1",
                series,
                row -> row.getDouble(1));
        long window = Sql.query(
                        connection,
                        "SELECT end_ns - start_ns FROM windows WHERE series_id IN (SELECT id FROM series WHERE"
                                + " array_name = ? AND method = ?) LIMIT 1",
                        series,
                        row -> row.getLong(1))
                .stream()
                .findFirst()
                .orElse(0L);
        long unit = Math.max(MILLI, window / MILLI * MILLI);
        long span = (long) Math.min(
                (double) wanted.toNanos - wanted.fromNanos,
                (double) unit * MAX_WINDOWS / Math.max(1, frequencies.size()));
        long step = (span / MAX_STEPS / unit + 1) * unit;
        long first = Math.floorDiv(wanted.toNanos - span, step) * step;
        List<Object> values = new ArrayList<>(List.of(first, step));
        String figure = figure(wanted.curve, values);
        values.addAll(List.of(wanted.array, wanted.method.id(), first, wanted.toNanos));
        Map<Double, @Nullable Double[]> rows = new TreeMap<>();
        frequencies.forEach(hertz -> rows.put(hertz, new Double[(int) ((wanted.toNanos - first - 1) / step + 1)]));
        String sql = "SELECT frequency_hz, (w.start_ns - ?) / ?, MAX(" + figure
                + ") FROM series JOIN windows w ON w.series_id = id WHERE array_name = ? AND method = ? AND"
                + " w.start_ns >= ? AND w.start_ns < ? AND problem IS NULL GROUP BY 1, 2";
        for (Cell cell : Sql.query(
                connection,
                sql,
                values,
                row -> new Cell(
                        row.getDouble(1), row.getInt(2), row.getObject(3) == null ? Double.NaN : row.getDouble(3)))) {
            @Nullable Double[] row = rows.get(cell.hertz);
            if (row != null && Double.isFinite(cell.value)) {
                row[cell.step] = cell.value;
            }
        }
        return new Waterfall(
                frequencies.stream()
                        .map(hertz -> new Channel(wanted.array, hertz).frequencyText())
                        .toList(),
                first / MILLI,
                step / MILLI,
                rows.values().stream().map(Arrays::asList).toList());
    }

    /** As SQL, whose values it adds. */
    private static String figure(String curve, List<Object> values) {
        String sum = "(SELECT %s FROM %s s WHERE s.series_id = w.series_id AND s.start_ns = w.start_ns%s)";
        String sources = sum.formatted("COALESCE(SUM(power), 0)", "sources", "%s");
        String rest = curve.substring(curve.indexOf(':') + 1);
        if (curve.equals("total") || curve.equals("floor")) {
            return curve.equals("floor") ? "noise_floor" : "COALESCE(noise_floor, 0) + " + sources.formatted("");
        }
        if (curve.startsWith("watch:") || curve.startsWith("name:")) {
            values.add(rest);
            return curve.startsWith("name:")
                    ? sources.formatted(" AND name = ?")
                    : sum.formatted("power", "watched", " AND name = ?");
        }
        String number = "-?\\d{1,12}(\\.\\d+)?";
        if (!curve.matches("near:" + number + "," + number + "," + number)) {
            throw new InputException("curve must be total, floor, watch:NAME, name:NAME or near:A,B,RADIUS.");
        }
        Stream.of(0, 2, 1, 2).forEach(k -> values.add(Double.valueOf(rest.split(",", -1)[k])));
        return sources.formatted(" AND ABS(COALESCE(l, x) - ?) <= ? AND ABS(COALESCE(m, y) - ?) <= ?");
    }
}
