package io.siml.deploy.options.array;

import io.siml.core.InputException;
import io.siml.core.imaging.Imager;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Samples;
import io.siml.deploy.options.values.Units;
import io.siml.ingest.lofar.CalTable;
import io.siml.ingest.lofar.Tuning;
import io.siml.ingest.recording.Recording;
import io.siml.ingest.recording.RecordingHints;
import io.siml.ingest.recording.Recordings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a recording's file does not say. */
public final class RecordingOptions {
    public static final String FILE_HELP =
            "A WAV, NumPy, MATLAB, HDF5, UVFITS, UVH5, LOFAR XST, LWA TBX or raw file, or - for standard input.";

    @Mixin
    private TimingOptions timing;

    @Option(names = "--snapshots", paramLabel = "N", description = "The number of snapshots behind a covariance.")
    private @Nullable Long snapshots;

    @Option(
            names = "--polarisations",
            paramLabel = "1|2",
            description = "With 2, each sensor has two columns, x and y.")
    private int polarisations = 1;

    @Option(names = "--subband", paramLabel = "N", description = "A LOFAR subband, in place of --frequency.")
    private @Nullable Integer subband;

    @Option(
            names = "--dataset",
            paramLabel = "NAME",
            description = "The array in an HDF5, .npz or .mat file that has several.")
    private @Nullable String dataset;

    @Option(
            names = "--raw",
            paramLabel = "FORMAT",
            converter = RawConverter.class,
            description = "The file is raw samples: cf32, cf64, cs16 or cs8.")
    private Samples.@Nullable Format raw;

    public Recording open(Path file, ArrayChoice choice, boolean realtime) {
        if (snapshots != null && (snapshots < Imager.MIN_SNAPSHOTS || snapshots > CovarianceBlock.MAX_COUNT)) {
            throw new InputException(
                    "--snapshots must be from " + Imager.MIN_SNAPSHOTS + " to 1e13, but is " + snapshots + ".");
        }
        if (polarisations != 1 && polarisations != 2) {
            throw new InputException("--polarisations must be 1 or 2, but is " + polarisations + ".");
        }
        ArrayOptions array = choice.array();
        Tuning tuning = Tuning.of(
                String.valueOf(file.getFileName()),
                array.frequencyHz(),
                subband == null ? OptionalInt.empty() : OptionalInt.of(subband),
                choice.frontend().calTable().flatMap(CalTable::subbands));
        array.expect(tuning.frequencyHz(), choice.frontend().calTable());
        return Recordings.open(
                file,
                new RecordingHints(
                        array.name(),
                        tuning,
                        timing.start(),
                        TimingOptions.defaultStart(realtime),
                        timing.rateHz(),
                        array.layoutFile().isPresent()
                                ? OptionalInt.of(array.layout().size())
                                : OptionalInt.empty(),
                        snapshots == null ? OptionalLong.empty() : OptionalLong.of(snapshots),
                        polarisations,
                        Optional.ofNullable(dataset),
                        Optional.ofNullable(raw)));
    }

    /** What tells the maps of a recording that has no time from those of another such; empty if it has one. */
    public Optional<String> undated(Path file, Recording.Summary summary) {
        return summary.first().timeNanos() == 0 && timing.start().isEmpty()
                ? Optional.of(Recordings.fingerprint(file, Optional.ofNullable(dataset)))
                : Optional.empty();
    }

    /** Reads the name of a raw format. */
    static final class RawConverter implements ITypeConverter<Samples.Format> {
        @Override
        public Samples.Format convert(String text) {
            return Recordings.rawFormat(text.strip()).orElseThrow(() -> Units.refusal(text, "cf32, cf64, cs16 or cs8"));
        }
    }
}
