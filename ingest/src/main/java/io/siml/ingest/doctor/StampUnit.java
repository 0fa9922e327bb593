package io.siml.ingest.doctor;

import io.siml.core.observation.Times;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Notices times that were sent in a larger unit than nanoseconds. They lie early in 1970, as an undated file's do too.
 */
final class StampUnit {
    private static final double YEAR_2000 = 9.466848e17;
    private static final double YEAR_2100 = 4.1024448e18;

    /** An undated file is this near to the clock in a larger unit only for an instant. */
    private static final double NEAR_NANOS = 60e9;

    private static final Map<String, Double> UNITS = Map.of("seconds", 1e9, "milliseconds", 1e6, "microseconds", 1e3);

    private StampUnit() {}

    /** From the stamps of a partition's newest and its very first record, and Kafka's own of the newest. */
    static Optional<String> fault(long newest, OptionalLong first, long kafkaMillis) {
        return UNITS.entrySet().stream()
                .filter(unit -> newest * unit.getValue() >= YEAR_2000 && newest * unit.getValue() < YEAR_2100)
                .filter(unit -> first.stream().anyMatch(stamp -> stamp * unit.getValue() >= YEAR_2000)
                        || Math.abs(newest * unit.getValue() - 1e6 * kafkaMillis) < NEAR_NANOS)
                .findFirst()
                .map(unit -> "The records' time_ns looks like " + unit.getKey() + ": " + newest + " is "
                        + Times.instant(newest).truncatedTo(ChronoUnit.SECONDS) + ". Send nanoseconds.");
    }
}
