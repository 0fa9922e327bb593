package io.siml.core.imaging;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Something about the data or the layout that may make a result mislead.
 *
 * @param message says what to do
 * @param sensors the rows that are to blame, if any are
 */
public record Warning(Kind kind, String message, List<Integer> sensors) {
    /** What the data or the layout shows. */
    public enum Kind {
        AMBIGUOUS_DIRECTION,
        NO_AUTOCORRELATIONS,
        MISSING_BASELINES,
        REAL_VALUED,
        FREQUENCY_SPLIT,
        PARTIAL_BAND,
        COARSE_BAND,
        MIRRORED,
        UNCALIBRATED,
        STALE_CALIBRATION,
        SMEARED,
        SENSOR_REVERSED,
        SENSORS_SWAPPED;

        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** With the message as {@link String#format} makes it, in every locale alike. */
    @SuppressWarnings("AnnotateFormatMethod") // core does not depend on Error Prone's annotations
    public static Warning of(Kind kind, String format, Object... values) {
        return new Warning(kind, String.format(Locale.ROOT, format, values), List.of());
    }

    /** The first of each kind. */
    public static List<Warning> join(List<Warning> one, List<Warning> other) {
        Map<Kind, Warning> byKind = new EnumMap<>(Kind.class);
        Stream.concat(one.stream(), other.stream()).forEach(warning -> byKind.putIfAbsent(warning.kind, warning));
        return List.copyOf(byKind.values());
    }
}
