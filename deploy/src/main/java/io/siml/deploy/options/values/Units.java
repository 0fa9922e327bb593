package io.siml.deploy.options.values;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads quantities as people write them. */
public final class Units {
    private static final Pattern QUANTITY =
            Pattern.compile("\\s*\\+?((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,3})?)\\s*(\\S*)\\s*");
    private static final Map<String, Double> HERTZ = Map.of("", 1.0, "hz", 1.0, "khz", 1e3, "mhz", 1e6, "ghz", 1e9);
    private static final Map<String, Double> SPEEDS = Map.of("", 1.0, "m/s", 1.0, "km/s", 1e3);
    private static final Map<String, Double> NANOS =
            Map.of("", 1e9, "ns", 1.0, "us", 1e3, "ms", 1e6, "s", 1e9, "m", 6e10, "min", 6e10, "h", 36e11, "d", 864e11);
    private static final Map<String, Double> BYTES = Map.of(
            "b", 1.0, "kb", 1e3, "mb", 1e6, "gb", 1e9, "tb", 1e12, "kib", 0x1p10, "mib", 0x1p20, "gib", 0x1p30, "tib",
            0x1p40);
    private static final Duration LONGEST = Duration.ofDays(3660);

    private Units() {}

    /** A frequency or rate in hertz. */
    public static final class Hertz implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            if (text.contains("mHz")) {
                throw new TypeConversionException("'" + text + "' has a small m. Write MHz, or plain hertz");
            }
            return positive(text, HERTZ, "a frequency above 0, such as 2000, 1.5kHz or 68.36MHz");
        }
    }

    /** A speed in metres a second. */
    public static final class Speed implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return positive(text, SPEEDS, "a speed above 0, such as 343 or 343m/s");
        }
    }

    /** A size in bytes. It needs its unit, since a bare 50 would delete nearly everything. */
    public static final class Bytes implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return (long) positive(text, BYTES, "a size above 0 with its unit, such as 500MB or 2TB");
        }
    }

    /** A bare number is in seconds. */
    public static Duration duration(String text) {
        String expected = "a duration of up to ten years, such as 250ms, 1s or 5min";
        BigDecimal nanos = quantity(text, NANOS, expected).setScale(0, RoundingMode.HALF_UP);
        if (nanos.doubleValue() > (double) LONGEST.toNanos()) {
            throw refusal(text, expected);
        }
        return Duration.ofNanos(nanos.longValueExact());
    }

    /** A time without an offset is in UTC. */
    public static Instant time(String text) {
        if (text.strip().equalsIgnoreCase("now")) {
            return Instant.now();
        }
        String iso = text.strip()
                .toUpperCase(Locale.ROOT)
                .replaceFirst(" ", "T")
                .replaceFirst("^[\\d-]+$", "$0T00:00")
                .replaceFirst("(T.*[-+]\\d\\d)(\\d\\d)$", "$1:$2");
        try {
            return iso.matches(".*T.*[-+Z].*")
                    ? OffsetDateTime.parse(iso).toInstant()
                    : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
        } catch (DateTimeParseException e) {
            throw refusal(text, "an ISO time, such as 2017-06-21T07:26:34Z");
        }
    }

    /** Java's own parser also takes NaN, hexadecimal and a final d or f. */
    public static double number(String text) {
        try {
            double value = new BigDecimal(text.strip()).doubleValue();
            if (Double.isFinite(value)) {
                return value;
            }
        } catch (NumberFormatException e) {
            throw refusal(text, "a number, with a point for decimals");
        }
        throw refusal(text, "a finite number");
    }

    public static long wholeNumber(String text) {
        try {
            return new BigDecimal(text.strip()).longValueExact();
        } catch (NumberFormatException | ArithmeticException e) {
            throw refusal(text, "a whole number");
        }
    }

    public static int smallWholeNumber(String text) {
        long value = wholeNumber(text);
        if (value != (int) value) {
            throw refusal(text, "a whole number below 2^31");
        }
        return (int) value;
    }

    private static double positive(String text, Map<String, Double> units, String expected) {
        double value = quantity(text, units, expected).doubleValue();
        if (!(value > 0 && Double.isFinite(value))) {
            throw refusal(text, expected);
        }
        return value;
    }

    /** In decimal arithmetic, so that 68.36MHz and 68360000 are the same channel. */
    private static BigDecimal quantity(String text, Map<String, Double> units, String expected) {
        Matcher parts = QUANTITY.matcher(text);
        Double unit = parts.matches() ? units.get(parts.group(2).toLowerCase(Locale.ROOT)) : null;
        if (unit == null) {
            throw refusal(text, expected);
        }
        return new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    }

    public static TypeConversionException refusal(String text, String expected) {
        return new TypeConversionException("'" + text + "' is not " + expected);
    }
}
