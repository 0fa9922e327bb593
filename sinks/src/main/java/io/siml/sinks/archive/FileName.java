package io.siml.sinks.archive;

import io.siml.core.imaging.Method;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What fixes the name of a file in the archive. */
public sealed interface FileName permits MapName, CubeName {
    Pattern OURS = Pattern.compile(
            "(\\d{8}T\\d{6}\\.(?:\\d{3}|\\d{9})Z)_(?:([\\d.]{1,40})Hz|" + CubeName.CONTENT + ")_([a-z]+)");
    DateTimeFormatter MILLIS = format("SSS");
    DateTimeFormatter NANOS = format("SSSSSSSSS");

    String array();

    Instant start();

    Method method();

    /** The part between the time and the method. */
    String content();

    default String day() {
        return LocalDate.ofInstant(start(), ZoneOffset.UTC).toString();
    }

    /** Milliseconds always, so that names sort by time, and more digits only where the start has them. */
    default String stem() {
        DateTimeFormatter time = start().truncatedTo(ChronoUnit.MILLIS).equals(start()) ? MILLIS : NANOS;
        return time.format(start()) + "_" + content() + "_" + method().id();
    }

    /** The inverse of {@link #stem}, for exactly those texts that it gives. */
    static Optional<FileName> parse(String array, String stem) {
        Matcher parts = OURS.matcher(stem);
        if (!parts.matches()) {
            return Optional.empty();
        }
        try {
            Instant start = (parts.group(1).length() > 20 ? NANOS : MILLIS).parse(parts.group(1), Instant::from);
            CubeName cube = new CubeName(array, start, Method.ofId(parts.group(3)));
            return Optional.<FileName>of(parts.group(2) == null ? cube : cube.at(Double.parseDouble(parts.group(2))))
                    .filter(name -> name.stem().equals(stem));
        } catch (DateTimeException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static DateTimeFormatter format(String fraction) {
        return DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss." + fraction + "'Z'", Locale.ROOT)
                .withZone(ZoneOffset.UTC);
    }
}
