package io.siml.sinks.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.siml.core.array.Layout;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Times;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.MapName;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.history.Selection;
import io.siml.sinks.history.Series;
import io.siml.sinks.history.Waterfall;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The routes that read the history and the archive. */
record Api(HistoryReader history, Optional<Archive> archive, Live live) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String SERIES = "array, frequency, method";
    private static final int MAX_PAGE = 1000;

    void serve(RoutesConfig routes) {
        routes.get("/api/results", this::results);
        routes.get("/api/results.csv", this::csv);

        routes.get("/api/fits", this::fits);
        routes.get("/api/series", this::series);
        routes.get("/api/window", this::window);
        routes.get("/api/waterfall", this::waterfall);
        routes.get("/api/sensor", context -> {
            Query query = Query.of(context.queryParamMap(), SERIES + ", from, to, sensor");
            reply(
                    context,
                    SensorCurves.of(
                            history,
                            query.series(),
                            (int) query.count("sensor", 0, Layout.MAX_SENSORS, 0),
                            query.requiredNanos("from"),
                            query.requiredNanos("to")));
        });
        routes.get("/api/trends", context -> {
            Query query = Query.of(context.queryParamMap(), SERIES + ", from, to");
            long from = query.requiredNanos("from");
            reply(
                    context,
                    JSON.valueToTree(history.trends(query.series(), from, Math.max(from, query.requiredNanos("to")))));
        });
    }

    static void reply(Context context, JsonNode json) {
        context.contentType("application/json").result(json.toString().getBytes(UTF_8));
    }

    private void results(Context context) throws SQLException {
        Query query = Query.of(context.queryParamMap(), SERIES + ", from, to, limit, offset, cursor");
        int limit = (int) query.count("limit", 1, MAX_PAGE, 100);
        HistoryReader.Cursor cursor =
                query.value("cursor", Api::cursorOf, "taken from a Link header").orElse(HistoryReader.Cursor.NEWEST);
        List<HistoryReader.Row> rows =
                history.results(query.selection(), cursor, limit + 1, query.count("offset", 0, Integer.MAX_VALUE, 0));
        if (rows.size() > limit) {
            HistoryReader.Cursor last = rows.get(limit - 1).cursor();
            String filters = query.parameters().keySet().stream()
                    .filter(name -> !name.equals("cursor") && !name.equals("offset"))
                    .map(name -> name + "=" + URLEncoder.encode(query.text(name).orElse(""), UTF_8) + "&")
                    .collect(Collectors.joining());
            context.header(
                    "Link",
                    "<results?" + filters + "cursor=" + last.startNanos() + "_" + last.seriesId() + ">; rel=\"next\"");
        }
        String json =
                rows.stream().limit(limit).map(HistoryReader.Row::json).collect(Collectors.joining(",\n", "[", "]"));
        context.contentType("application/json").result(json.getBytes(UTF_8));
    }

    private static HistoryReader.Cursor cursorOf(String text) {
        int cut = text.indexOf('_');
        return new HistoryReader.Cursor(
                Long.parseLong(text.substring(0, Math.max(0, cut))), Long.parseLong(text.substring(cut + 1)));
    }

    /** Page by page, so that neither memory nor a transaction is held for a slow download. */
    private void csv(Context context) throws SQLException, IOException {
        Query query = Query.of(context.queryParamMap(), SERIES + ", from, to, limit");
        long left = query.count("limit", 1, Long.MAX_VALUE, Long.MAX_VALUE);
        List<HistoryReader.Row> rows =
                history.results(query.selection(), HistoryReader.Cursor.NEWEST, (int) Math.min(left, MAX_PAGE), 0);
        context.contentType("text/csv; charset=utf-8")
                .header("Content-Disposition", "attachment; filename=\"results.csv\"");
        ResultCsv csv = new ResultCsv(context.outputStream());
        while (!rows.isEmpty()) {
            for (HistoryReader.Row row : rows) {
                csv.add(JSON.readTree(row.json()));
            }
            csv.flush();
            left -= rows.size();
            rows = history.results(
                    query.selection(), rows.get(rows.size() - 1).cursor(), (int) Math.min(left, MAX_PAGE), 0);
        }
        csv.flush();
    }

    private void waterfall(Context context) throws SQLException {
        Query query = Query.of(context.queryParamMap(), SERIES + ", from, to, curve");
        long from = query.requiredNanos("from");
        reply(
                context,
                JSON.valueToTree(history.waterfall(new Waterfall.Wanted(
                        query.series().channel().array(),
                        query.series().method(),
                        query.text("curve").orElse("total"),
                        from,
                        Math.max(from + 1, query.requiredNanos("to"))))));
    }

    /** The file's name follows from the window. A path from a request or a record is never opened. */
    private void fits(Context context) throws IOException {
        Query query = Query.of(context.queryParamMap(), SERIES + ", start");
        MapName name = nameOf(query.series(), query.requiredNanos("start"));
        Archive.File file = archive.orElseThrow(
                        () -> new NotFoundResponse("The dashboard has no archive. Give it --out."))
                .fits(name)
                .orElseThrow(() -> new NotFoundResponse("The archive does not hold this map."));
        context.contentType("application/fits")
                .header("Content-Disposition", "attachment; filename=\"" + file.name() + "\"")
                .result(file.content());
    }

    private void series(Context context) throws SQLException {
        ArrayNode all = JSON.createArrayNode();
        for (HistoryReader.Span span : history.spans()) {
            Channel channel = span.series().channel();
            all.addObject()
                    .put("array", channel.array())
                    .put("frequency", channel.frequencyText())
                    .put("band", span.band())
                    .put("method", span.series().method().id())
                    .put("first", Times.instant(span.firstNanos()).toString())
                    .put("last", Times.instant(span.lastNanos()).toString());
        }
        reply(context, all);
    }

    /** The last window that starts at or before {@code at}, or with {@code next} the first one after it; else null. */
    private void window(Context context) throws SQLException, IOException {
        Query query = Query.of(context.queryParamMap(), SERIES + ", at, next");
        Series series = query.series();
        long end = query.nanos("at").map(at -> at + 1).orElse(Long.MAX_VALUE);
        Optional<HistoryReader.Row> row = query.text("next").isPresent()
                ? Optional.empty()
                : history.results(Selection.of(series, Long.MIN_VALUE, end), HistoryReader.Cursor.NEWEST, 1, 0).stream()
                        .findFirst();
        if (row.isEmpty()) {
            row = history.oldest(Selection.of(series, end, Long.MAX_VALUE));
        }
        if (row.isEmpty()) {
            reply(context, JSON.nullNode());
            return;
        }
        HistoryReader.Row found = row.get();
        MapName name = nameOf(series, found.cursor().startNanos());
        ResultProto.Result map = live.mapsOf(name);
        reply(
                context,
                WindowJson.of(found.json(), map, history.layout(series.channel().array())));
    }

    static MapName nameOf(Series series, long startNanos) {
        return new MapName(series.channel(), Times.instant(startNanos), series.method());
    }
}
