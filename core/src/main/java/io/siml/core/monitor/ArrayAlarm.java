package io.siml.core.monitor;

import io.siml.core.array.Layout;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.observation.Times;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Watches a whole array, so that an event, a failed sensor or a silence gives one alert however many channels there
 * are.
 *
 * @param failed by the sensor's row
 * @param endNanos of the last window, or when watching began
 * @param clock while data is set aside because its time has gone back
 */
public record ArrayAlarm(
        String array,
        Map<Integer, Failure> failed,
        Optional<Alert> quiet,
        long endNanos,
        Optional<Behind> clock,
        Optional<SkyAlarms> sky) {
    private static final int WELL_WINDOWS = 3;

    /** A sensor's alert, and for how many windows in a row it has worked since. */
    public record Failure(Alert alert, int well) {}

    /** A clock's alert, and the time from which the data is used again. */
    public record Behind(Alert alert, long untilNanos) {}

    public ArrayAlarm(String array, Map<Integer, Failure> failed, Optional<Alert> quiet, long endNanos) {
        this(array, failed, quiet, endNanos, Optional.empty(), Optional.empty());
    }

    public static ArrayAlarm fresh(String array, long nowNanos) {
        return new ArrayAlarm(array, Map.of(), Optional.empty(), nowNanos);
    }

    /** Takes each window's report once, in order, merged over the channels. */
    public ArrayAlarm step(ArrayReport report, ArraySetup setup, Consumer<Alert> alerts) {
        Layout layout = setup.array().layout();
        long start = report.window().startNanos();
        quiet.ifPresent(alert -> alerts.accept(alert.cleared(start, "Data is coming again.")));
        Map<Integer, Failure> open = new TreeMap<>();
        failed.forEach((row, failure) -> {
            int well = report.faults().containsKey(row) ? 0 : failure.well() + 1;
            if (well >= WELL_WINDOWS) {
                alerts.accept(failure.alert().cleared(start, label(row, layout) + " is not at fault any more."));
            } else {
                open.put(row, new Failure(failure.alert(), well));
            }
        });
        report.faults().forEach((row, reason) -> {
            if (!open.containsKey(row)) {
                String message = label(row, layout)
                        + (reason == SensorHealth.Reason.ZERO_GAIN ? " has a gain of 0" : " is " + reason.id())
                        + ", and is left out of the maps.";
                Alert alert = Alert.ofArray(array, Alert.Kind.SENSOR, row.toString(), start, message);
                open.put(row, new Failure(alert, 0));
                alerts.accept(alert);
            }
        });
        Optional<Behind> behind = clock.filter(late -> report.window().endNanos() <= late.untilNanos());
        if (behind.isEmpty()) {
            clock.ifPresent(late -> alerts.accept(late.alert().cleared(start, "The data is on time again.")));
        }
        return new ArrayAlarm(
                array,
                open,
                Optional.empty(),
                report.window().endNanos(),
                behind,
                Optional.of(sky.orElse(SkyAlarms.FRESH).step(report, setup, alerts)));
    }

    /** One alert stands for all the data that is set aside until it is on time again. */
    public ArrayAlarm setBack(SetBack news, Consumer<Alert> alerts) {
        if (clock.isPresent()) {
            return this;
        }
        String message = "The data's time has gone back, and is now "
                + Times.instant(news.nanos()).truncatedTo(ChronoUnit.SECONDS)
                + ". The windows up to " + Times.instant(news.untilNanos()) + " are closed, so for "
                + Duration.ofNanos(news.untilNanos() - news.nanos()).toSeconds()
                + " s its records go to the dead letters. If a clock ran fast, the maps before this carry its"
                + " wrong times. Imaging goes on by itself.";
        Alert alert = Alert.ofArray(array, Alert.Kind.CLOCK, "", news.nanos(), message);
        alerts.accept(alert);
        return new ArrayAlarm(array, failed, quiet, endNanos, Optional.of(new Behind(alert, news.untilNanos())), sky);
    }

    /** No window has come for the given time. */
    public ArrayAlarm silentFor(Duration time, Consumer<Alert> alerts) {
        if (quiet.isPresent()) {
            return this;
        }
        Alert alert = Alert.ofArray(
                array, Alert.Kind.QUIET, "", endNanos, "No window for at least " + time.toSeconds() + " s.");
        alerts.accept(alert);
        return new ArrayAlarm(array, failed, Optional.of(alert), endNanos, clock, sky);
    }

    private static String label(int row, Layout layout) {
        String name = row < layout.size() ? layout.sensors().get(row).name() : "";
        return "Sensor " + row + (name.isEmpty() || name.equals(Integer.toString(row)) ? "" : " (" + name + ")");
    }
}
