package io.siml.core.monitor;

import io.siml.core.array.Vector3;
import io.siml.core.detect.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Follows the transmitters in a radio array's sky: sources that are steady and narrow in band, or on the horizon. */
public record InterferenceAlarm(List<Transmitter> transmitters) {
    static final InterferenceAlarm FRESH = new InterferenceAlarm(List.of());

    /**
     * A source is steady after so many windows. One that has come lately may still be a flare, and needs three times as
     * many.
     */
    private static final int STEADY_WINDOWS = 5;

    private static final int CALM_WINDOWS = 10;
    private static final int LEAST_CHANNELS = 3;

    /** Narrow is under a fifth as strong in two thirds of the channels. */
    private static final double NARROW = 5;

    /** Against all else in its beam. Where the Galaxy meets the horizon, it looks like a fainter point. */
    private static final double LEAST_ON_HORIZON = 1;

    private static final int MAX_OPEN = 8;
    private static final int MAX_FOLLOWED = 50;

    /** With three points for each window in the background, and one for each as an event. */
    public record Transmitter(Vector3 point, int evidence, int calm, Optional<Alert> alert) {}

    List<Vector3> places() {
        return transmitters.stream()
                .filter(each -> each.alert.isPresent())
                .map(Transmitter::point)
                .toList();
    }

    InterferenceAlarm step(Scene scene, List<Candidate> events, Consumer<Alert> alerts) {
        List<Change> changes = scene.report.changes();
        if (!scene.isRadioSky() || changes.isEmpty()) {
            return this;
        }
        List<Candidate> old = suspects(
                scene,
                Candidate.merged(IntStream.range(0, changes.size())
                        .boxed()
                        .flatMap(c -> changes.get(c).bright().stream()
                                .map(find -> Candidate.of(find, changes.get(c).field(), c, c + 1)))),
                true);
        List<Candidate> all = Candidate.merged(Stream.concat(old.stream(), suspects(scene, events, false).stream()));
        List<Transmitter> next = new ArrayList<>();
        for (Transmitter each : transmitters) {
            if (all.stream().anyMatch(candidate -> candidate.isAt(each.point))) {
                next.add(new Transmitter(each.point, each.evidence, 0, each.alert));
            } else if (each.calm + 1 < (each.alert.isPresent() ? CALM_WINDOWS : 2)) {
                next.add(new Transmitter(each.point, each.evidence, each.calm + 1, each.alert));
            } else {
                each.alert.ifPresent(alert -> alerts.accept(
                        alert.cleared(scene.report.window().startNanos(), "The interference has stopped.")));
            }
        }
        all.forEach(candidate -> note(
                scene,
                candidate,
                old.stream().anyMatch(each -> each.isAt(candidate.find().point())),
                next,
                alerts));
        return new InterferenceAlarm(List.copyOf(next));
    }

    private static void note(
            Scene scene, Candidate candidate, boolean inBackground, List<Transmitter> next, Consumer<Alert> alerts) {
        int at = IntStream.range(0, next.size())
                .filter(k -> candidate.isAt(next.get(k).point))
                .findFirst()
                .orElse(next.size());
        if (at == MAX_FOLLOWED) {
            return;
        }
        if (at == next.size()) {
            next.add(new Transmitter(candidate.find().point(), 0, 0, Optional.empty()));
        }
        boolean horizon = scene.isOnTheHorizon(candidate);
        int evidence = Math.min(1000, next.get(at).evidence + (inBackground ? 3 : 1));
        Optional<Alert> alert = next.get(at).alert;
        boolean sure = evidence >= 3 * STEADY_WINDOWS
                || (horizon && !inBackground && candidate.sigma() >= scene.rules.threshold());
        if (alert.isEmpty()
                && sure
                && next.stream().filter(each -> each.alert.isPresent()).count() < MAX_OPEN) {
            alert = Optional.of(scene.alert(
                    Alert.Kind.INTERFERENCE,
                    candidate,
                    at,
                    horizon ? "Interference from the horizon, at %s." : "A steady narrow-band transmitter is at %s."));
            alerts.accept(alert.get());
        }
        // One that has no alert yet must stay where it began.
        next.set(
                at,
                new Transmitter(alert.isPresent() ? candidate.find().point() : next.get(at).point, evidence, 0, alert));
    }

    private static List<Candidate> suspects(Scene scene, List<Candidate> candidates, boolean inBackground) {
        return candidates.stream()
                .filter(each -> (scene.isOnTheHorizon(each)
                                && (!inBackground || each.find().power() >= LEAST_ON_HORIZON))
                        || isNarrow(each, scene.report.changes(), inBackground))
                .filter(each -> scene.knownAt(each).isEmpty() && !scene.isMuted(each))
                .toList();
    }

    private static boolean isNarrow(Candidate candidate, List<Change> changes, boolean inBackground) {
        if (changes.size() < LEAST_CHANNELS || 3 * candidate.channels().cardinality() > changes.size()) {
            return false;
        }
        Vector3 point = candidate.find().point();
        long quiet = IntStream.range(0, changes.size())
                .filter(c -> !candidate.channels().get(c)
                        && NARROW * (inBackground ? changes.get(c).pointsAt(point) : 1)
                                < candidate.find().sigma())
                .count();
        return 3 * quiet >= 2L * changes.size();
    }

    InterferenceAlarm stopped(long nanos, Consumer<Alert> alerts) {
        transmitters.forEach(
                each -> each.alert.ifPresent(alert -> alerts.accept(alert.cleared(nanos, "Detection is turned off."))));
        return FRESH;
    }
}
