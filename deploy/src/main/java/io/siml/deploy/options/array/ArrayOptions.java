package io.siml.deploy.options.array;

import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.frontend.Subbands;
import io.siml.core.observation.Channel;
import io.siml.core.sky.Site;
import io.siml.deploy.options.values.Required;
import io.siml.deploy.options.values.Units;
import io.siml.ingest.lofar.AntennaField;
import io.siml.ingest.lofar.CalTable;
import io.siml.ingest.recording.Recordings;
import io.siml.ingest.simulate.DemoSky;
import io.siml.ingest.table.LayoutCsv;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** Which instrument the data is from. */
public final class ArrayOptions {
    private static final double SPEED_OF_SOUND = 343;

    private LayoutCsv.@Nullable Placed placed;

    @Option(
            names = "--array",
            paramLabel = "FILE",
            description =
                    "The layout: a CSV with east,north,up in metres, Acoular's XML, or LOFAR's AntennaField.conf.")
    private @Nullable Path layoutFile;

    @Option(
            names = "--antenna-set",
            paramLabel = "SET",
            converter = SetConverter.class,
            description = "Of an AntennaField.conf: LBA, HBA, LBA_INNER and so on. Default: by the CalTable or the"
                    + " frequency.")
    private @Nullable String antennaSet;

    private OptionalDouble expectedHz = OptionalDouble.empty();
    private Optional<CalTable> calTable = Optional.empty();

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The array's name in records and results. Default: array.")
    private String name = "array";

    @Option(
            names = "--frequency",
            paramLabel = "HZ",
            converter = Units.Hertz.class,
            description = "The frequency of a file or a simulation, such as 68.36MHz. Kafka records name their own.")
    private @Nullable Double frequencyHz;

    @Option(
            names = "--speed",
            paramLabel = "M_PER_S",
            converter = Units.Speed.class,
            description = "The speed of the waves. Default: light's, or 343 for a sound file.")
    private @Nullable Double speed;

    @Option(names = "--conjugate", description = "The data has the opposite phase sign, which mirrors the map.")
    private boolean conjugate;

    public String name() {
        return Channel.checkName(name);
    }

    public void rename(String newName) {
        name = newName;
    }

    public Optional<Path> layoutFile() {
        return Optional.ofNullable(layoutFile);
    }

    public OptionalDouble frequencyHz() {
        return frequencyHz == null ? OptionalDouble.empty() : OptionalDouble.of(frequencyHz);
    }

    /** What may tell which of a station's antennas are meant. It counts only before the layout is read. */
    void expect(OptionalDouble frequency, Optional<CalTable> table) {
        expectedHz = frequency;
        calTable = table;
    }

    private Optional<String> antennaSet(int lowBandAntennas) {
        return Optional.ofNullable(antennaSet)
                .or(() -> calTable.filter(table -> 2 * table.antennas() == lowBandAntennas)
                        .flatMap(CalTable::antennaSet)
                        .filter(AntennaField.SETS::contains))
                .or(() -> calTable.flatMap(CalTable::subbands)
                        .map(band -> band.frequencyHz(1))
                        .or(() -> expectedHz.stream().boxed().findFirst())
                        .map(hertz -> Subbands.LOW_BAND.holds(hertz) ? "LBA" : "HBA"));
    }

    public Layout layout() {
        if (placed == null) {
            Path file = Required.option(layoutFile, "--array FILE, the layout of the sensors");
            placed = Recordings.layoutIn(file).orElseGet(() -> LayoutCsv.readPlaced(file, this::antennaSet));
        }
        return placed.layout();
    }

    /** A recording's own layout and site count where the options give none. */
    void adopt(LayoutCsv.Placed own) {
        placed = layoutFile == null ? own : new LayoutCsv.Placed(layout(), site().or(own::site));
    }

    /** Known once an Earth-centred layout has been read. */
    public Optional<Site> site() {
        return Optional.ofNullable(placed).flatMap(LayoutCsv.Placed::site);
    }

    SensorArray sensorArray(boolean sound) {
        return withLayout(layout(), sound);
    }

    /** The demo's layout unless one is given. */
    public SensorArray simulatedArray() {
        return withLayout(layoutFile == null ? DemoSky.layout() : layout(), false);
    }

    public Channel simulatedChannel() {
        return new Channel(name, frequencyHz().orElse(DemoSky.FREQUENCY_HZ));
    }

    private SensorArray withLayout(Layout layout, boolean sound) {
        return new SensorArray(
                layout,
                Objects.requireNonNullElse(speed, sound ? SPEED_OF_SOUND : SensorArray.SPEED_OF_LIGHT),
                conjugate);
    }

    /** Reads the name of a set of LOFAR's antennas. */
    static final class SetConverter implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            String set = text.strip().toUpperCase(Locale.ROOT).replace('-', '_');
            if (!AntennaField.SETS.contains(set)) {
                throw Units.refusal(text, "one of " + AntennaField.SETS);
            }
            return set;
        }
    }
}
