package io.siml.core.monitor;

import io.siml.core.array.Vector3;
import io.siml.core.detect.Change;
import io.siml.core.detect.Scatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Follows what is new in an array's sky, for one alert an event whatever its channels and windows.
 *
 * @param flood stands for the events that are too many for an alert each
 * @param scatter of the sum over all channels
 */
public record EventAlarm(List<Event> events, Optional<Alert> flood, double scatter, int windows) {
    static final EventAlarm FRESH = new EventAlarm(List.of(), Optional.empty(), 1, 0);

    private static final double KEEPING = 0.6;
    private static final int CALM_WINDOWS = 3;

    /** After this many windows, a new source counts as part of the sky. */
    private static final int LONGEST_WINDOWS = 60;

    private static final int MAX_OPEN = 8;
    private static final int MAX_EVENTS = 200;

    /**
     * One without an alert was there all along, is muted, or is among a flood.
     *
     * @param calm for how many of its windows it has been gone
     */
    public record Event(Vector3 point, Optional<Alert> alert, boolean inFlood, int windows, int calm) {}

    /** {@code steady} is where interference is known. */
    EventAlarm step(Scene scene, List<Candidate> ofChannels, List<Vector3> steady, Consumer<Alert> alerts) {
        List<Change> changes = scene.report.changes();
        long now = scene.report.window().startNanos();
        List<Candidate> candidates = new ArrayList<>();
        double nextScatter = scatter;
        if (!changes.isEmpty()) {
            Broadband sums = new Broadband(changes, KEEPING * scene.rules.threshold(), scatter);
            // A sum that noise could give must not widen the band of an event that a channel shows.
            candidates.addAll(Candidate.merged(Stream.concat(
                    ofChannels.stream(),
                    Candidate.merged(best(sums.candidates)).stream()
                            .filter(sum -> sum.sigma() >= scene.rules.threshold()
                                    || events.stream().anyMatch(event -> sum.isAt(event.point))))));
            nextScatter = candidates.isEmpty() || windows < 4
                    ? Scatter.followed(scatter, sums.measured, windows + 1)
                    : scatter;
        }
        List<Event> next = new ArrayList<>();
        events.forEach(event -> followed(event, candidates, steady, now, alerts).ifPresent(next::add));
        for (Candidate candidate : candidates) {
            if (next.size() < MAX_EVENTS
                    && candidate.sigma() >= scene.rules.threshold()
                    && Stream.concat(events.stream(), next.stream()).noneMatch(event -> candidate.isAt(event.point))) {
                next.add(begun(scene, candidate, next, steady, alerts));
            }
        }
        return new EventAlarm(
                List.copyOf(next),
                flood(scene, next, alerts),
                nextScatter,
                Math.min(1000, windows + (changes.isEmpty() ? 0 : 1)));
    }

    /** Of the sums that show one place, the best alone tells its band. */
    private static Stream<Candidate> best(List<Candidate> sums) {
        return sums.stream()
                .filter(sum -> sums.stream()
                        .noneMatch(other -> other.sigma() > sum.sigma()
                                && other.channels().intersects(sum.channels())
                                && other.isAt(sum.find().point())));
    }

    private static Optional<Event> followed(
            Event event, List<Candidate> candidates, List<Vector3> steady, long now, Consumer<Alert> alerts) {
        Optional<Candidate> seen = candidates.stream()
                .filter(candidate -> candidate.isAt(event.point))
                .findFirst();
        if (seen.isEmpty() && event.calm + 1 >= CALM_WINDOWS) {
            event.alert.ifPresent(alert -> alerts.accept(alert.cleared(now, "The source has faded.")));
            return Optional.empty();
        }
        boolean transmits = seen.filter(candidate -> steady.stream().anyMatch(candidate::isAt))
                .isPresent();
        boolean stays = transmits || (seen.isPresent() && event.windows + 1 >= LONGEST_WINDOWS);
        event.alert
                .filter(any -> stays)
                .ifPresent(alert -> alerts.accept(alert.cleared(
                        now,
                        transmits
                                ? "The source stays, and now counts as interference."
                                : "The source stays, and now counts as part of the sky.")));
        return Optional.of(new Event(
                seen.map(candidate -> candidate.find().point()).orElse(event.point),
                event.alert.filter(any -> !stays),
                event.inFlood && !stays,
                Math.min(1000, event.windows + 1),
                seen.isPresent() ? 0 : event.calm + 1));
    }

    private static Event begun(
            Scene scene, Candidate candidate, List<Event> open, List<Vector3> steady, Consumer<Alert> alerts) {
        Change.Find find = candidate.find();
        boolean learning = candidate.channels().stream()
                .allMatch(c -> scene.report.changes().get(c).learning());
        // On the horizon, a known source is rising, and any other is interference.
        boolean silent = learning
                || find.moved()
                || scene.isMuted(candidate)
                || scene.isTooLow(candidate)
                || scene.isOnTheHorizon(candidate)
                || steady.stream().anyMatch(candidate::isAt);
        if (silent || open.stream().filter(event -> event.alert.isPresent()).count() >= MAX_OPEN) {
            return new Event(find.point(), Optional.empty(), !silent, 0, 0);
        }
        String what = find.before() > 0
                ? String.format(
                        Locale.ROOT, "The source at %%s is %.1f times as bright.", 1 + find.power() / find.before())
                : "New source at %s"
                        + (find.power() > 0 ? String.format(Locale.ROOT, ", with power %.3g.", find.power()) : ".");
        Alert alert = scene.alert(Alert.Kind.NEW_SOURCE, candidate, open.size(), what);
        alerts.accept(alert);
        return new Event(find.point(), Optional.of(alert), false, 0, 0);
    }

    private Optional<Alert> flood(Scene scene, List<Event> next, Consumer<Alert> alerts) {
        long count = next.stream().filter(Event::inFlood).count();
        long now = scene.report.window().startNanos();
        if (count == 0) {
            flood.ifPresent(alert -> alerts.accept(alert.cleared(now, "The further sources have gone.")));
            return Optional.empty();
        }
        Alert alert = flood.orElse(Alert.ofArray(
                scene.report.array(),
                Alert.Kind.NEW_SOURCE,
                "",
                now,
                "There are more new sources than get an alert each: " + count + " beyond the " + MAX_OPEN
                        + " that are open."));
        if (flood.isEmpty()) {
            alerts.accept(alert);
        }
        return Optional.of(alert);
    }
}
