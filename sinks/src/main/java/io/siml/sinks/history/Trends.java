package io.siml.sinks.history;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * A series over a span, thinned to what a plot can show. Each point keeps its extremes, so no flare falls between two.
 *
 * @param curves noise_floor, sieve, fill, watch:NAME, and track:ID for the strongest tracks
 * @param places for each of those tracks, its name or where it was last
 */
public record Trends(long stepMillis, Map<String, List<Point>> curves, Map<String, String> places) {
    private static final int MAX_POINTS = 720;
    private static final int MAX_TRACKS = 8;
    private static final long MILLI = 1_000_000;

    /** Longer spans are read from the sums of whole minutes. */
    private static final long LONGEST_RAW_NANOS = Duration.ofHours(2).toNanos();

    /** One step of a curve, at the start of its first window. */
    public record Point(long millis, double low, double mean, double high) {}

    static Trends read(Connection connection, Series series, long fromNanos, long toNanos) throws SQLException {
        boolean raw = toNanos - fromNanos <= LONGEST_RAW_NANOS;
        long unit = raw ? MILLI : HistoryWriter.MINUTE_NANOS;
        long step = ((toNanos - fromNanos) / MAX_POINTS / unit + 1) * unit;
        // On a fixed raster, so that a moving span does not make the curves shimmer.
        long first = Math.floorDiv(fromNanos, step) * step;
        String figures = raw
                ? "MIN(value), AVG(value), MAX(value) FROM readings WHERE value IS NOT NULL AND"
                : "MIN(low), SUM(total) / SUM(count), MAX(high) FROM minutes WHERE";
        Map<String, List<Point>> curves = new TreeMap<>();
        Sql.query(
                        connection,
                        "SELECT curve, (start_ns - ?) / ?, MIN(start_ns), " + figures
                                + " series_id = ? AND start_ns >= ? AND start_ns < ? GROUP BY 1, 2 ORDER BY 2",
                        List.of(first, step, series.id(), first, toNanos),
                        row -> Map.entry(
                                row.getString(1),
                                new Point(
                                        Math.floorDiv(row.getLong(3), MILLI),
                                        row.getDouble(4),
                                        row.getDouble(5),
                                        row.getDouble(6))))
                .forEach(point -> curves.computeIfAbsent(point.getKey(), curve -> new ArrayList<>())
                        .add(point.getValue()));
        curves.entrySet().stream()
                .filter(curve -> curve.getKey().startsWith("track:"))
                .map(curve -> Map.entry(
                        curve.getKey(),
                        curve.getValue().stream().mapToDouble(Point::high).sum()))
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .skip(MAX_TRACKS)
                .toList()
                .forEach(faint -> curves.remove(faint.getKey()));
        Map<String, String> places = new TreeMap<>();
        for (Map.Entry<String, List<Point>> curve : curves.entrySet()) {
            if (curve.getKey().startsWith("track:")) {
                long last = curve.getValue().get(curve.getValue().size() - 1).millis() * MILLI;
                String sql = """
                        SELECT name, az, el, x, y FROM tracked WHERE series_id = ? AND start_ns >= ? AND track = ?
                        ORDER BY start_ns LIMIT 1""";
                Sql.query(
                                connection,
                                sql,
                                List.of(
                                        series.id(),
                                        last,
                                        Long.parseLong(curve.getKey().substring("track:".length()))),
                                Trends::placeOf)
                        .forEach(place -> places.put(curve.getKey(), place));
            }
        }
        return new Trends(step / MILLI, curves, places);
    }

    private static String placeOf(ResultSet row) throws SQLException {
        if (row.getString(1) != null) {
            return row.getString(1);
        }
        return row.getObject(2) == null
                ? String.format(Locale.ROOT, "x %.2f y %.2f", row.getDouble(4), row.getDouble(5))
                : String.format(Locale.ROOT, "az %.0f° el %.0f°", row.getDouble(2), row.getDouble(3));
    }
}
