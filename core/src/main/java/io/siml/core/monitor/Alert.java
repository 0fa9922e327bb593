package io.siml.core.monitor;

import io.siml.core.array.Vector3;
import io.siml.core.frontend.Band;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Times;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Something that an operator should know. It is sent once when it is raised, and once more when it has cleared.
 *
 * @param frequencyHz absent if it concerns the whole array, or several of its results
 * @param subject tells apart alerts of one kind: a track, or a sensor's row; may be empty
 * @param raisedNanos in the data's time, so that a replay gives the same alert
 */
public record Alert(
        String array,
        OptionalDouble frequencyHz,
        Kind kind,
        String subject,
        long raisedNanos,
        String message,
        Optional<Clearing> clearing,
        Details details) {
    /** What happened. */
    public enum Kind {
        NEW_SOURCE,
        NOISE_JUMP,
        SENSOR,
        QUIET,
        CLOCK,
        INTERFERENCE;

        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** When and how an alert ended. */
    public record Clearing(long nanos, String message) {}

    /**
     * What is known of it, as far as that applies.
     *
     * @param point a direction, or if {@code near} a place in metres
     * @param band from the lowest channel that shows it to the highest
     */
    public record Details(
            Optional<Vector3> point, boolean near, OptionalDouble sigma, Optional<Band> band, Optional<String> name) {
        public static final Details NONE =
                new Details(Optional.empty(), false, OptionalDouble.empty(), Optional.empty(), Optional.empty());
    }

    public Alert(
            String array,
            OptionalDouble frequencyHz,
            Kind kind,
            String subject,
            long raisedNanos,
            String message,
            Optional<Clearing> clearing) {
        this(array, frequencyHz, kind, subject, raisedNanos, message, clearing, Details.NONE);
    }

    static Alert ofArray(String array, Kind kind, String subject, long nanos, String message) {
        return new Alert(array, OptionalDouble.empty(), kind, subject, nanos, message, Optional.empty());
    }

    Alert cleared(long nanos, String how) {
        return new Alert(
                array,
                frequencyHz,
                kind,
                subject,
                raisedNanos,
                message,
                Optional.of(new Clearing(nanos, how)),
                details);
    }

    /** The same when raised and when cleared. */
    public String id() {
        String source = frequencyHz.isPresent() ? new Channel(array, frequencyHz.getAsDouble()).key() : array + "/all";
        return source + "/" + Times.instant(raisedNanos) + "/" + kind.id() + (subject.isEmpty() ? "" : "/" + subject);
    }
}
