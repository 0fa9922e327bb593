package io.siml.core.source;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Turns a source's scores in the channels into standard deviations of one Gaussian.
 *
 * @param threshold what noise passes somewhere in the field in about one of 10,000 windows
 * @param dependence how many of the channels are worth one independent one
 */
record Significance(double[] snapshots, double threshold, double dependence) {
    private static final double FALSE_ALARMS = 1e-4;

    /** Neighbouring bins of a Hann window share much of their noise. */
    private static final double BINS_PER_INDEPENDENT_ONE = 1.94;

    static Significance of(List<Observed> channels, double beams) {
        boolean bins = channels.size() > 1 && channels.get(0).data.meanSquarePerPower() > 0;
        return new Significance(
                channels.stream()
                        .mapToDouble(channel -> channel.data.snapshots())
                        .toArray(),
                Math.sqrt(2 * Math.log(2 * beams / FALSE_ALARMS)),
                bins ? BINS_PER_INDEPENDENT_ONE : 1);
    }

    /** Against noise alone. A mean of few snapshots has a long tail, so this goes by the likelihood ratio. */
    double overNoise(double[] scores) {
        return combined(c -> {
            double excess = Math.max(0, scores[c]) / Math.sqrt(snapshots[c]);
            return 2 * snapshots[c] * (excess - Math.log1p(excess));
        });
    }

    /** Against noise, and against the scatter that the scores have in each channel. */
    double over(double[] scores, double[] scatter) {
        return Math.min(overNoise(scores), combined(c -> Math.pow(Math.max(0, scores[c]) / scatter[c], 2)));
    }

    /** By Chernoff's bound on a sum of squares, each of which is 0 half of the time. */
    private double combined(IntToDoubleFunction square) {
        double sum = IntStream.range(0, snapshots.length).mapToDouble(square).sum();
        if (snapshots.length == 1) {
            return Math.sqrt(sum);
        }
        // The best exponent t has u = 1 / √(1 − 2t), with u³ / (1 + u) equal to the mean square.
        double mean = sum / snapshots.length;
        double root = 1;
        for (int round = 0; round < 20 && mean > 0.5; round++) {

            root = Math.sqrt(mean * (1 + 1 / root));
        }
        double rate = sum * (1 - 1 / (root * root)) / 2 - snapshots.length * Math.log((1 + root) / 2);
        return Math.sqrt(Math.max(0, 2 * rate / dependence));
    }
}
