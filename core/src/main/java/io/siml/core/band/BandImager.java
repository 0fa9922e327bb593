package io.siml.core.band;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.frontend.NamedBand;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.Sighting;
import io.siml.core.imaging.StokesImaging;
import io.siml.core.imaging.Warning;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Peak;
import io.siml.core.map.PeakFinder;
import io.siml.core.observation.Channel;
import io.siml.core.plan.Plan;
import io.siml.core.plan.PlanCache;
import io.siml.core.source.ChannelData;
import io.siml.core.source.SourceFinder;
import io.siml.core.source.SourceMemory;
import io.siml.core.window.Window;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Makes a band's result of its channels' sum. Its sources have one place each, and a power in every channel. */
public final class BandImager {
    /** A standard band that its bins cover less of is partial. */
    private static final double WHOLE = 0.97;

    /** With fewer bins, much of a tone falls into the neighbouring bands. */
    private static final double LEAST_BINS = 3;

    /** The result, and what to pass in with the band's next window. */
    public record Step(WindowResult result, Optional<SourceMemory> memory) {}

    private final ArraySetup setup;
    private final LinearAlgebra algebra;
    private final PlanCache plans;

    public BandImager(ArraySetup setup, LinearAlgebra algebra, long heapBytes) {
        this.setup = setup;
        this.algebra = algebra;
        this.plans = new PlanCache(heapBytes / 16);
    }

    /** Takes the {@link BandSum} of a window, and the data of its parts in any order. */
    public Step finish(WindowResult sum, List<ChannelData> parts, Optional<SourceMemory> previous) {
        NamedBand band =
                sum.band().orElseGet(() -> NamedBand.of(setup.frontend().band().orElseThrow()));
        List<ChannelData> channels = parts.stream()
                .sorted(Comparator.comparingDouble(ChannelData::frequencyHz))
                .toList();
        SensorHealth health = health(sum.health(), channels);
        Outcome outcome = sum.outcome();
        List<Warning> warnings = sum.warnings();
        Optional<SourceMemory> memory = Optional.empty();
        if (outcome instanceof Outcome.Estimate estimate) {
            try {
                Optional<Sighting> sighting =
                        channels.isEmpty() ? Optional.empty() : Optional.of(sight(sum.window(), channels, previous));
                outcome = finished(
                        estimate, sighting, floors(estimate.sensorFloor(), health, channels), BandSum.channels(sum));
                warnings = Warning.join(
                        Warning.join(warnings, sighting.map(Sighting::warnings).orElse(List.of())),
                        coverage(band, channels, BandSum.channels(sum)));
                memory = sighting.flatMap(Sighting::memory)
                        .filter(any -> !setup.imaging().exact());
            } catch (ArithmeticException e) {
                outcome = new Outcome.Problem(
                        String.valueOf(e.getMessage()), false, setup.imaging().grid());
            }
        }
        WindowResult.Tally tally = sum.tally();
        return new Step(
                new WindowResult(
                        new Channel(sum.channel().array(), band.frequencyHz()),
                        sum.window(),
                        new WindowResult.Tally(
                                tally.snapshots(),
                                tally.blanked(),
                                tally.fill(),
                                OptionalInt.of(BandSum.channels(sum))),
                        health,
                        sum.method(),
                        outcome,
                        sum.site(),
                        sum.calibration(),
                        Optional.empty(),
                        warnings,
                        Optional.of(band),
                        Optional.empty()),
                memory);
    }

    private Sighting sight(Window window, List<ChannelData> channels, Optional<SourceMemory> previous) {
        List<Plan> planned = channels.stream()
                .map(data -> plans.find(data.frequencyHz(), data.used())
                        .orElseGet(() -> setup.plan(data.frequencyHz(), data.used(), algebra)))
                .toList();
        Sighting sighting = new Sighting(
                setup,
                window,
                planned.get(planned.size() - 1).finder(),
                IntStream.range(0, channels.size())
                        .mapToObj(c -> new SourceFinder.Input(
                                channels.get(c), planned.get(c).mapper()))
                        .toList(),
                previous);
        IntStream.range(0, channels.size())
                .forEach(c -> plans.keep(
                        channels.get(c).frequencyHz(), channels.get(c).used(), planned.get(c)));
        return sighting;
    }

    private Outcome.Estimate finished(
            Outcome.Estimate sum, Optional<Sighting> sighting, double[] floors, int channels) {
        List<Peak> peaks = PeakFinder.brightest(sum.map(), setup.imaging().peaks());
        return new Outcome.Estimate(
                sum.map(),
                sighting.map(seen -> seen.describe(peaks)).orElse(peaks),
                StokesImaging.fromMaps(
                        sighting.map(Sighting::sources).orElse(List.of()),
                        sum.map(),
                        sum.diagnostics().stokes()),
                floors.length == 0 ? sum.noiseFloor() : Extremes.middleOfFinite(floors),
                floors,
                sum.warm(),
                sum.figures(),
                Optional.empty(),
                sum.diagnostics().ofWholeBand(sighting.map(Sighting::watched).orElse(List.of()), channels));
    }

    private static List<ChannelData> using(int row, List<ChannelData> channels) {
        return channels.stream()
                .filter(data -> Arrays.binarySearch(data.used(), row) >= 0)
                .toList();
    }

    /** A sound sensor can seem deaf or noisy in a few bins, such as at a room's node. */
    private static SensorHealth health(SensorHealth ofAny, List<ChannelData> channels) {
        SortedMap<Integer, SensorHealth.Reason> flags = new TreeMap<>(ofAny.flags());
        flags.entrySet()
                .removeIf(flag ->
                        (flag.getValue() == SensorHealth.Reason.NOISY || flag.getValue() == SensorHealth.Reason.DEAF)
                                && 4 * using(flag.getKey(), channels).size() > 3 * channels.size());
        return new SensorHealth(ofAny.powers(), flags);
    }

    /** Where such a sensor was left out, the channel's median stands in for it. */
    private static double[] floors(double[] sums, SensorHealth health, List<ChannelData> channels) {
        return IntStream.range(0, sums.length)
                .mapToDouble(row -> health.flags().containsKey(row) || Double.isNaN(health.powers()[row])
                        ? Double.NaN
                        : channels.stream()
                                .mapToDouble(data -> {
                                    int at = Arrays.binarySearch(data.used(), row);
                                    return data.share()
                                            * (at >= 0 ? data.floors()[at] : Extremes.median(data.floors()));
                                })
                                .sum())
                .toArray();
    }

    private static List<Warning> coverage(NamedBand band, List<ChannelData> channels, int summed) {
        if (channels.size() < summed) {
            return List.of(Warning.of(
                    Warning.Kind.PARTIAL_BAND,
                    "An earlier release began this window, so its sources are from %d of its %d channels. Later"
                            + " windows are whole.",
                    channels.size(),
                    summed));
        }
        double covered = channels.stream()
                .mapToDouble(data -> data.share() * data.widthHz())
                .sum();
        if (band.name().isEmpty() || covered == 0) {
            return List.of();
        }
        if (band.widthHz() < LEAST_BINS * channels.get(0).widthHz()) {
            return List.of(Warning.of(
                    Warning.Kind.COARSE_BAND,
                    "The %s band is under three bins wide, so a tone in it leaks into its neighbours. Raise"
                            + " --fft, or leave it out.",
                    band.name().get()));
        }
        return covered >= WHOLE * band.widthHz()
                ? List.of()
                : List.of(Warning.of(
                        Warning.Kind.PARTIAL_BAND,
                        "The data covers only %.0f%% of the %s band, so its levels may read low. Sample faster,"
                                + " or end --band lower.",
                        100 * covered / band.widthHz(),
                        band.name().get()));
    }
}
