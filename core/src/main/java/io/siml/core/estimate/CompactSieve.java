package io.siml.core.estimate;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.Mapper;
import io.siml.core.map.SkyGrid;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The sieve for sensors that stand closer than about half a wavelength. With K = (H/4π + 0.1 I)⁻¹, its kernel is
 * K W (Λ − σ I) Wᴴ K, and its map is divided by the gain aᴴ K a. It is thread-safe.
 */
public final class CompactSieve {
    private static final double LOADING = 0.1;

    /** The least eigenvalues of H that count: without a cap on the condition number, and with BIC's. */
    private static final double WIDEST = 1e-5;

    private static final double CAPPED = 1e-2;

    /** The test's grid, and which of its pixels get a source. */
    private static final SkyGrid SKY = new SkyGrid(128, 1);

    private static final int PROBE_SPACING = 199;
    private static final double LOWEST_PROBE_DEGREES = 25;
    private static final int TILE = 256;

    /** A grating lobe is as high as its source, and no sieve can help that. */
    private static final double HIGHER = 1.001;

    private final LinearAlgebra algebra;
    private final ZMatrixRMaj inverse;
    private final Map<Grid, double[]> gains = new ConcurrentHashMap<>();

    CompactSieve(ZMatrixRMaj gram, LinearAlgebra algebra) {
        this.algebra = algebra.inDouble();
        this.inverse = this.algebra.invertPositive(Matrices.shifted(Matrices.scaled(gram, 1 / (4 * Math.PI)), LOADING));
    }

    /**
     * The most degrees by which the paper's widest sieve moves a noise-free source, if that is over a pixel of 128.
     * Then the array is compact at this wavelength.
     */
    public static OptionalDouble misplacement(Manifold manifold, LinearAlgebra algebra) {
        ZMatrixRMaj gram = manifold.gram();
        ZMatrixRMaj inverse = algebra.invertPositive(Matrices.shifted(gram, WIDEST));
        OptionalDouble error = misplacement(manifold, inverse, algebra);
        // Where H has lost a dimension, the cap on the condition number makes the widest sieve narrower than that.
        return error.isEmpty() && WIDEST * Matrices.trace(inverse) > 0.5
                ? misplacement(manifold, algebra.invertPositive(Matrices.shifted(gram, CAPPED)), algebra)
                : error;
    }

    private static OptionalDouble misplacement(Manifold manifold, ZMatrixRMaj inverseGram, LinearAlgebra algebra) {
        List<Vector3> points = SKY.points();
        int[] high = IntStream.range(0, points.size())
                .filter(p -> points.get(p).elevationDegrees() > LOWEST_PROBE_DEGREES)
                .toArray();
        int[] probes = IntStream.iterate(0, k -> k < high.length, k -> k + PROBE_SPACING)
                .map(k -> high[k])
                .toArray();
        // With steering vectors as rows, the real H⁻¹ gives aᵀ H⁻¹ conj(b), which is as large as aᴴ H⁻¹ b.
        ZMatrixRMaj sources = algebra.multiply(
                inverseGram,
                Matrices.adjoint(manifold.steering(
                        Arrays.stream(probes).mapToObj(points::get).toList())));
        double[] highest = new double[probes.length];
        double[] nearby = new double[probes.length];
        Vector3[] peaks = Arrays.stream(probes).mapToObj(points::get).toArray(Vector3[]::new);
        for (int first = 0; first < points.size(); first += TILE) {
            List<Vector3> tile = points.subList(first, Math.min(first + TILE, points.size()));
            ZMatrixRMaj responses = algebra.multiply(manifold.steering(tile), sources);
            for (int k = 0; k < probes.length; k++) {
                Vector3 source = points.get(probes[k]);
                for (int p = 0; p < tile.size(); p++) {
                    double response = Matrices.squaredMagnitude(responses, p, k);
                    Vector3 point = tile.get(p);
                    if (Math.max(Math.abs(point.east() - source.east()), Math.abs(point.north() - source.north()))
                            < 1.5 * SKY.step()) {
                        nearby[k] = Math.max(nearby[k], response);
                    } else if (response > highest[k]) {
                        highest[k] = response;
                        peaks[k] = point;
                    }
                }
            }
        }
        Optional<Vector3> line = manifold.line();
        return IntStream.range(0, probes.length)
                .filter(k -> highest[k] > (isAlike(manifold, peaks[k], points.get(probes[k])) ? HIGHER : 1) * nearby[k])
                .mapToDouble(k -> line.map(
                                axis -> Math.abs(axis.degreesFrom(peaks[k]) - axis.degreesFrom(points.get(probes[k]))))
                        .orElse(peaks[k].degreesFrom(points.get(probes[k]))))
                .max();
    }

    /** Whether the sensors get the same pattern from both. */
    private static boolean isAlike(Manifold manifold, Vector3 one, Vector3 other) {
        ZMatrixRMaj pair = manifold.steering(List.of(one, other));
        ZMatrixRMaj overlaps = new ZMatrixRMaj(2, 2);
        CommonOps_ZDRM.multTransB(pair, pair, overlaps);
        return Matrices.squaredMagnitude(overlaps, 0, 1) > (1 - 1e-6) * manifold.sensors() * manifold.sensors();
    }

    /** From leading eigenvectors, of which BIC takes as many as it wants. */
    SimlFit fit(ZMatrixRMaj covariance, long snapshots, OptionalDouble knownNoise, ZMatrixRMaj vectors) {
        int sensors = covariance.numRows;
        double total = Matrices.trace(covariance);
        double[] values = Matrices.diagonal(algebra.multiplyAdjoint(vectors, algebra.multiply(covariance, vectors)));
        double[] noises = new double[values.length];
        double[] profile = new double[values.length];
        double rest = total;
        double logDeterminant = 0;
        for (int size = 1; size <= values.length; size++) {
            rest -= values[size - 1];
            logDeterminant += Math.log(Math.max(values[size - 1], Math.ulp(total)));
            double noise = knownNoise.orElse(Math.max(rest, Math.ulp(total)) / (sensors - size));
            noises[size - 1] = noise;
            profile[size - 1] = 2.0
                            * snapshots
                            * (size + logDeterminant + Math.max(rest, 0) / noise + (sensors - size) * Math.log(noise))
                    + 2.0 * size * size * Math.log(sensors);
        }
        int size = 1 + Extremes.indexOfMin(profile);
        ZMatrixRMaj signal = new ZMatrixRMaj(size, size);
        // In the paper's units, which a map multiplies by (4π/L)².
        IntStream.range(0, size)
                .forEach(k ->
                        signal.setReal(k, k, (values[k] - noises[size - 1]) * Math.pow(sensors / (4 * Math.PI), 2)));
        ZMatrixRMaj synthesis = algebra.multiply(inverse, Matrices.leading(vectors, sensors, size));
        ZMatrixRMaj kernel = algebra.multiply(algebra.multiply(synthesis, signal), Matrices.adjoint(synthesis));
        return new SimlFit(size, noises[size - 1], new Kernel(kernel), profile, true);
    }

    /** What the kernel's map is divided by: aᴴ K a, times its mean over the sky. */
    double[] gains(Mapper mapper) {
        return gains.computeIfAbsent(mapper.grid(), grid -> {
            double[] here = mapper.positiveMap(inverse);
            double mean = Arrays.stream(grid.equals(SKY) ? here : mapper.on(SKY).positiveMap(inverse))
                    .average()
                    .orElseThrow();
            return Arrays.stream(here).map(gain -> gain * mean).toArray();
        });
    }

    long bytes() {
        return Double.BYTES
                * (inverse.getDataLength()
                        + gains.values().stream().mapToLong(map -> map.length).sum());
    }
}
