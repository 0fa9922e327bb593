package io.siml.core.source;

import io.siml.core.array.Vector3;
import io.siml.core.map.Peak;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * What one more source at a place would explain, in each channel.
 *
 * @param scores z, in standard deviations of noise
 * @param errors of the powers
 * @param excess the power in the beam toward it beyond the model's, over that of the model
 * @param echo how much of that is coherent with the sources that are in the model
 * @param novelty the share of its pattern that the model's sources leave, from 0 to 1, over all channels
 */
record Probe(
        Vector3 point,
        double[] scores,
        double[] powers,
        double[] errors,
        double[] excess,
        double[] echo,
        double novelty) {
    /** Without {@code withEcho}, every echo is 0. */
    static List<Probe> at(List<Vector3> points, List<ChannelModel> models, boolean withEcho) {
        int count = points.isEmpty() ? 0 : models.size();
        double[][][] values = new double[points.size()][6][count];
        for (int c = 0; c < count; c++) {
            ChannelModel model = models.get(c);
            Observed channel = model.channel;
            ZMatrixRMaj steering = model.whitened(channel.steering(points));
            ZMatrixRMaj beams = model.timesInverse(steering);
            ZMatrixRMaj heard = model.timesCovariance(beams);
            ZMatrixRMaj shared =
                    withEcho ? channel.inner(Residual.coherentPart(model), beams) : new ZMatrixRMaj(0, points.size());
            double root = Math.sqrt(channel.data.snapshots());
            for (int k = 0; k < points.size(); k++) {
                double whole = Columns.dot(steering, k, steering, k);
                double gain = Math.max(1e-15 * whole, Columns.dot(steering, k, beams, k));
                double excess = Columns.dot(beams, k, heard, k) - gain;
                double information = gain * gain;
                // The noises have taken up their part of a source that is not in the model.
                for (int i = 0; i < channel.sensors; i++) {
                    information -= Math.pow(Columns.product(beams, beams, i, k, k), 2) / model.precision[i];
                }
                information = Math.max(information, 0.1 * gain * gain);
                values[k][0][c] = root * excess / Math.sqrt(information);
                values[k][1][c] = excess / information;
                values[k][2][c] = (1 / Math.sqrt(information) + Math.max(0, excess / information)) / root;
                values[k][3][c] = excess / gain;
                values[k][4][c] = Columns.dot(shared, k, shared, k) / gain;
                values[k][5][c] = gain / whole / count;
            }
        }
        return IntStream.range(0, points.size())
                .mapToObj(k -> new Probe(
                        points.get(k),
                        values[k][0],
                        values[k][1],
                        values[k][2],
                        values[k][3],
                        values[k][4],
                        Arrays.stream(values[k][5]).sum()))
                .toList();
    }

    /** Whether it is mostly the signal of known sources: a reflection, or their ghost from wrong gains. */
    boolean isEcho() {
        double all = 0;
        double coherent = 0;
        for (int c = 0; c < excess.length; c++) {
            all += Math.pow(Math.max(0, excess[c]), 2);
            coherent += Math.max(0, excess[c]) * Math.min(excess[c], echo[c]);
        }
        return coherent > 0.7 * all;
    }

    /** Over the band. */
    Peak.Power power(List<ChannelModel> models, double varianceFactor) {
        double power = 0;
        double variance = 0;
        for (int c = 0; c < powers.length; c++) {
            double share = models.get(c).channel.data.share();
            power += share * powers[c];
            variance += Math.pow(share * errors[c], 2);
        }
        return new Peak.Power(power, Math.sqrt(varianceFactor * variance));
    }
}
