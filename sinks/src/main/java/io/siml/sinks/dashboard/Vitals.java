package io.siml.sinks.dashboard;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.siml.sinks.dashboard.JobProbe.Sample;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.history.Series;
import io.siml.sinks.wire.ResultProto;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** /health and /metrics. */
final class Vitals {
    private static final double LEAST_STALE_SECONDS = 10;
    private static final String COUNTER = "_total";

    private static final Map<String, String> HELP = Map.ofEntries(
            Map.entry("siml_records_total", "Records read from the input topic."),
            Map.entry("siml_snapshots_total", "Snapshots that the source passed on."),
            Map.entry("siml_lag_records", "Offsets of the input topic that are not read yet."),
            Map.entry("siml_skipped_records_total", "Offsets that Kafka had deleted before they were read."),
            Map.entry("siml_unconfirmed_transactions_total", "Transactions that Kafka no longer had at a restore."),
            Map.entry("siml_dead_letter_records_total", "Records that were refused, late or duplicate."),
            Map.entry("siml_dead_letter_snapshots_total", "The snapshots that were lost with those records."),
            Map.entry("siml_stage_seconds_total", "The time that each stage was busy."),
            Map.entry("siml_windows_total", "Results."),
            Map.entry("siml_warm_windows_total", "Results whose eigenvectors came from a warm start."),
            Map.entry("siml_result_age_seconds", "The time since the job wrote the last result."),
            Map.entry("siml_delay_seconds", "From the last window's end to the writing of its result."),
            Map.entry("siml_noise_floor", "The last noise floor."),
            Map.entry("siml_noise", "The method's own last noise estimate."),
            Map.entry("siml_sieve", "The last sieve's size."),
            Map.entry("siml_fill", "Snapshots received over snapshots expected in the last window."),
            Map.entry("siml_flagged_sensors", "Sensors that were left out of the last map."),
            Map.entry("siml_open_alerts", "Alerts that have not cleared."),
            Map.entry("siml_viewers", "Open pages."),
            Map.entry("siml_part_up", "Whether Kafka, the database and a local job work."));

    private final Live live;
    private final Optional<Feed> feed;
    private final HistoryReader history;
    private volatile @Nullable JobProbe job;

    Vitals(Live live, Optional<Feed> feed, HistoryReader history) {
        this.live = live;
        this.feed = feed;
        this.history = history;
    }

    void watch(JobProbe local) {
        job = local;
    }

    /** Stale data is the instrument's trouble, and no reason to restart anything. So only "down" is a 503. */
    void health(Context context) {
        Map<String, Boolean> parts = parts(openAlerts().isPresent());
        boolean fresh = feed.isEmpty()
                || live.latest().values().stream()
                        .anyMatch(last -> ageSeconds(last)
                                < Math.max(
                                        LEAST_STALE_SECONDS,
                                        3e-9
                                                * (double) (last.result().getEndNs()
                                                        - last.result().getStartNs())));
        boolean down = parts.containsValue(false);
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("status", down ? "down" : fresh ? "ok" : "stale");
        parts.forEach(json::put);
        Api.reply(context.status(down ? 503 : 200), json);
    }

    void metrics(Context context) throws IOException {
        List<Sample> samples =
                new ArrayList<>(Optional.ofNullable(job).map(JobProbe::samples).orElse(List.of()));
        live.latest().forEach((series, last) -> describe(series, last, samples));
        Optional<Map<List<String>, Long>> alerts = openAlerts();
        alerts.orElse(Map.of())
                .forEach((key, count) -> samples.add(new Sample(
                        "siml_open_alerts", Map.of("array", key.get(0), "kind", key.get(1)), count.doubleValue())));
        parts(alerts.isPresent())
                .forEach((part, up) -> samples.add(new Sample("siml_part_up", Map.of("part", part), up ? 1 : 0)));
        samples.add(new Sample("siml_viewers", Map.of(), live.viewers()));
        List<MetricSnapshot> families =
                samples.stream().collect(Collectors.groupingBy(Sample::name)).entrySet().stream()
                        .map(family -> family(family.getKey(), family.getValue()))
                        .toList();
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(families));
        context.contentType(PrometheusTextFormatWriter.CONTENT_TYPE).result(text.toByteArray());
    }

    private static void describe(Series series, Live.Latest last, List<Sample> samples) {
        ResultProto.Result result = last.result();
        Map<String, String> labels = Map.of(
                "array",
                result.getArray(),
                "frequency_hz",
                series.channel().frequencyText(),
                "method",
                result.getMethod());
        Map.of(
                        "windows_total",
                        (double) last.windows(),
                        "warm_windows_total",
                        (double) last.warm(),
                        "result_age_seconds",
                        ageSeconds(last),
                        "delay_seconds",
                        last.writtenMillis() / 1e3 - result.getEndNs() / 1e9,
                        "flagged_sensors",
                        (double) result.getFlaggedCount(),
                        "noise_floor",
                        result.hasNoiseFloor() ? result.getNoiseFloor() : Double.NaN,
                        "noise",
                        result.hasNoise() ? result.getNoise() : Double.NaN,
                        "sieve",
                        result.hasSieve() ? result.getSieve() : Double.NaN,
                        "fill",
                        result.hasFill() ? result.getFill() : Double.NaN)
                .forEach((name, value) -> {
                    if (!value.isNaN()) {
                        samples.add(new Sample("siml_" + name, labels, value));
                    }
                });
    }

    /** Samples with the same labels, as from parallel tasks, are added. */
    private static MetricSnapshot family(String name, List<Sample> samples) {
        Map<Labels, Double> sums = samples.stream()
                .collect(Collectors.toMap(
                        sample -> Labels.of(sample.labels().entrySet().stream()
                                .flatMap(label -> Stream.of(label.getKey(), label.getValue()))
                                .toArray(String[]::new)),
                        Sample::value,
                        Double::sum));
        String help = HELP.getOrDefault(name, name);
        if (name.endsWith(COUNTER)) {
            CounterSnapshot.Builder counter = CounterSnapshot.builder()
                    .name(name.substring(0, name.length() - COUNTER.length()))
                    .help(help);
            sums.forEach((labels, value) ->
                    counter.dataPoint(new CounterSnapshot.CounterDataPointSnapshot(value, labels, null, 0)));
            return counter.build();
        }
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
        sums.forEach((labels, value) -> gauge.dataPoint(new GaugeSnapshot.GaugeDataPointSnapshot(value, labels, null)));
        return gauge.build();
    }

    private Map<String, Boolean> parts(boolean databaseAnswers) {
        Map<String, Boolean> parts = new TreeMap<>(Map.of("database", databaseAnswers));
        feed.ifPresent(each -> parts.put("kafka", each.kafkaAnswers()));
        Optional.ofNullable(job).ifPresent(local -> parts.put("job", local.isRunning()));
        return parts;
    }

    /** Empty if the database does not answer. */
    private Optional<Map<List<String>, Long>> openAlerts() {
        try {
            return Optional.of(history.openAlerts());
        } catch (SQLException e) {
            return Optional.empty();
        }
    }

    private static double ageSeconds(Live.Latest last) {
        return (System.currentTimeMillis() - last.writtenMillis()) / 1e3;
    }
}
