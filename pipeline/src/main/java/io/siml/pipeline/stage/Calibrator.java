package io.siml.pipeline.stage;

import static java.util.Objects.requireNonNull;

import io.siml.core.frontend.Calibrated;
import io.siml.core.frontend.CalibrationLog;
import io.siml.core.frontend.CalibrationSchedule;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.core.observation.Observation;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * One task's calibrations. They are in its checkpoint, so they outlive their topic. It reads updates only when asked,
 * since many tasks never get data.
 */
final class Calibrator implements Closeable {
    private final Summing summing;
    private final int task;
    private final SharedState<CalibrationLog> stored;
    private final Map<String, CalibrationSchedule> schedules = new HashMap<>();
    private final List<CalibrationLog.Entry> entries = new ArrayList<>();

    /** Where the data stood at the checkpoint. What was sent since must not start within a window that was open. */
    private final Map<String, Long> restoredPlaces = new HashMap<>();

    private CalibrationUpdates.Position position = CalibrationUpdates.Position.START;
    private int logs;
    private CalibrationUpdates.@Nullable Subscription subscription;

    Calibrator(Summing summing, SharedState<CalibrationLog> stored, RuntimeContext runtime) throws Exception {
        this.summing = summing;
        this.task = runtime.getTaskInfo().getIndexOfThisSubtask();
        summing.arrays()
                .forEach((name, setup) -> schedules.put(
                        name, new CalibrationSchedule(setup.array(), setup.frontend(), summing.windows())));
        this.stored = stored;
        List<CalibrationLog> all = new ArrayList<>();
        stored.restored().forEach(all::add);
        all.forEach(log -> log.lastPlaces().forEach((array, place) -> restoredPlaces.merge(array, place, Math::max)));
        all.stream()
                .max(Comparator.comparingInt(CalibrationLog::logs)
                        .thenComparingLong(log -> log.position().offset())
                        .thenComparing(log -> log.task() == task))
                .ifPresent(best -> {
                    position = best.position();
                    logs = best.logs();
                    best.entries().forEach(this::add);
                });
    }

    void prepare(String array, List<Observation> simultaneous, Collector<Calibrated> out) {
        catchUp();
        restoredPlaces.remove(array);
        requireNonNull(schedules.get(array)).prepare(simultaneous, out::collect);
    }

    void catchUp() {
        if (subscription == null) {
            subscription = summing.updates().subscribe(position);
        }
        for (Optional<CalibrationUpdates.News> news = subscription.poll();
                news.isPresent();
                news = subscription.poll()) {
            take(news.get());
        }
    }

    private void take(CalibrationUpdates.News news) {
        logs += news.position().log().equals(position.log()) ? 0 : 1;
        position = news.position();
        for (byte[] record : news.records()) {
            CalibrationUpdates.Update update = summing.updates().decode(record).orElseThrow();
            CalibrationSchedule schedule = schedules.get(update.array());
            long start = schedule == null
                    ? summing.windows().paneAt(update.fromNanos() - 1).endNanos()
                    : schedule.startFor(update, restoredPlaces.getOrDefault(update.array(), Long.MIN_VALUE));
            add(new CalibrationLog.Entry(update.array(), start, record));
        }
    }

    /** Those of an array that the job lacks are kept, since a later run may have it. */
    private void add(CalibrationLog.Entry entry) {
        CalibrationSchedule schedule = schedules.get(entry.array());
        if (schedule == null
                || summing.updates()
                        .decode(entry.record())
                        .filter(update -> schedule.add(update, entry.startNanos()))
                        .isPresent()) {
            entries.removeIf(old -> old.array().equals(entry.array()) && old.startNanos() >= entry.startNanos());
            entries.add(entry);
        }
    }

    void snapshot() throws Exception {
        Map<String, Long> places = new HashMap<>(restoredPlaces);
        schedules.forEach((array, schedule) -> {
            if (schedule.lastPlace() != Long.MIN_VALUE) {
                places.put(array, schedule.lastPlace());
                forgetBefore(array, schedule.lastPlace() - summing.windows().liveNanos());
            }
        });
        stored.store(new CalibrationLog(task, logs, position, List.copyOf(entries), places));
    }

    /** All but the one that holds at that time. */
    private void forgetBefore(String array, long nanos) {
        entries.stream()
                .filter(entry -> entry.array().equals(array) && entry.startNanos() <= nanos)
                .mapToLong(CalibrationLog.Entry::startNanos)
                .max()
                .ifPresent(holding ->
                        entries.removeIf(entry -> entry.array().equals(array) && entry.startNanos() < holding));
    }

    @Override
    public void close() {
        if (subscription != null) {
            subscription.close();
        }
    }
}
