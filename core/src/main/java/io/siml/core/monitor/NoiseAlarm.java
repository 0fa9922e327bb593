package io.siml.core.monitor;

import static java.util.Objects.requireNonNull;

import io.siml.core.frontend.Band;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * Watches the noise floors of all of an array's channels, in decibels, for one alert among them.
 *
 * @param windows how many the alert has lasted
 * @param calm for how many in a row all floors have been back
 */
public record NoiseAlarm(Map<Double, Level> levels, Optional<Alert> alert, int windows, int calm) {
    static final NoiseAlarm FRESH = new NoiseAlarm(Map.of(), Optional.empty(), 0, 0);

    private static final double JUMP_DECIBELS = 1.5;
    private static final double DEVIATIONS = 6;
    private static final int LEAST_WINDOWS = 5;
    private static final int MEMORY_WINDOWS = 30;
    private static final int CALM_WINDOWS = 3;
    private static final int LONGEST_WINDOWS = 300;

    /**
     * One channel's running floor.
     *
     * @param samples the usual number behind it
     * @param idle for how many windows the channel has given none
     */
    public record Level(double decibels, double variance, double samples, int windows, int idle) {
        /** Against the limit, from -1 to 1 while it is steady. A window with few snapshots has a rough floor. */
        double jump(ArrayReport.Reading reading) {
            double rough = 10 / Math.log(10) / Math.sqrt(reading.samples());
            return windows < LEAST_WINDOWS
                    ? 0
                    : change(reading) / Math.max(JUMP_DECIBELS, DEVIATIONS * Math.max(rough, Math.sqrt(variance)));
        }

        double change(ArrayReport.Reading reading) {
            return 10 * Math.log10(reading.floor()) - decibels;
        }

        Level plus(ArrayReport.Reading reading) {
            int count = Math.min(MEMORY_WINDOWS, windows + 1);
            double weight = 1.0 / count;
            double change = change(reading);
            return new Level(
                    decibels + weight * change,
                    (1 - weight) * (variance + weight * change * change),
                    samples + weight * (reading.samples() - samples),
                    count,
                    0);
        }
    }

    NoiseAlarm step(ArrayReport report, Consumer<Alert> alerts) {
        Map<Double, Level> next = new TreeMap<>();
        levels.forEach((hertz, level) -> next.put(
                hertz, new Level(level.decibels, level.variance, level.samples, level.windows, level.idle + 1)));
        List<ArrayReport.Reading> jumped = new ArrayList<>();
        for (ArrayReport.Reading reading : report.readings()) {
            Level level = levels.getOrDefault(reading.frequencyHz(), new Level(0, 0, 0, 0, 0));
            // The floor of a thin window is not only rough but biased, so it is passed over.
            if (reading.floor() > 0 && (2 * reading.samples() >= level.samples || level.idle >= MEMORY_WINDOWS)) {
                if (Math.abs(level.jump(reading)) > (alert.isPresent() ? 0.5 : 1)) {
                    jumped.add(reading);
                } else {
                    next.put(reading.frequencyHz(), level.plus(reading));
                }
            }
        }
        next.values().removeIf(level -> level.idle > LONGEST_WINDOWS + CALM_WINDOWS);
        long now = report.window().startNanos();
        if (alert.isEmpty()) {
            Optional<Alert> raised = jumped.isEmpty() ? alert : Optional.of(raised(report, jumped));
            raised.ifPresent(alerts);
            return new NoiseAlarm(next, raised, 0, 0);
        }
        if (jumped.isEmpty() && calm + 1 >= CALM_WINDOWS) {
            alerts.accept(alert.get().cleared(now, "The noise floor is back."));
            return new NoiseAlarm(next, Optional.empty(), 0, 0);
        }
        if (windows + 1 >= LONGEST_WINDOWS) {
            alerts.accept(
                    alert.get().cleared(now, "The noise floor stays at its new level, which now counts as normal."));
            return FRESH;
        }
        return new NoiseAlarm(next, alert, windows + 1, jumped.isEmpty() ? calm + 1 : 0);
    }

    private Alert raised(ArrayReport report, List<ArrayReport.Reading> jumped) {
        ToDoubleFunction<ArrayReport.Reading> change =
                reading -> requireNonNull(levels.get(reading.frequencyHz())).change(reading);
        ArrayReport.Reading most =
                Collections.max(jumped, Comparator.comparingDouble(reading -> Math.abs(change.applyAsDouble(reading))));
        String message = String.format(
                Locale.ROOT,
                "The noise floor %s by %.1f dB, to %.3g%s.",
                change.applyAsDouble(most) > 0 ? "rose" : "fell",
                Math.abs(change.applyAsDouble(most)),
                most.floor(),
                jumped.size() > 1 ? ", and jumped in " + (jumped.size() - 1) + " more channels" : "");
        Band band = new Band(
                jumped.get(0).band().lowHz(),
                jumped.get(jumped.size() - 1).band().highHz());
        return new Alert(
                report.array(),
                jumped.size() == 1 ? OptionalDouble.of(most.frequencyHz()) : OptionalDouble.empty(),
                Alert.Kind.NOISE_JUMP,
                "",
                report.window().startNanos(),
                message,
                Optional.empty(),
                new Alert.Details(
                        Optional.empty(), false, OptionalDouble.empty(), Optional.of(band), Optional.empty()));
    }
}
