package io.siml.core.source;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * One channel's model Σ = A P Aᴴ + F Fᴴ + D: point sources, clutter that no place describes, and each sensor's noise.
 * All vectors and matrices here are whitened by D, and Σ is never formed, so a model costs one product of S with its
 * few columns X = [A, F].
 */
final class ChannelModel {
    final Observed channel;
    final double[] powers;
    final double[] noises;

    /** F, not whitened. */
    final ZMatrixRMaj clutter;

    /** 1 / √D. */
    final double[] whitening;

    /** The diagonal of Σ⁻¹. */
    final double[] precision;

    /** −ℓ, but for a constant. */
    final double cost;

    private final ZMatrixRMaj columns;

    /** Z with Σ⁻¹ = I − Z Xᴴ. */
    private final ZMatrixRMaj weighted;

    /** E with Σ⁻¹ (S − Σ) Σ⁻¹ = S − I + Z Eᴴ + E Zᴴ. */
    private final ZMatrixRMaj correction;

    /** Σ⁻¹ A, the beams that listen to one source each. */
    final ZMatrixRMaj beams;

    /** (S − Σ) Σ⁻¹ A, which is what those beams share with each sensor beyond the model. */
    final ZMatrixRMaj leaks;

    ChannelModel(Observed channel, List<Vector3> points, double[] powers, double[] noises, ZMatrixRMaj clutter) {
        this.channel = channel;
        this.powers = powers;
        this.noises = noises;
        this.clutter = clutter;
        whitening = Arrays.stream(noises).map(noise -> 1 / Math.sqrt(noise)).toArray();
        columns = whitened(Columns.join(channel.steering(points), clutter));
        ZMatrixRMaj applied = timesCovariance(columns);
        ZMatrixRMaj gram = channel.inner(columns, columns);
        ZMatrixRMaj seen = channel.inner(columns, applied);

        double[] amplitudes = IntStream.range(0, columns.numCols)
                .mapToDouble(k -> k < powers.length ? Math.sqrt(powers[k]) : 1)
                .toArray();
        ZMatrixRMaj root = channel.inverseRoot(
                Matrices.shifted(Columns.scaledRows(Columns.scaledColumns(gram, amplitudes), amplitudes), 1));
        ZMatrixRMaj half = Columns.scaledRows(root, amplitudes);
        ZMatrixRMaj middle = channel.times(half, Matrices.adjoint(half));
        weighted = channel.times(columns, middle);
        correction = Matrices.combine(
                Matrices.scaled(Matrices.combine(columns, 1, channel.times(weighted, seen)), 0.5), -1, applied);

        ZMatrixRMaj kept =
                Columns.first(Matrices.shifted(Matrices.scaled(channel.times(middle, gram), -1), 1), powers.length);
        beams = channel.times(columns, kept);
        leaks = Matrices.combine(channel.times(applied, kept), -1, steering());

        precision = new double[noises.length];
        double sum = 0;
        for (int i = 0; i < noises.length; i++) {
            precision[i] = Math.max(1e-9, 1 - Columns.rowDot(weighted, columns, i));
            sum += Math.log(noises[i]) + channel.powers[i] / noises[i] - Columns.rowDot(weighted, applied, i);
        }
        for (int k = 0; k < root.numRows; k++) {
            sum -= Math.log(Matrices.squaredMagnitude(root, k, k));
        }
        cost = channel.data.snapshots() * sum;
    }

    /** Nothing but noise. */
    static ChannelModel empty(Observed channel) {
        return new ChannelModel(channel, List.of(), new double[0], channel.powers, new ZMatrixRMaj(channel.sensors, 0));
    }

    /** A. */
    ZMatrixRMaj steering() {
        return Columns.first(columns, powers.length);
    }

    ZMatrixRMaj whitened(ZMatrixRMaj vectors) {
        return Columns.scaledRows(vectors, whitening);
    }

    ZMatrixRMaj timesCovariance(ZMatrixRMaj vectors) {
        return whitened(channel.times(channel.data.covariance(), whitened(vectors)));
    }

    ZMatrixRMaj timesInverse(ZMatrixRMaj vectors) {
        return Matrices.combine(vectors, -1, channel.times(weighted, channel.inner(columns, vectors)));
    }

    /** A diagonal entry of {@link #residual}. */
    double residualAt(int sensor) {
        return channel.powers[sensor] / noises[sensor] - 1 + 2 * Columns.rowDot(weighted, correction, sensor);
    }

    /** Σ⁻¹ (S − Σ) Σ⁻¹. */
    ZMatrixRMaj residual() {
        ZMatrixRMaj residual =
                channel.times(Columns.join(weighted, correction), Matrices.adjoint(Columns.join(correction, weighted)));
        double[] covariance = channel.data.covariance().data;
        double[] entries = residual.data;
        for (int i = 0, at = 0; i < whitening.length; i++) {
            for (int j = 0; j < whitening.length; j++, at += 2) {
                double weight = whitening[i] * whitening[j];
                entries[at] += weight * covariance[at];
                entries[at + 1] += weight * covariance[at + 1];
            }
            entries[2 * i * (whitening.length + 1)] -= 1;
        }
        return residual;
    }

    /** Σ⁻¹. */
    ZMatrixRMaj inverse() {
        return Matrices.shifted(Matrices.scaled(channel.times(weighted, Matrices.adjoint(columns)), -1), 1);
    }

    /** The clutter, with all that the sensors share with the given beams beyond their noise. It is not whitened. */
    ZMatrixRMaj clutterWith(ZMatrixRMaj listening) {
        ZMatrixRMaj heard = timesCovariance(listening);
        ZMatrixRMaj root = channel.inverseRoot(channel.inner(listening, heard));
        ZMatrixRMaj unit = channel.times(listening, root);
        LinearAlgebra.Eigen noise = channel.algebra.eigen(channel.inner(unit, unit));
        double[] signal = Arrays.stream(noise.values())
                .map(share -> Math.sqrt(Math.max(0, 1 - share)))
                .toArray();
        ZMatrixRMaj more = channel.times(heard, Columns.scaledColumns(channel.times(root, noise.vectors()), signal));
        return Columns.join(
                clutter,
                Columns.scaledRows(more, Arrays.stream(noises).map(Math::sqrt).toArray()));
    }

    /** By how much a source's errors exceed those of the snapshots alone, as a ratio of variances. */
    double[] excessVariances() {
        ZMatrixRMaj weightedLeaks = timesInverse(leaks);
        double free = Math.max(1, channel.sensors - 1.5);
        return IntStream.range(0, powers.length)
                .mapToDouble(q -> channel.data.snapshots()
                        * Columns.dot(leaks, q, weightedLeaks, q)
                        / (free * Math.max(Double.MIN_NORMAL, Columns.dot(columns, q, beams, q))))
                .toArray();
    }
}
