package io.siml.core.imaging;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.estimate.Beamformers;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Mapper;
import io.siml.core.selfcal.Baselines;
import io.siml.core.source.Source;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** The maps of Q, U and V beside that of I, and those of each source. */
public final class StokesImaging {
    private final List<Stokes> wanted;
    private final ZMatrixRMaj intensity;
    private final List<ZMatrixRMaj> polarised;
    private final Mapper mapper;
    private final LinearAlgebra algebra;

    /** Takes the matrices of Q, U and V of all sensors, or of Q alone. Their holes count as 0. */
    StokesImaging(
            List<Stokes> wanted, Screening.Clean clean, List<ZMatrixRMaj> all, Mapper mapper, LinearAlgebra algebra) {
        this.wanted = wanted;
        this.intensity = clean.covariance();
        this.polarised = all.stream()
                .map(matrix -> Matrices.select(matrix, clean.used(), clean.used()))
                .toList();
        this.mapper = mapper;
        this.algebra = algebra.inDouble();
    }

    /** For a method that is linear in the covariance once its sieve is chosen. I + Q is a covariance, as Q is not. */
    Map<Stokes, IntensityMap> linear(IntensityMap own, Function<ZMatrixRMaj, ZMatrixRMaj> kernelOf) {
        ZMatrixRMaj plain = kernelOf.apply(intensity);
        return maps(
                own,
                matrix -> mapper.toMap(mapper.map(
                        Matrices.combine(kernelOf.apply(Matrices.combine(intensity, 1, filled(matrix))), -1, plain))));
    }

    /** For any other: its map of I, times the share that the matched beam finds without the autocorrelations. */
    Map<Stokes, IntensityMap> byShares(IntensityMap own) {
        float[] whole = beam(intensity);
        return maps(own, matrix -> {
            float[] values = beam(filled(matrix));
            for (int p = 0; p < values.length; p++) {
                values[p] = own.values()[p] * (whole[p] > 0 ? Math.max(-1, Math.min(1, values[p] / whole[p])) : 0);
            }
            return new IntensityMap(own.grid(), values);
        });
    }

    private float[] beam(ZMatrixRMaj matrix) {
        ZMatrixRMaj baselines = matrix.copy();
        IntStream.range(0, matrix.numRows).forEach(i -> baselines.set(i, i, 0, 0));
        return mapper.toMap(Beamformers.matched(baselines, mapper)).values();
    }

    private ZMatrixRMaj filled(ZMatrixRMaj matrix) {
        ZMatrixRMaj filled = matrix.copy();
        int holes = 0;
        for (int at = 0; at < filled.data.length; at++) {
            if (!Double.isFinite(filled.data[at])) {
                filled.data[at] = 0;
                holes++;
            }
        }
        return holes == 0
                ? filled
                : Matrices.scaled(filled, filled.data.length / Math.max(1.0, filled.data.length - holes));
    }

    private Map<Stokes, IntensityMap> maps(IntensityMap own, Function<ZMatrixRMaj, IntensityMap> mapOf) {
        Map<Stokes, IntensityMap> maps = new EnumMap<>(Stokes.class);
        wanted.forEach(parameter -> maps.put(
                parameter,
                parameter == Stokes.I ? own : mapOf.apply(polarised.get(Stokes.POLARISED.indexOf(parameter)))));
        return maps;
    }

    /** The shares come from one fit of all sources to each matrix. */
    List<Source> describe(List<Source> sources) {
        if (sources.isEmpty()) {
            return sources;
        }
        ZMatrixRMaj steering = CommonOps_ZDRM.transpose(
                mapper.withFalloff()
                        .steering(sources.stream().map(Source::point).toList()),
                null);
        double[] whole = Baselines.powers(intensity, steering, mapper.manifold(), algebra);
        List<double[]> parts = polarised.stream()
                .map(matrix -> Baselines.powers(matrix, steering, mapper.manifold(), algebra))
                .toList();
        return IntStream.range(0, sources.size())
                .mapToObj(
                        q -> polarised(sources.get(q), k -> k < parts.size() ? parts.get(k)[q] / whole[q] : Double.NaN))
                .toList();
    }

    /** For a band, whose maps are all that is left of its channels' polarisation. */
    public static List<Source> fromMaps(List<Source> sources, IntensityMap own, Map<Stokes, IntensityMap> maps) {
        return maps.isEmpty()
                ? sources
                : sources.stream()
                        .map(source -> {
                            int row = (int) Math.round(own.grid().rowOf(source.point()));
                            int column = (int) Math.round(own.grid().columnOf(source.point()));
                            return polarised(
                                    source,
                                    k -> Optional.ofNullable(maps.get(Stokes.POLARISED.get(k)))
                                            .map(map -> (double) map.at(row, column) / own.at(row, column))
                                            .orElse(Double.NaN));
                        })
                        .toList();
    }

    private static Source polarised(Source source, IntToDoubleFunction share) {
        return source.polarised(share.applyAsDouble(0), share.applyAsDouble(1), share.applyAsDouble(2));
    }
}
