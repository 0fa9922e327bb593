package io.siml.ingest.recording;

import io.siml.core.InputException;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Samples;
import io.siml.core.observation.Stamp;
import io.siml.ingest.lofar.Tuning;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What the user says of a recording. It wins over what the file says of itself.
 *
 * @param fallbackStart for a file that has no time of its own
 * @param sensors how many the layout lists
 * @param snapshots behind each covariance
 */
public record RecordingHints(
        String array,
        Tuning tuning,
        Optional<Instant> start,
        Instant fallbackStart,
        OptionalDouble rateHz,
        OptionalInt sensors,
        OptionalLong snapshots,
        int polarisations,
        Optional<String> dataset,
        Optional<Samples.Format> rawFormat) {

    Instant startOr(Optional<Instant> files) {
        return start.or(() -> files).orElse(fallbackStart);
    }

    /** For a file that tells nothing of itself. */
    Stamp stamp() {
        double frequency = tuning.frequencyHz()
                .orElseThrow(() -> new InputException("missing --frequency HZ, since the file does not hold it."));
        return Stamp.of(new Channel(array, frequency), startOr(Optional.empty()), rateHz.orElse(0));
    }
}
