package io.siml.core.imaging;

import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.selfcal.Subtraction;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a monitor shows beside a map.
 *
 * @param eigenvalues of the covariance, largest first; only the tracked ones after a warm start
 * @param bicProfile BIC(M) at index M − 1, if BIC chose the sieve
 * @param watched the places that are up, and that the array can tell apart
 * @param stokes the maps that were asked for
 * @param significance of a new source, in standard deviations; on its way into a band, the sum over the channels
 */
public record Diagnostics(
        double[] eigenvalues,
        double[] bicProfile,
        List<Watch.Reading> watched,
        Optional<Selfcal> selfcal,
        List<Subtraction.Taken> subtracted,
        Map<Stokes, IntensityMap> stokes,
        Optional<IntensityMap> significance) {
    public static final Diagnostics NONE = new Diagnostics(new double[0], new double[0], List.of());

    /**
     * The solution that was applied.
     *
     * @param gains at polarisations · sensor + polarisation, as real and imaginary parts in the data's own phase sign
     */
    public record Selfcal(List<String> sources, double ageSeconds, double residual, double[] gains) {}

    public Diagnostics(double[] eigenvalues, double[] bicProfile, List<Watch.Reading> watched) {
        this(eigenvalues, bicProfile, watched, Optional.empty(), List.of(), Map.of(), Optional.empty());
    }

    /** A band's, of two parts that have these weights. It has the older of their solutions, without its gains. */
    public static Diagnostics ofBand(Diagnostics one, double weight, Diagnostics other, double otherWeight) {
        Map<String, Subtraction.Taken> taken = new LinkedHashMap<>();
        Stream.concat(
                        one.subtracted.stream().map(source -> source.times(weight)),
                        other.subtracted.stream().map(source -> source.times(otherWeight)))
                .forEach(source -> taken.merge(source.name(), source, Subtraction.Taken::plus));
        Map<Stokes, IntensityMap> maps = new EnumMap<>(Stokes.class);
        one.stokes.forEach((parameter, map) ->
                maps.put(parameter, map.plus(weight, other.stokes.getOrDefault(parameter, map), otherWeight)));
        return new Diagnostics(
                new double[0],
                new double[0],
                List.of(),
                Stream.concat(one.selfcal.stream(), other.selfcal.stream())
                        .max(Comparator.comparingDouble(Selfcal::ageSeconds).thenComparingDouble(Selfcal::residual))
                        .map(worst -> new Selfcal(worst.sources, worst.ageSeconds, worst.residual, new double[0])),
                List.copyOf(taken.values()),
                maps,
                one.significance
                        .map(map -> other.significance
                                .filter(any -> otherWeight > 0)
                                .map(more -> sumOnTheFiner(map, more))
                                .orElse(map))
                        .or(other::significance));
    }

    public Diagnostics ofWholeBand(List<Watch.Reading> places, int channels) {
        return new Diagnostics(
                eigenvalues,
                bicProfile,
                places,
                selfcal,
                subtracted,
                stokes,
                significance.map(sum -> sum.times(1 / Math.sqrt(channels))));
    }

    private static IntensityMap sumOnTheFiner(IntensityMap one, IntensityMap other) {
        Grid finer = one.grid().rows() >= other.grid().rows() ? one.grid() : other.grid();
        return one.resampled(finer).plus(1, other.resampled(finer), 1);
    }
}
