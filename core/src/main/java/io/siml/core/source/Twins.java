package io.siml.core.source;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.Mapper;
import io.siml.core.map.Peak;
import io.siml.core.map.PeakFinder;
import io.siml.core.map.SkyGrid;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Finds grating lobes and mirror images: places that an array cannot tell from a source's. */
public final class Twins {
    /** The share of a source's power that a beam toward its twin reads. */
    private static final double ALIKE = 0.9;

    /** The same on the search grid, whose pixels miss a lobe's top. */
    private static final double ALIKE_BETWEEN_PIXELS = 0.6;

    /** Between a source and its twin, the beam falls at least this low. */
    private static final double APART = 0.7;

    private static final int STRONGEST = 3;
    private static final int LOBES = 5;
    private static final int MAX_PIXELS = 1024;

    /** A source's place, and its twin's. */
    public record Pair(Vector3 source, Vector3 twin) {}

    /** Whether the array has any lobe that high. Most have none, and are spared the search. */
    private final boolean possible;

    Twins(Manifold manifold, Places places, LinearAlgebra algebra) {
        this.possible = !(places.searchGrid() instanceof SkyGrid sky)
                ? places instanceof SkyPlaces || highestSideLobe(manifold, new SkyGrid(2, 1), algebra) > 0.8
                : highestSideLobe(manifold, sky, algebra) > 0.8;
    }

    /** As a share of the beam, between any two directions of the field, for the array as it is seen from there. */
    public static double highestSideLobe(Manifold manifold, SkyGrid field, LinearAlgebra algebra) {
        // Two directions can lie twice the extent apart, which a map at half the wavelength covers.
        Manifold flat = new Manifold(
                manifold.positions().stream()
                        .map(p -> new Vector3(p.dot(field.left()), p.dot(field.top()), 0))
                        .toList(),
                manifold.wavelengthMetres() / 2);
        double extent = Math.min(1, field.extent());
        SkyGrid grid = new SkyGrid((int) Math.max(64, Math.min(MAX_PIXELS, 8 * extent * flat.aperture())) & ~1, extent);
        ZMatrixRMaj ahead = new ZMatrixRMaj(flat.sensors(), flat.sensors());
        CommonOps_ZDRM.fill(ahead, Math.pow(flat.sensors(), -2), 0);
        Mapper mapper = new Mapper(flat, grid, false, algebra);
        List<Peak> lobes = PeakFinder.brightest(mapper.toMap(mapper.roughMap(ahead)), 2);
        return flat.line().isPresent()
                ? 1
                : lobes.size() < 2 ? 0 : Math.min(1, lobes.get(1).value());
    }

    Optional<Pair> find(List<Source> sources, List<Observed> channels, Places places) {
        return sources.stream()
                .limit(possible ? STRONGEST : 0)
                .map(Source::point)
                .flatMap(source -> lobes(source, channels, places).stream()
                        .filter(lobe -> isApart(source, lobe, channels, places))
                        .map(lobe -> top(source, lobe, channels, places))
                        .filter(lobe -> places.shows(lobe)
                                && likeness(channels, source, lobe) >= ALIKE
                                && isApart(source, lobe, channels, places))
                        .map(lobe -> new Pair(source, lobe)))
                .findFirst();
    }

    private static List<Vector3> lobes(Vector3 source, List<Observed> channels, Places places) {
        Grid grid = places.searchGrid();
        double[] sum = new double[0];
        // A twin must be one in every channel, so the two ends and the middle of a band show the way.
        int[] some = IntStream.of(0, channels.size() / 2, channels.size() - 1)
                .distinct()
                .toArray();
        for (int c : some) {
            Observed channel = channels.get(c);
            ZMatrixRMaj steering = Matrices.scaled(channel.steering(List.of(source)), 1.0 / channel.sensors);
            double[] beam = channel.mapper.on(grid).roughMap(channel.times(steering, Matrices.adjoint(steering)));
            double[] before = Arrays.copyOf(sum, beam.length);
            sum = IntStream.range(0, beam.length)
                    .mapToDouble(p -> before[p] + beam[p] / some.length)
                    .toArray();
        }
        return PeakFinder.brightest(channels.get(0).mapper.on(grid).toMap(sum), LOBES).stream()
                .filter(peak -> peak.value() >= ALIKE_BETWEEN_PIXELS)
                .map(Peak::point)
                .toList();
    }

    private static boolean isApart(Vector3 source, Vector3 lobe, List<Observed> channels, Places places) {
        return DoubleStream.of(0.5, 0.37, 0.21).anyMatch(share -> {
            Vector3 between = source.times(1 - share).plus(lobe.times(share));
            return likeness(channels, source, places instanceof SkyPlaces ? between.unit() : between) < APART;
        });
    }

    /** Climbs a lobe by ever shorter steps. */
    private static Vector3 top(Vector3 source, Vector3 lobe, List<Observed> channels, Places places) {
        Vector3 best = lobe;
        for (double step = places.beam() / 4; step > places.beam() / 50; step /= 2) {
            best = Stream.of(
                            best,
                            places.moved(best, step, 0),
                            places.moved(best, -step, 0),
                            places.moved(best, 0, step),
                            places.moved(best, 0, -step))
                    .max(Comparator.comparingDouble(point -> likeness(channels, source, point)))
                    .orElseThrow();
        }
        return best;
    }

    /** |aᴴ b|² / L², as a mean over the channels. */
    static double likeness(List<Observed> channels, Vector3 one, Vector3 other) {
        return channels.stream()
                .mapToDouble(channel -> {
                    ZMatrixRMaj pair = channel.steering(List.of(one, other));
                    return Matrices.squaredMagnitude(channel.inner(pair, pair), 0, 1) / Math.pow(channel.sensors, 2);
                })
                .average()
                .orElseThrow();
    }
}
