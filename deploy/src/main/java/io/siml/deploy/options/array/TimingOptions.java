package io.siml.deploy.options.array;

import io.siml.core.observation.Channel;
import io.siml.core.observation.Stamp;
import io.siml.deploy.options.values.Units;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** When the snapshots of a file or a simulation were taken. */
public final class TimingOptions {
    @Option(
            names = "--start",
            paramLabel = "ISO",
            description = "The first snapshot's time. Default: 1970-01-01T00:00:00Z, or now with --realtime.")
    private @Nullable Instant start;

    @Option(names = "--rate", paramLabel = "HZ", converter = Units.Hertz.class, description = "Snapshots per second.")
    private @Nullable Double rateHz;

    public Optional<Instant> start() {
        return Optional.ofNullable(start);
    }

    public OptionalDouble rateHz() {
        return rateHz == null ? OptionalDouble.empty() : OptionalDouble.of(rateHz);
    }

    static Instant defaultStart(boolean realtime) {
        return realtime ? Instant.now() : Instant.EPOCH;
    }

    public Stamp stamp(Channel channel, boolean realtime, double defaultRateHz) {
        return Stamp.of(channel, start().orElse(defaultStart(realtime)), rateHz().orElse(defaultRateHz));
    }
}
