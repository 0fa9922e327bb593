package io.siml.core.source;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.MapOperator;
import io.siml.core.map.Mapper;
import io.siml.core.map.PeakFinder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** What a fit leaves unexplained: its map of scores, their scatter, and what kind of thing rules it. */
final class Residual {
    private static final int CANDIDATES = 3;

    /**
     * With fewer beams or sensors, a source takes much of every beam, and the scores must be divided by what is left.
     */
    private static final int FEW_BEAMS = 100;

    private static final int FEW_SENSORS = 16;

    /** A part rules the residual if it holds this share of its energy. */
    private static final double RULING = 0.3;

    /** A place describes a signal if it takes this share of its power. */
    private static final double DESCRIBING = 0.3;

    private static final int POWER_STEPS = 12;

    private final JointFit fit;
    private final Grid grid;
    private final double[] energies;
    private final double[] squares;

    /** Of the scores in each channel, and at least 1. */
    final double[] scatter;

    /** The residual's energy over that of noise. */
    final double misfit;

    Residual(JointFit fit, Significance significance) {
        this.fit = fit;
        this.grid = fit.places.searchGrid();
        int count = fit.models.size();
        energies = new double[count];
        scatter = new double[count];
        double[] sums = new double[0];
        double[] together = new double[0];
        double misfits = 0;
        for (int c = 0; c < count; c++) {
            ChannelModel model = fit.models.get(c);
            ZMatrixRMaj residual = model.residual();
            energies[c] = Math.pow(Matrices.norm(residual.data), 2);
            double own = misfitOf(model, energies[c]);
            double[] scores = scores(model, residual);
            misfits += own;
            scatter[c] = Math.max(1, Math.max(Math.sqrt(own), rootMeanSquare(scores)));
            sums = c == 0 ? new double[scores.length] : sums;
            together = c == 0 ? new double[scores.length] : together;
            for (int p = 0; p < scores.length; p++) {
                sums[p] += scores[p] * (count == 1 ? 1 : Math.max(0, scores[p]));
                together[p] += scores[p] / scatter[c];
            }
        }
        squares = sums;
        misfit = misfits / count;
        // What is wrong in one channel is mostly wrong in the same way in the next, and does not average out.
        double common = Math.max(1, rootMeanSquare(together) / Math.sqrt(count * significance.dependence()));
        Arrays.setAll(scatter, c -> common * scatter[c]);
    }

    private static double rootMeanSquare(double[] values) {
        return Matrices.norm(values) / Math.sqrt(Math.max(1, values.length));
    }

    private static double misfitOf(ChannelModel model, double energy) {
        double rank = Arrays.stream(model.precision).sum();
        return model.channel.data.snapshots() * energy / Math.max(1, rank * (rank - 1));
    }

    /** z at the grid's points. The residual is overwritten. */
    private double[] scores(ChannelModel model, ZMatrixRMaj residual) {
        Mapper mapper = model.channel.mapper.on(grid);
        double norm = Matrices.norm(model.whitening);
        double[] weights =
                Arrays.stream(model.whitening).map(weight -> weight / norm).toArray();
        double root = Math.sqrt(model.channel.data.snapshots());
        double usual = IntStream.range(0, weights.length)
                .mapToDouble(i -> weights[i] * weights[i] * model.precision[i])
                .sum();
        Matrices.weigh(residual, weights);
        if (fit.places.beams() > FEW_BEAMS && weights.length > FEW_SENSORS) {
            double[] scores = mapper.roughMap(residual);
            for (int p = 0; p < scores.length; p++) {
                scores[p] *= root / usual;
            }
            return scores;
        }
        MapOperator operator = mapper.operator(Mapper.TOLERANCE_IN_DOUBLE);
        double[] scores = operator.quadraticForm(residual);
        double[] gains = operator.quadraticForm(Matrices.weigh(model.inverse(), weights));
        Arrays.setAll(scores, p -> root * scores[p] / Math.max(gains[p], 1e-3 * usual));
        return scores;
    }

    /** The places with the highest scores. A single channel has none if no score reaches the given one. */
    List<Vector3> candidates(double least) {
        if (scatter.length == 1 && squares[Extremes.indexOfMax(squares)] < least) {
            return List.of();
        }
        double highest = Math.max(Double.MIN_NORMAL, Matrices.norm(squares));
        double[] scaled = new double[squares.length];
        for (int p = 0; p < scaled.length; p++) {
            scaled[p] = squares[p] / highest;
        }
        IntensityMap map = fit.models.get(0).channel.mapper.on(grid).toMap(scaled);
        return PeakFinder.brightest(map, CANDIDATES).stream()
                .map(peak -> fit.places.canonical(peak.point()))
                .toList();
    }

    /** Columns whose outer products are the part of S − Σ that is coherent with the model's sources. */
    static ZMatrixRMaj coherentPart(ChannelModel model) {
        Observed channel = model.channel;
        return channel.times(
                model.leaks,
                channel.inverseRoot(channel.inner(model.beams, Matrices.combine(model.leaks, 1, model.steering()))));
    }

    /** The energy of each channel's coherent part. */
    private double[] echoEnergies() {
        return fit.models.stream()
                .mapToDouble(model -> {
                    ZMatrixRMaj part = model.timesInverse(coherentPart(model));
                    return Math.pow(Matrices.norm(model.channel.inner(part, part).data), 2);
                })
                .toArray();
    }

    /** Whether the sources do not reach the sensors as the model has it, and that hides all else. */
    boolean isRuledByEchoes() {
        return Arrays.stream(echoEnergies()).sum()
                > RULING * Arrays.stream(energies).sum();
    }

    /** Whether an echo comes from the probe's place, by more than some beam would match wrong gains by chance. */
    boolean isReflection(Probe probe) {
        double free = Math.max(1, fit.models.get(0).channel.sensors - fit.points.size() - 1);
        double chance = 1 - Math.pow(0.01 / fit.places.beams(), 1 / (free * fit.models.size()));
        double share = Matrices.norm(probe.echo())
                / Math.sqrt(Arrays.stream(echoEnergies()).sum());
        return share > Math.max(DESCRIBING, chance);
    }

    /**
     * The fit with more clutter, if one signal rules a channel and not even the best place describes it: a machine
     * among the sensors, or a source outside the field.
     */
    Optional<JointFit> withInterferers(Probe best) {
        double[] echoes = echoEnergies();
        List<ChannelModel> models = IntStream.range(0, energies.length)
                .mapToObj(c -> withInterferer(
                        fit.models.get(c),
                        energies[c],
                        Math.max(best.excess()[c] / DESCRIBING, 2 * Math.sqrt(echoes[c]))))
                .toList();
        return models.equals(fit.models) ? Optional.empty() : Optional.of(new JointFit(fit.places, fit.points, models));
    }

    /** A signal up to {@code explained} may be a source that is not found yet, or the echo of one that is. */
    private ChannelModel withInterferer(ChannelModel model, double energy, double explained) {
        Observed channel = model.channel;
        double ratio = channel.sensors / channel.data.snapshots();
        double least = Math.max(Math.max(explained, Math.sqrt(RULING * energy)), 2 * (ratio + 2 * Math.sqrt(ratio)));
        if (least * least > energy || channel.sensors <= FEW_SENSORS / 2) {
            return model;
        }
        ZMatrixRMaj residual = model.residual();
        int start = Extremes.indexOfMax(IntStream.range(0, channel.sensors)
                .mapToDouble(i -> Columns.rowDot(residual, residual, i))
                .toArray());
        ZMatrixRMaj vector = new ZMatrixRMaj(channel.sensors, 1);
        vector.setReal(start, 0, 1);
        double value = 0;
        for (int step = 0; step < POWER_STEPS; step++) {
            ZMatrixRMaj next = channel.times(residual, vector);
            value = Columns.dot(vector, 0, next, 0);
            vector = Matrices.scaled(next, 1 / Matrices.norm(next.data));
        }
        return value > least
                ? new ChannelModel(
                        channel, fit.points, model.powers, model.noises, model.clutterWith(model.timesInverse(vector)))
                : model;
    }
}
