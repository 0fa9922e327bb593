package io.siml.sinks.dashboard;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.NotFoundResponse;
import io.javalin.util.JavalinBindException;
import io.siml.core.InputException;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The server. */
public final class Dashboard implements AutoCloseable {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    private final DashboardSettings settings;
    private final Live live;
    private final Optional<Feed> feed;
    private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "dashboard heartbeat");
        thread.setDaemon(true);
        return thread;
    });
    private final Vitals vitals;
    private final Javalin server;

    /** The database must be prepared. */
    @SuppressWarnings("FutureReturnValueIgnored") // the heartbeat has no result, and ends with the server
    public Dashboard(DashboardSettings settings) {
        this.settings = settings;
        this.live = new Live(settings.archive());
        this.feed = settings.job().map(job -> new Feed(job, settings.database(), live));
        HistoryReader history = new HistoryReader(settings.database());
        this.vitals = new Vitals(live, feed, history);
        this.server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            config.startup.startupWatcherEnabled = false;
            RoutesConfig routes = config.routes;
            new Gate(settings.token()).guard(routes);
            new Api(history, settings.archive(), live).serve(routes);
            new AlertRoutes(history).serve(routes);
            routes.get("/api/photo", context -> {
                DashboardSettings.Photo photo =
                        settings.photo().orElseThrow(() -> new NotFoundResponse("There is no --photo."));
                context.contentType(photo.mediaType()).result(photo.content());
            });
            routes.ws("/api/live", live::serve);
            routes.get("/health", vitals::health);
            routes.get("/metrics", vitals::metrics);
            routes.get("/", context -> send(context, "index.html"));
            routes.get("/page/{file}", context -> send(context, context.pathParam("file")));
            routes.exception(InputException.class, (e, context) -> refuse(context, 400, e.getMessage()));
            routes.exception(
                    HttpResponseException.class, (e, context) -> refuse(context, e.getStatus(), e.getMessage()));
            routes.exception(
                    SQLException.class,
                    (e, context) -> refuse(context, 503, "The database does not answer: " + e.getMessage()));
            routes.exception(IOException.class, (e, context) -> refuse(context, 503, e.getMessage()));
        });
        try {
            server.start(settings.address().getHostAddress(), settings.port());
        } catch (JavalinBindException e) {
            feed.ifPresent(Feed::close);
            throw new InputException("cannot listen on " + settings + ". Is that --port in use?", e);
        }
        feed.ifPresent(Feed::start);
        heart.scheduleWithFixedDelay(() -> live.sendStatus(status()), 0, 1, TimeUnit.SECONDS);
    }

    private ObjectNode status() {
        return JsonNodeFactory.instance
                .objectNode()
                .put("type", "status")
                .put("recorded", feed.isEmpty())
                .put("photo", settings.photo().isPresent())
                .put("kafka", feed.map(Feed::kafkaAnswers).orElse(true))
                .put("trouble", settings.job().map(job -> job.trouble().get()).orElse(""));
    }

    /** Without a job, what is imaged in this process comes this way. */
    public void show(ResultProto.Result result) {
        live.add(result, System.currentTimeMillis());
    }

    public void show(ResultProto.Alert alert) {
        live.add(alert);
    }

    /** Adds a local job's state to /health, and its metrics to /metrics. */
    public void watch(JobProbe job) {
        vitals.watch(job);
    }

    public String url() {
        String host = settings.address().isAnyLocalAddress()
                ? "localhost"
                : settings.address().getHostAddress();
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/";
    }

    static void send(Context context, String file) throws IOException {
        String type = TYPES.get(file.substring(file.lastIndexOf('.') + 1));
        String resource = (file.startsWith("uPlot.") ? UPLOT : "page/") + file;
        try (InputStream in = file.matches("\\w[\\w.-]*") ? Dashboard.class.getResourceAsStream(resource) : null) {
            if (in == null || type == null) {
                throw new NotFoundResponse("There is no such file.");
            }
            context.contentType(type + "; charset=utf-8").result(in.readAllBytes());
        }
    }

    private static void refuse(Context context, int status, @Nullable String reason) {
        Api.reply(context.status(status), JsonNodeFactory.instance.objectNode().put("error", reason));
    }

    @Override
    public void close() {
        heart.shutdownNow();
        feed.ifPresent(Feed::close);
        server.stop();
    }
}
