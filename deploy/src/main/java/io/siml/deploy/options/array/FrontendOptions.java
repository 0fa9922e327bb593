package io.siml.deploy.options.array;

import io.siml.core.InputException;
import io.siml.core.array.SensorArray;
import io.siml.core.frontend.Band;
import io.siml.core.frontend.Calibration;
import io.siml.core.frontend.Frontend;
import io.siml.core.frontend.Gains;
import io.siml.deploy.options.values.Units;
import io.siml.ingest.lofar.CalTable;
import io.siml.ingest.table.GainsFile;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** What happens to the data before it is summed. */
public final class FrontendOptions {
    @Option(
            names = "--gains",
            paramLabel = "FILE",
            description = "Complex gains: a CSV, a .npy, a LOFAR CalTable or Acoular's XML.")
    private @Nullable Path gains;

    @Option(
            names = "--band",
            paramLabel = "LOW,HIGH",
            converter = BandConverter.class,
            description = "One map, summed over the channels in this range.")
    private @Nullable Band band;

    @Option(
            names = "--bands",
            paramLabel = "third-octave|octave",
            converter = BandsConverter.class,
            description = "With --band, a map for each standard band in its range.")
    private int thirds;

    @Option(
            names = "--channels",
            paramLabel = "LOW,HIGH",
            converter = BandConverter.class,
            description = "A map for each channel in this range.")
    private @Nullable Band channels;

    @Option(
            names = "--pool",
            paramLabel = "N|all",
            converter = PoolConverter.class,
            description = "Neighbouring channels per covariance. Default: all of a TBX, else 1.")
    private @Nullable Integer pool;

    @Option(
            names = "--fft",
            paramLabel = "N",
            description = "Samples per frame of time samples. Default: 512, or what --bands needs.")
    private @Nullable Integer fftSize;

    @Option(names = "--blank", description = "Cut out short bursts of interference.")
    private boolean blank;

    public boolean hasGains() {
        return gains != null;
    }

    Optional<CalTable> calTable() {
        return Optional.ofNullable(gains).flatMap(CalTable::at);
    }

    public Frontend frontend(SensorArray array, OptionalDouble frequencyHz, int defaultPool) {
        if (band != null && channels != null) {
            throw new InputException("give only one of --band and --channels.");
        }
        Optional<Gains> table = Optional.ofNullable(gains).map(file -> GainsFile.read(file, array.layout()));
        String label = gains == null ? "" : String.valueOf(gains.getFileName());
        Calibration calibration = new Calibration(array, table, Calibration.nameOf(label, array.layout(), table));
        return new Frontend(
                calibration,
                band == null ? channels : band,
                band != null,
                frequencyHz.orElse(0),
                fftSize == null ? 0 : Frontend.checkFftSize(fftSize),
                Objects.requireNonNullElse(pool, defaultPool),
                blank,
                thirds,
                false);
    }

    /** Reads 1000,4000 or 1kHz,4kHz. */
    static final class BandConverter implements ITypeConverter<Band> {
        @Override
        public Band convert(String text) {
            String[] edges = text.split(",", -1);
            if (edges.length != 2) {
                throw Units.refusal(text, "two frequencies, such as 1kHz,4kHz");
            }
            return new Band(
                    edges[0].strip().equals("0") ? 0 : new Units.Hertz().convert(edges[0]),
                    new Units.Hertz().convert(edges[1]));
        }
    }

    /** Reads a kind of standard band, as its width in third octaves. */
    static final class BandsConverter implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return switch (text.strip().toLowerCase(Locale.ROOT)) {
                case "third-octave" -> 1;
                case "octave" -> 3;
                default -> throw Units.refusal(text, "third-octave or octave");
            };
        }
    }

    /** Reads a count, or "all". */
    static final class PoolConverter implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return text.strip().equalsIgnoreCase("all") ? Frontend.POOL_ALL : Units.smallWholeNumber(text);
        }
    }
}
