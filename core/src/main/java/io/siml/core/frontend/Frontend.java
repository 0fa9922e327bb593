package io.siml.core.frontend;

import io.siml.core.InputException;
import io.siml.core.array.SensorArray;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one array's data is prepared for summing.
 *
 * @param selection the frequencies to keep; all of them if null
 * @param summed whether the selected channels' maps are added into one
 * @param nearestHz picks one bin of time samples where there is no selection; 0 for none
 * @param fftSize 0 for one that suits the rate and the bands
 * @param pool how many neighbouring channels of a spectrum share one covariance
 * @param blank whether bursts of interference are cut out
 * @param thirds the width of standard bands in third octaves, or 0 for one band
 * @param polarised whether two polarisations stay apart in the sums, for what is done to each or needs their products
 */
public record Frontend(
        Calibration calibration,
        @Nullable Band selection,
        boolean summed,
        double nearestHz,
        int fftSize,
        int pool,
        boolean blank,
        int thirds,
        boolean polarised)
        implements Serializable {
    public static final int DEFAULT_FFT_SIZE = 512;
    public static final int POOL_ALL = Integer.MAX_VALUE;

    /** Leaves room for the number of a pooled part. */
    private static final int MAX_SOUND_STREAM_LENGTH = 48;

    private static final int MAX_FFT_SIZE = 1 << 16;

    /** No array is so small that its millimetres would come to less. */
    private static final double SURELY_METRES = 10;

    /** A standard band has so many bins by default. A tone spreads over three. */
    private static final int BINS_PER_BAND = 6;

    public Frontend {
        if (thirds > 0
                && (selection == null
                        || !summed
                        || NamedBand.standard(selection, thirds).isEmpty())) {
            throw new InputException(
                    "--bands needs a --band LOW,HIGH that holds the middle of a standard band, such as 1kHz.");
        }
        if (fftSize != 0) {
            checkFftSize(fftSize);
        }
        if (pool < 1) {
            throw new InputException("the pool must be 1 or more channels, but is " + pool + ".");
        }
    }

    public Frontend(
            Calibration calibration,
            @Nullable Band selection,
            boolean summed,
            double nearestHz,
            int fftSize,
            int pool,
            boolean blank) {
        this(calibration, selection, summed, nearestHz, fftSize, pool, blank, 0, false);
    }

    public Frontend keepingPolarisations() {
        return new Frontend(calibration, selection, summed, nearestHz, fftSize, pool, blank, thirds, true);
    }

    public static int checkFftSize(int size) {
        if (size < 8 || size > MAX_FFT_SIZE || size % 2 != 0) {
            throw new InputException(
                    "the FFT size must be an even number from 8 to " + MAX_FFT_SIZE + ", but is " + size + ".");
        }
        return size;
    }

    /** Only the layout's delays are removed. */
    public static Frontend plain(SensorArray array) {
        return new Frontend(new Calibration(array, Optional.empty()), null, false, 0, DEFAULT_FFT_SIZE, 1, false);
    }

    Frontend withCalibration(Calibration other) {
        return new Frontend(other, selection, summed, nearestHz, fftSize, pool, blank, thirds, polarised);
    }

    /** Those that get a result each, from the lowest up; none if every channel gets its own. */
    public List<NamedBand> bands() {
        return band().map(range -> thirds == 0 ? List.of(NamedBand.of(range)) : NamedBand.standard(range, thirds))
                .orElse(List.of());
    }

    /** Samples per frame, at this sampling rate. */
    public int frameLength(double rateHz) {
        if (fftSize > 0 || thirds == 0) {
            return fftSize > 0 ? fftSize : DEFAULT_FFT_SIZE;
        }
        int wanted = (int)
                Math.min(MAX_FFT_SIZE, BINS_PER_BAND * rateHz / bands().get(0).widthHz());
        return Math.max(DEFAULT_FFT_SIZE, 2 * Integer.highestOneBit(wanted - 1));
    }

    /** From the lowest to the highest frequency that is kept. */
    public Optional<Band> reach() {
        if (thirds == 0) {
            return Optional.ofNullable(selection);
        }
        List<NamedBand> bands = bands();
        return Optional.of(new Band(
                bands.get(0).edges().lowHz(),
                bands.get(bands.size() - 1).edges().highHz()));
    }

    public Optional<Band> band() {
        return summed ? Optional.ofNullable(selection) : Optional.empty();
    }

    /** Refuses data that these settings cannot prepare. */
    public void check(Observation observation) {
        calibration.check(observation);
        if (observation instanceof TimeSamples && observation.stamp().stream().length() > MAX_SOUND_STREAM_LENGTH) {
            throw new InputException("the stream of time samples may have " + MAX_SOUND_STREAM_LENGTH + " characters.");
        }
        if (observation instanceof TimeSamples && bins(observation.stamp().rateHz()).length == 0) {
            double rate = observation.stamp().rateHz();
            throw new InputException("time samples need --band, --channels or --frequency, with a frequency from "
                    + rate / frameLength(rate) + " to below " + rate / 2 + " Hz.");
        }
        if (observation instanceof TimeSamples) {
            checkCrossing(frameLength(observation.stamp().rateHz())
                    / observation.stamp().rateHz());
        }
    }

    /** Sensors that never hear the same sound in one frame give a map of nothing. */
    private void checkCrossing(double frameSeconds) {
        if (calibration.apertureMetres() > SURELY_METRES && calibration.crossingSeconds() > 2 * frameSeconds) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the array is %.0f m across, which sound takes %.0f frames to cross. If the layout is in"
                            + " millimetres or centimetres, name the unit, as in x_mm,y_mm,z_mm. Otherwise"
                            + " raise --fft.",
                    calibration.apertureMetres(),
                    calibration.crossingSeconds() / frameSeconds));
        }
    }

    /** The chosen bins of the Fourier transform. The first and last are real, and so say nothing of direction. */
    public int[] bins(double rateHz) {
        int size = frameLength(rateHz);
        Optional<Band> kept = reach().map(band -> thirds == 0
                ? band
                : new Band(Math.max(0, band.lowHz() - rateHz / size / 2), band.highHz() + rateHz / size / 2));
        return IntStream.range(1, size / 2)
                .filter(bin -> bin * rateHz / size >= Channel.MIN_FREQUENCY_HZ)
                .filter(bin -> kept.isEmpty()
                        ? bin == Math.round(nearestHz * size / rateHz)
                        : kept.get().holds(bin * rateHz / size))
                .toArray();
    }

    /** Bins of time samples are chosen already. */
    private boolean selects(Observation observation) {
        Stamp stamp = observation.stamp();
        return selection == null
                || stamp.frameLength() > 0
                || reach().orElseThrow().holds(stamp.channel().frequencyHz());
    }

    /** Selects, calibrates and pools observations of one span of time, given in order of frequency. */
    public List<Observation> prepare(List<Observation> given) {
        List<Observation> simultaneous = polarised || given.isEmpty() || !calibration.isJoint(given.get(0))
                ? given
                : given.stream()
                        .flatMap(joint -> Polarisations.split(joint).stream())
                        .toList();
        if (simultaneous.size() == 1) {
            return selects(simultaneous.get(0)) ? List.of(calibration.apply(simultaneous.get(0))) : List.of();
        }
        Map<String, List<Observation>> byStream = new TreeMap<>();
        simultaneous.stream()
                .filter(this::selects)
                .forEach(each -> byStream.computeIfAbsent(each.stamp().stream(), stream -> new ArrayList<>())
                        .add(calibration.apply(each)));
        List<Observation> prepared = new ArrayList<>();
        for (List<Observation> channels : byStream.values()) {
            int group = Math.min(pool, channels.size());
            for (int first = 0; first < channels.size(); first += group) {
                List<Observation> neighbours = channels.subList(first, Math.min(first + group, channels.size()));
                prepared.addAll(neighbours.size() == 1 ? neighbours : pooled(neighbours));
            }
        }
        return prepared;
    }

    /** The channels become parts of one stream, at their mean frequency. */
    private static List<Observation> pooled(List<Observation> neighbours) {
        double frequency = neighbours.stream()
                .mapToDouble(each -> each.stamp().channel().frequencyHz())
                .average()
                .orElseThrow();
        return IntStream.range(0, neighbours.size())
                .<Observation>mapToObj(part -> {
                    SnapshotBlock block = (SnapshotBlock) neighbours.get(part);
                    Stamp stamp = block.stamp();
                    Stamp pooled = new Stamp(
                            new Channel(stamp.channel().array(), frequency),
                            stamp.stream() + "/" + part,
                            stamp.timeNanos(),
                            stamp.rateHz(),
                            stamp.calibrated(),
                            stamp.frameLength());
                    return new SnapshotBlock(pooled, block.sensors(), block.samples());
                })
                .toList();
    }

    /** What {@link #prepare} gave, at the size of its channel's sum. */
    public Observation forSumming(Observation prepared) {
        return polarised && !calibration.isJoint(prepared) ? Polarisations.widened(prepared) : prepared;
    }
}
