package io.siml.core.source;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * One channel's gradient and Fisher matrix, N Re tr(Σ⁻¹ ∂Σ Σ⁻¹ ∂Σ), with the sensors' noises eliminated. Its Q powers
 * come first, and then two coordinates for each source.
 */
final class Scoring {
    /** A step lowers no noise by more than this factor. */
    private static final double STEEPEST_FALL = 1e-3;

    /** On a small array the likelihood may favour one sensor without any noise, which then rules the fit. */
    private static final double LEAST_SHARE_OF_FLOOR = 0.25;

    /** Smaller relative changes are not worth a step, however many snapshots would show them. */
    private static final double NOISE_PRECISION = 0.05;

    private static final double POWER_PRECISION = 0.002;

    private final ChannelModel model;
    private final int count;
    private final DMatrixRMaj fisher;
    private final DMatrixRMaj gradient;

    /** The Fisher matrix between the noises, each as a share of itself, and the rest. */
    private final DMatrixRMaj withNoise;

    private final double[] leastNoises;

    /** aᴴ Σ⁻¹ a. */
    final double[] gains;

    Scoring(ChannelModel model, List<Vector3> points, List<Vector3> axes) {
        this.model = model;
        this.count = points.size();
        Observed channel = model.channel;
        ZMatrixRMaj slopes = model.whitened(CommonOps_ZDRM.transpose(channel.mapper.slopes(points, axes), null));
        ZMatrixRMaj weighted = Columns.join(model.beams, model.timesInverse(slopes));
        ZMatrixRMaj overlaps = channel.inner(Columns.join(model.steering(), slopes), weighted);
        gains = Arrays.copyOf(Matrices.diagonal(overlaps), count);

        // Each derivative of Σ is w (x aᴴ + a xᴴ), where x is the column of the same number.
        int size = 3 * count;
        int[] source = IntStream.range(0, size)
                .map(k -> k < count ? k : (k - count) / 2)
                .toArray();
        double[] weight = IntStream.range(0, size)
                .mapToDouble(k -> k < count ? 0.5 : model.powers[source[k]])
                .toArray();
        fisher = new DMatrixRMaj(size, size);
        gradient = new DMatrixRMaj(size, 1);
        withNoise = new DMatrixRMaj(channel.sensors, size);
        for (int k = 0; k < size; k++) {
            gradient.data[k] = 2 * weight[k] * Columns.dot(weighted, k, model.leaks, source[k]);
            for (int l = 0; l < size; l++) {
                fisher.set(
                        k,
                        l,
                        2
                                * weight[k]
                                * weight[l]
                                * (realProduct(overlaps, source[k], l, source[l], k)
                                        + realProduct(overlaps, k, l, source[l], source[k])));
            }
            for (int i = 0; i < channel.sensors; i++) {
                withNoise.unsafe_set(i, k, 2 * weight[k] * Columns.product(weighted, weighted, i, k, source[k]));
            }
        }
        leastNoises = leastNoises(model);
        eliminateNoises();
    }

    /**
     * Wrong gains leave a part of a bright source in each sensor's noise. The likelihood would trust the few sensors in
     * which that happens to be small, so no noise falls far below what the median sensor has over its floor.
     */
    private static double[] leastNoises(ChannelModel model) {
        Observed channel = model.channel;
        double excess = Extremes.median(IntStream.range(0, channel.sensors)
                .mapToDouble(i -> model.noises[i] * (1 + model.residualAt(i) / model.precision[i]) / channel.floor(i))
                .toArray());
        return IntStream.range(0, channel.sensors)
                .mapToDouble(
                        i -> Math.min(model.noises[i], channel.floor(i) * Math.max(LEAST_SHARE_OF_FLOOR, excess - 1)))
                .toArray();
    }

    private static double realProduct(ZMatrixRMaj matrix, int i, int j, int k, int l) {
        return matrix.getReal(i, j) * matrix.getReal(k, l) - matrix.getImag(i, j) * matrix.getImag(k, l);
    }

    /** The noises' own block is taken as its row sums, which is exact for a change of all together. */
    private void eliminateNoises() {
        int size = 3 * count;
        DMatrixRMaj shares = new DMatrixRMaj(size, model.noises.length);
        for (int i = 0; i < model.noises.length; i++) {
            double residual = model.residualAt(i);
            if (residual < 0 && model.noises[i] <= leastNoises[i]) {
                continue;
            }
            for (int k = 0; k < size; k++) {
                double share = withNoise.unsafe_get(i, k) / model.precision[i];
                gradient.data[k] -= share * residual;
                shares.unsafe_set(k, i, share);
            }
        }
        CommonOps_DDRM.subtractEquals(fisher, model.channel.times(shares, withNoise));
        CommonOps_DDRM.scale(model.channel.data.snapshots(), fisher);
        CommonOps_DDRM.scale(model.channel.data.snapshots(), gradient);
    }

    /**
     * The equations for the places, once the powers follow them.
     *
     * @param powerStep the powers' step if the places stay
     * @param coupling what a step of the places takes from that
     * @param powerCovariance of the powers, if the places were known
     */
    record Reduced(
            DMatrixRMaj fisher,
            DMatrixRMaj gradient,
            DMatrixRMaj powerStep,
            DMatrixRMaj coupling,
            DMatrixRMaj powerCovariance) {}

    /** With {@code holdAtZero}, a power of 0 that would fall is left out. */
    Reduced reduced(double damping, boolean holdAtZero) {
        if (count == 0) {
            return new Reduced(fisher, gradient, gradient, fisher, fisher);
        }
        DMatrixRMaj inverse = Reals.dampedInverse(
                CommonOps_DDRM.extract(fisher, 0, count, 0, count),
                k -> fisher.get(k, k),
                k -> holdAtZero && model.powers[k] == 0 && gradient.data[k] <= 0,
                damping);
        DMatrixRMaj cross = CommonOps_DDRM.extract(fisher, 0, count, count, 3 * count);
        DMatrixRMaj powerStep = CommonOps_DDRM.mult(inverse, CommonOps_DDRM.extract(gradient, 0, count, 0, 1), null);
        DMatrixRMaj coupling = CommonOps_DDRM.mult(inverse, cross, null);
        DMatrixRMaj places = CommonOps_DDRM.extract(fisher, count, 3 * count, count, 3 * count);
        DMatrixRMaj pull = CommonOps_DDRM.extract(gradient, count, 3 * count, 0, 1);
        CommonOps_DDRM.multAddTransA(-1, cross, coupling, places);
        CommonOps_DDRM.multAddTransA(-1, cross, powerStep, pull);
        return new Reduced(places, pull, powerStep, coupling, inverse);
    }

    /** What ℓ would gain from the noises' own step, and from that of the powers. */
    double gainOf(Reduced reduced) {
        double gain = 0;
        for (int i = 0; i < model.noises.length; i++) {
            double change = Math.max(model.residualAt(i) / model.precision[i], leastNoises[i] / model.noises[i] - 1);
            gain += Math.abs(change) > NOISE_PRECISION
                    ? model.channel.data.snapshots() * change * model.residualAt(i)
                    : 0;
        }
        for (int k = 0; k < count; k++) {
            double change = Math.max(reduced.powerStep().data[k], -model.powers[k]);
            gain += Math.abs(change) > POWER_PRECISION * model.powers[k] ? gradient.data[k] * change : 0;
        }
        return gain / 2;
    }

    /** The model at the new points, with the powers and noises that go with the places' step. */
    ChannelModel after(Reduced reduced, DMatrixRMaj placeStep, List<Vector3> points, double damping) {
        double[] step = new double[3 * count];
        double[] powers = new double[count];
        System.arraycopy(placeStep.data, 0, step, count, 2 * count);
        DMatrixRMaj taken = CommonOps_DDRM.mult(reduced.coupling(), placeStep, null);
        for (int k = 0; k < count; k++) {
            powers[k] = Math.max(
                    0,
                    Math.min(model.channel.mostPower, model.powers[k] + reduced.powerStep().data[k] - taken.data[k]));
            step[k] = powers[k] - model.powers[k];
        }
        double[] noises = new double[model.noises.length];
        for (int i = 0; i < noises.length; i++) {
            double residual = model.residualAt(i) / (1 + damping);
            for (int k = 0; k < step.length; k++) {
                residual -= withNoise.unsafe_get(i, k) * step[k];
            }
            noises[i] = Math.max(
                    leastNoises[i], model.noises[i] * Math.max(STEEPEST_FALL, 1 + residual / model.precision[i]));
        }
        return new ChannelModel(model.channel, points, powers, noises, model.clutter);
    }
}
