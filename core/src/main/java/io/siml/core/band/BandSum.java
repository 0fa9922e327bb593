package io.siml.core.band;

import io.siml.core.frontend.Frontend;
import io.siml.core.frontend.NamedBand;
import io.siml.core.imaging.Diagnostics;
import io.siml.core.imaging.Figures;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.Warning;
import io.siml.core.imaging.WindowResult;
import io.siml.core.source.ChannelData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds up the maps of one window's channels, as they come. {@link BandImager} makes the band's result of the sum. */
public final class BandSum {
    private BandSum() {}

    /** A channel's result for each band that it lies in, scaled to its share there. */
    public static List<WindowResult> partsOf(WindowResult result, Frontend frontend) {
        double width = result.data().map(ChannelData::widthHz).orElse(0.0);
        List<WindowResult> parts = new ArrayList<>();
        for (NamedBand band : frontend.bands()) {
            double share = band.shareOf(result.channel().frequencyHz(), width);
            if (share > 0) {
                parts.add(result.inBand(
                        band,
                        new SensorHealth(
                                scaled(result.health().powers(), share),
                                result.health().flags()),
                        result.estimate()
                                .<Outcome>map(estimate -> combine(estimate, share, estimate, 0))
                                .orElse(result.outcome()),
                        result.data()
                                .filter(any -> result.estimate().isPresent())
                                .map(data -> data.withShare(share))));
            }
        }
        return parts;
    }

    /** The sum of two parts or sums of one window and method, without their data. One without a map adds nothing. */
    public static WindowResult add(WindowResult one, WindowResult other) {
        if (one.estimate().isEmpty() || other.estimate().isEmpty()) {
            return other.estimate().isEmpty() ? one : other;
        }
        SortedMap<Integer, SensorHealth.Reason> flags =
                new TreeMap<>(other.health().flags());
        one.health().flags().forEach((row, reason) -> flags.merge(row, reason, SensorHealth.Reason::plainer));
        WindowResult.Tally fewest = one.snapshots() <= other.snapshots() ? one.tally() : other.tally();
        return new WindowResult(
                one.channel(),
                one.window(),
                new WindowResult.Tally(
                        fewest.snapshots(),
                        fewest.blanked(),
                        fewest.fill(),
                        OptionalInt.of(channels(one) + channels(other))),
                new SensorHealth(sum(one.health().powers(), other.health().powers()), flags),
                one.method(),
                combine(one.estimate().get(), 1, other.estimate().get(), 1),
                one.site(),
                WindowResult.joinCalibrations(Stream.concat(one.calibration().stream(), other.calibration().stream())),
                Optional.empty(),
                Warning.join(one.warnings(), other.warnings()),
                one.band().or(other::band),
                Optional.empty());
    }

    static int channels(WindowResult result) {
        return result.estimate().isEmpty() ? 0 : result.tally().channels().orElse(1);
    }

    private static double[] scaled(double[] values, double factor) {
        return Arrays.stream(values).map(value -> value * factor).toArray();
    }

    /** A sum that an earlier release stored has no floors. */
    private static double[] sum(double[] one, double[] other) {
        return IntStream.range(0, Math.min(one.length, other.length))
                .mapToDouble(i -> one[i] + other[i])
                .toArray();
    }

    private static Outcome.Estimate combine(
            Outcome.Estimate one, double weight, Outcome.Estimate other, double otherWeight) {
        OptionalDouble noise = one.figures().noise().stream()
                .map(power ->
                        weight * power + otherWeight * other.figures().noise().orElse(0))
                .findAny();
        return new Outcome.Estimate(
                one.map().plus(weight, other.map(), otherWeight),
                List.of(),
                List.of(),
                weight * one.noiseFloor() + otherWeight * other.noiseFloor(),
                sum(scaled(one.sensorFloor(), weight), scaled(other.sensorFloor(), otherWeight)),
                one.warm() && other.warm(),
                Figures.ofBand(noise, one.figures().compact() || other.figures().compact()),
                Optional.empty(),
                Diagnostics.ofBand(one.diagnostics(), weight, other.diagnostics(), otherWeight));
    }
}
