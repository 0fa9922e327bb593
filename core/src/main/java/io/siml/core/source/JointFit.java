package io.siml.core.source;

import io.siml.core.algebra.Extremes;
import io.siml.core.array.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Sources at places that all channels share, each with its own power in each channel. It is immutable. */
final class JointFit {
    private static final int MAX_STEPS = 40;
    private static final int MAX_REFUSED_STEPS = 6;

    /** The fit ends when ℓ would gain less, which leaves each value well within its standard error. */
    private static final double SETTLED = 0.03;

    final Places places;
    final List<Vector3> points;
    final List<ChannelModel> models;
    private @Nullable List<Scoring> scorings;
    private @Nullable Errors errors;
    private double @Nullable [] excessVariances;

    JointFit(Places places, List<Vector3> points, List<ChannelModel> models) {
        this.places = places;
        this.points = points;
        this.models = models;
    }

    double cost() {
        return models.stream().mapToDouble(model -> model.cost).sum();
    }

    /** A source's power over the band. */
    double power(int source) {
        return models.stream()
                .mapToDouble(model -> model.channel.data.share() * model.powers[source])
                .sum();
    }

    JointFit plus(Vector3 point, double[] powerByChannel) {
        List<Vector3> more = Stream.concat(points.stream(), Stream.of(point)).toList();
        return new JointFit(
                places,
                more,
                IntStream.range(0, models.size())
                        .mapToObj(c -> {
                            ChannelModel model = models.get(c);
                            double[] powers = Arrays.copyOf(model.powers, more.size());
                            powers[points.size()] = Math.max(0, Math.min(model.channel.mostPower, powerByChannel[c]));
                            return new ChannelModel(model.channel, more, powers, model.noises, model.clutter);
                        })
                        .toList());
    }

    JointFit without(int source) {
        int[] kept = IntStream.range(0, points.size()).filter(q -> q != source).toArray();
        List<Vector3> fewer = Arrays.stream(kept).mapToObj(points::get).toList();
        return new JointFit(
                places,
                fewer,
                models.stream()
                        .map(model -> new ChannelModel(
                                model.channel,
                                fewer,
                                Arrays.stream(kept)
                                        .mapToDouble(q -> model.powers[q])
                                        .toArray(),
                                model.noises,
                                model.clutter))
                        .toList());
    }

    /** No sources, but each one's signal as clutter, in whatever pattern it really reaches the sensors. */
    JointFit asClutter() {
        return new JointFit(
                places,
                List.of(),
                models.stream()
                        .map(model -> new ChannelModel(
                                model.channel, List.of(), new double[0], model.noises, model.clutterWith(model.beams)))
                        .toList());
    }

    List<Scoring> scorings() {
        if (scorings == null) {
            List<Vector3> axes = points.stream()
                    .flatMap(point -> places.axes(point).stream())
                    .toList();
            scorings = models.stream()
                    .map(model -> new Scoring(model, points, axes))
                    .toList();
        }
        return scorings;
    }

    Errors errors() {
        if (errors == null) {
            errors = new Errors(this);
        }
        return errors;
    }

    /** At the top of the likelihood, by Fisher scoring. */
    JointFit polished() {
        if (points.isEmpty() && models.stream().allMatch(model -> model.clutter.numCols == 0)) {
            return new JointFit(
                    places,
                    points,
                    models.stream()
                            .map(model -> ChannelModel.empty(model.channel))
                            .toList());
        }
        JointFit best = this;
        double damping = 0;

        for (int steps = 0, refused = 0; steps < MAX_STEPS && refused < MAX_REFUSED_STEPS; steps++) {
            Optional<JointFit> next = best.step(damping, steps == 0);
            if (next.isEmpty()) {
                break;
            }
            if (next.get().cost() < best.cost()) {
                best = next.get();

                damping /= 10;
                refused = 0;
            } else {
                damping = Math.max(0.03, 10 * damping);
                refused++;
            }
        }
        return best;
    }

    /** {@link ChannelModel#excessVariances}, with each channel by what it tells of the source. */
    double[] excessVariances() {
        if (excessVariances != null) {
            return excessVariances;
        }
        double[] sums = new double[points.size()];
        double[] weights = new double[points.size()];
        for (ChannelModel model : models) {
            double[] excess = model.excessVariances();
            double noise = Extremes.median(model.noises) / model.channel.sensors;
            for (int q = 0; q < sums.length; q++) {
                double weight = Math.pow(model.powers[q], 2) / (noise * (noise + model.powers[q]));
                sums[q] += weight * excess[q];
                weights[q] += weight;
            }
        }
        Arrays.setAll(sums, q -> weights[q] > 0 ? sums[q] / weights[q] : 1);
        excessVariances = sums;
        return sums;
    }

    /**
     * Empty if it would gain too little. The first is taken anyway, so that no value is left from the window before.
     */
    private Optional<JointFit> step(double damping, boolean first) {
        List<Scoring.Reduced> parts = scorings().stream()
                .map(scoring -> scoring.reduced(damping, true))
                .toList();
        DMatrixRMaj pull = new DMatrixRMaj(2 * points.size(), 1);
        parts.forEach(part -> CommonOps_DDRM.addEquals(pull, part.gradient()));
        IntPredicate held = k -> k % 2 == 0 && pull.data[k] > 0 && places.isAtRim(points.get(k / 2));
        DMatrixRMaj step = CommonOps_DDRM.mult(placeCovariance(parts, held, damping), pull, null);
        List<Vector3> moved = new ArrayList<>();
        for (int q = 0; q < points.size(); q++) {
            double shrink = Math.min(1, places.beam() / 2 / Math.hypot(step.data[2 * q], step.data[2 * q + 1]));
            step.data[2 * q] *= shrink;
            step.data[2 * q + 1] *= shrink;
            moved.add(places.canonical(places.moved(points.get(q), step.data[2 * q], step.data[2 * q + 1])));
        }
        double ofTheRest = IntStream.range(0, parts.size())
                .mapToDouble(c -> scorings().get(c).gainOf(parts.get(c)))
                .sum();
        if (!first && !(ofTheRest > SETTLED * parts.size()) && isSettled(step, pull)) {
            return Optional.empty();
        }
        return Optional.of(new JointFit(
                places,
                List.copyOf(moved),
                IntStream.range(0, parts.size())
                        .mapToObj(c -> scorings().get(c).after(parts.get(c), step, moved, damping))
                        .toList()));
    }

    /** A place need be no better than its own error, which is larger where the model does not suit the sky. */
    private boolean isSettled(DMatrixRMaj step, DMatrixRMaj pull) {
        double[] gains = IntStream.range(0, points.size())
                .mapToDouble(q ->
                        Math.abs(step.data[2 * q] * pull.data[2 * q] + step.data[2 * q + 1] * pull.data[2 * q + 1]) / 2)
                .toArray();
        if (Arrays.stream(gains).noneMatch(gain -> gain > SETTLED)) {
            return true;
        }
        double[] excess = excessVariances();
        return IntStream.range(0, gains.length).noneMatch(q -> gains[q] > SETTLED * Math.max(1, excess[q]));
    }

    DMatrixRMaj placeCovariance(List<Scoring.Reduced> parts, IntPredicate held, double damping) {
        DMatrixRMaj fisher = new DMatrixRMaj(2 * points.size(), 2 * points.size());
        parts.forEach(part -> CommonOps_DDRM.addEquals(fisher, part.fisher()));
        // A source's two coordinates share a scale, since one of them may hold nothing but rounding.
        return Reals.dampedInverse(fisher, k -> (fisher.get(k, k) + fisher.get(k ^ 1, k ^ 1)) / 2, held, damping);
    }
}
