package io.siml.sinks.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.siml.core.InputException;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.history.HistoryWriter;
import io.siml.sinks.text.ResultJson;
import io.siml.sinks.wire.ResultProto;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The routes of alerts. Acknowledging one is all that the page ever writes. */
record AlertRoutes(HistoryReader history) {
    private static final int MAX_PAGE = 1000;

    void serve(RoutesConfig routes) {
        routes.get("/api/alerts", this::list);
        routes.post("/api/alerts/acknowledge", this::acknowledge);
    }

    private void list(Context context) throws SQLException {
        Query query = Query.of(context.queryParamMap(), "limit, offset, id");
        Optional<String> id = query.text("id");
        List<ResultProto.Alert> alerts = id.isPresent()
                ? history.alert(id.get()).stream().toList()
                : history.alerts(
                        (int) query.count("limit", 1, MAX_PAGE, 100), query.count("offset", 0, Integer.MAX_VALUE, 0));
        ArrayNode all = JsonNodeFactory.instance.arrayNode();
        alerts.forEach(alert -> all.add(ResultJson.of(alert)));
        Api.reply(context, all);
    }

    private void acknowledge(Context context) throws SQLException {
        String id = Query.of(context.queryParamMap(), "id")
                .text("id")
                .orElseThrow(() -> new InputException("id is missing."));
        try (HistoryWriter writer = new HistoryWriter(history.database())) {
            writer.acknowledge(id);
        }
        Api.reply(
                context,
                ResultJson.of(history.alert(id).orElseThrow(() -> new NotFoundResponse("There is no such alert."))));
    }
}
