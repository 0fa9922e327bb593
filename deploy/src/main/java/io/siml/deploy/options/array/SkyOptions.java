package io.siml.deploy.options.array;

import io.siml.core.InputException;
import io.siml.core.array.SensorArray;
import io.siml.core.observation.Stamp;
import io.siml.deploy.options.values.Fields;
import io.siml.deploy.options.values.Units;
import io.siml.ingest.simulate.DemoSky;
import io.siml.ingest.simulate.SensorFault;
import io.siml.ingest.simulate.Simulator;
import io.siml.ingest.simulate.SkySource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** What is simulated. */
public final class SkyOptions {
    @Option(
            names = "--source",
            paramLabel = "az=A,el=E,...",
            converter = SourceConverter.class,
            description = "A source, in degrees, with optional power (1), width (0), az-rate and el-rate (0 a second),"
                    + " and the times from, until and every. May be repeated. Default: the demo's sky.")
    private List<SkySource> sources = new ArrayList<>();

    @Option(
            names = "--fail",
            paramLabel = "sensor=N,...",
            converter = FaultConverter.class,
            description = "A sensor that gives zeros, with optional from, until and every. May be repeated.")
    private List<SensorFault> faults = new ArrayList<>();

    @Option(names = "--sensor-noise", paramLabel = "POWER", description = "The noise power of each sensor. Default: 4.")
    private double noisePower = 4;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same snapshots. Default: 1.")
    private long seed = 1;

    @Option(
            names = "--for",
            paramLabel = "TIME",
            description = "How long to simulate, from the first snapshot. Default: 10s, or without end in real time.")
    private @Nullable Duration length;

    public Simulator simulator(SensorArray array, Stamp first) {
        return new Simulator(array, first, sources.isEmpty() ? DemoSky.SOURCES : sources, faults, noisePower, seed);
    }

    /** The demo's own sky also has a flare, and on an array that can spare it a failing sensor. */
    public Simulator demoSimulator(SensorArray array, Stamp first) {
        if (!sources.isEmpty()) {
            return simulator(array, first);
        }
        boolean fails = faults.isEmpty() && array.layout().size() > DemoSky.FAULT.sensor();
        return new Simulator(
                array,
                first,
                Stream.concat(DemoSky.SOURCES.stream(), Stream.of(DemoSky.FLARE))
                        .toList(),
                fails ? List.of(DemoSky.FAULT) : faults,
                noisePower,
                seed);
    }

    public boolean isDemoSky() {
        return sources.isEmpty();
    }

    /** Empty for a simulation without end. */
    public OptionalLong snapshots(double rateHz, boolean realtime) {
        if (length == null && realtime) {
            return OptionalLong.empty();
        }
        long count = Math.round(
                Objects.requireNonNullElse(length, Duration.ofSeconds(10)).toNanos() * rateHz / 1e9);
        if (count < 1) {
            throw new InputException("--for is too short for one snapshot at this --rate.");
        }
        return OptionalLong.of(count);
    }

    /** Reads az=60,el=45,power=2. */
    static final class SourceConverter implements ITypeConverter<SkySource> {
        @Override
        public SkySource convert(String text) {
            Fields fields = new Fields(
                    text,
                    "az|el|power|width|az-rate|el-rate|from|until|every",
                    "a source such as az=60,el=45, with optional power, width,"
                            + " az-rate, el-rate, from, until and every");
            return new SkySource(
                    fields.number("az"),
                    fields.number("el"),
                    fields.number("power", 1),
                    fields.number("width", 0),
                    fields.number("az-rate", 0),
                    fields.number("el-rate", 0),
                    fields.spell());
        }
    }

    /** Reads sensor=3,from=10s. */
    static final class FaultConverter implements ITypeConverter<SensorFault> {
        @Override
        public SensorFault convert(String text) {
            Fields fields = new Fields(text, "sensor|from|until|every", "a fault such as sensor=3,from=10s,until=20s");
            return new SensorFault(
                    Units.smallWholeNumber(fields.text("sensor").orElseThrow(fields::refusal)), fields.spell());
        }
    }
}
