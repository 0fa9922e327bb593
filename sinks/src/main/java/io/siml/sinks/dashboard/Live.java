package io.siml.sinks.dashboard;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.websocket.WsConfig;
import io.javalin.websocket.WsContext;
import io.siml.core.InputException;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.ArchivedMap;
import io.siml.sinks.archive.MapName;
import io.siml.sinks.history.Series;
import io.siml.sinks.text.ResultJson;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** What has just come from the job, and the viewers that it is pushed to. */
final class Live {
    private static final ResultProto.Result NO_MAPS = ResultProto.Result.getDefaultInstance();
    private static final int MAX_VIEWERS = 200;
    private static final long MAX_RECENT_BYTES = 32 << 20;
    private static final long LIVE_MILLIS = Duration.ofHours(1).toMillis();
    private static final int REMEMBERED_KEYS = 20_000;

    /** An older window is a repeat or a reprocessing, unless nothing newer has come for this long. */
    private static final long GOING_BACK_MILLIS = 10_000;

    /**
     * A series' newest result, without its map.
     *
     * @param writtenMillis when the job wrote it
     * @param stepNanos from the window before; 0 for the first
     * @param windows how many have come since the dashboard started, and {@code warm} how many of those began warm
     */
    record Latest(ResultProto.Result result, long writtenMillis, long stepNanos, long windows, long warm) {}

    private final Map<WsContext, Viewer> viewers = new ConcurrentHashMap<>();
    private final Map<Series, Latest> latest = new ConcurrentHashMap<>();
    private final Set<MapName> seen = new LinkedHashSet<>();
    private final Map<MapName, ResultProto.Result> recent = new LinkedHashMap<>();
    private final Optional<Archive> archive;
    private long recentBytes;

    Live(Optional<Archive> archive) {
        this.archive = archive;
    }

    void serve(WsConfig socket) {
        socket.onConnect(context -> {
            try {
                Query query = Query.of(context.queryParamMap(), "array, frequency, method");
                if (viewers.size() >= MAX_VIEWERS) {
                    throw new InputException("too many viewers");
                }
                context.enableAutomaticPings();
                viewers.put(
                        context,
                        new Viewer(context.session, query.parameters().isEmpty() ? List.of() : query.allSeries()));
            } catch (InputException e) {
                context.closeSession(1008, "bad parameters, or too many viewers");
            }
        });
        socket.onClose(viewers::remove);
        socket.onError(viewers::remove);
    }

    void add(ResultProto.Result result, long writtenMillis) {
        Series series = Series.of(result);
        if (!remember(Api.nameOf(series, result.getStartNs()), result)) {
            return;
        }
        ResultProto.Result summary =
                ResultCodec.withoutMaps(result).clearLayout().build();
        Latest before = latest.getOrDefault(series, new Latest(summary, 0, 0, 0, 0));
        long step = result.getStartNs() - before.result().getStartNs();
        if (step < 0 && writtenMillis - before.writtenMillis() < GOING_BACK_MILLIS) {
            return;
        }
        long warm = before.warm() + (result.getEigensolver().equals("warm") ? 1 : 0);
        latest.put(series, new Latest(summary, writtenMillis, Math.max(0, step), before.windows() + 1, warm));
        List<Viewer> audience = viewers.values().stream()
                .filter(viewer -> viewer.series().contains(series))
                .toList();
        if (!audience.isEmpty()) {
            ResultProto.Result map =
                    result.hasMap() ? mapsIn(result) : archived(Api.nameOf(series, result.getStartNs()));
            String message = WindowJson.of(ResultJson.of(result).toString(), map, result.getLayoutList())
                    .toString();
            audience.forEach(viewer -> viewer.offer(series.method().id(), message));
        }
    }

    /** For a topic that is too small for maps. */
    private ResultProto.Result archived(MapName name) {
        try {
            return mapsOf(name);
        } catch (IOException e) {
            LoggerFactory.getLogger(Live.class).debug("The page goes without a map", e);
            return NO_MAPS;
        }
    }

    /** A result of nothing but maps: from the last few, or else from the archive. */
    ResultProto.Result mapsOf(MapName name) throws IOException {
        ResultProto.Result maps = recentMaps(name);
        return maps.hasMap() || archive.isEmpty()
                ? maps
                : archive.get().map(name).map(Live::mapsIn).orElse(NO_MAPS);
    }

    private static ResultProto.Result mapsIn(ArchivedMap stored) {
        ResultProto.Result.Builder maps = NO_MAPS.toBuilder().setMap(ResultCodec.encode(stored.map()));
        stored.polarised().forEach(map -> maps.addStokesMaps(ResultCodec.encode(map)));
        stored.significance().ifPresent(map -> maps.setSignificance(ResultCodec.encode(map)));
        return maps.build();
    }

    private static ResultProto.Result mapsIn(ResultProto.Result result) {
        ResultProto.Result.Builder maps =
                NO_MAPS.toBuilder().setMap(result.getMap()).addAllStokesMaps(result.getStokesMapsList());
        return (result.hasSignificance() ? maps.setSignificance(result.getSignificance()) : maps).build();
    }

    private static long bytesOf(ResultProto.Result maps) {
        return maps.getSerializedSize();
    }

    void add(ResultProto.Alert alert) {
        String message = JsonNodeFactory.instance
                .objectNode()
                .put("type", "alert")
                .set("alert", ResultJson.of(alert))
                .toString();
        viewers.values().forEach(viewer -> viewer.offer(alert.getId(), message));
    }

    /** A heartbeat. It tells each page how long ago its series last had a result, by this machine's clock. */
    void sendStatus(ObjectNode general) {
        long now = System.currentTimeMillis();
        // An array's last series stays, so that its age goes on showing.
        Map<String, Long> newest = latest.values().stream()
                .collect(Collectors.toMap(last -> last.result().getArray(), Latest::writtenMillis, Math::max));
        latest.values()
                .removeIf(last ->
                        newest.getOrDefault(last.result().getArray(), now) - last.writtenMillis() > LIVE_MILLIS);
        for (Viewer viewer : viewers.values()) {
            ObjectNode status = general.deepCopy().put("now", now).put("series", latest.size());
            viewer.series().stream()
                    .findFirst()
                    .map(latest::get)
                    .ifPresent(last -> status.put("written", last.writtenMillis()));
            viewer.offer("status", status.toString());
        }
    }

    /** Returns false for a repeat. */
    private synchronized boolean remember(MapName name, ResultProto.Result result) {
        boolean first = seen.add(name);
        if (seen.size() > REMEMBERED_KEYS) {
            seen.remove(seen.iterator().next());
        }
        // A reprocessing may bring another map for the same window.
        recentBytes -= bytesOf(Objects.requireNonNullElse(recent.remove(name), NO_MAPS));
        if (result.hasMap()) {
            recent.put(name, mapsIn(result));
            recentBytes += bytesOf(mapsIn(result));
        }
        for (Iterator<ResultProto.Result> oldest = recent.values().iterator();
                recentBytes > MAX_RECENT_BYTES;
                oldest.remove()) {
            recentBytes -= bytesOf(oldest.next());
        }
        return first;
    }

    /** The last few maps can be replayed even without an archive. */
    private synchronized ResultProto.Result recentMaps(MapName name) {
        return recent.getOrDefault(name, NO_MAPS);
    }

    Map<Series, Latest> latest() {
        return Map.copyOf(latest);
    }

    int viewers() {
        return viewers.size();
    }
}
