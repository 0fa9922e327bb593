package io.siml.core.detect;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Peak;
import io.siml.core.map.PeakFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Takes the most significant source out of a change, and looks again, so that no side lobe is ever found. */
final class Search {
    /** An event in progress is followed down to this share of the threshold. */
    static final double KEEPING = 0.6;

    /** Within so many beams, two finds are one. */
    static final double SAME = 1.5;

    /** Of the scatter that noise alone would give. */
    private static final double DRIFTING = 1.25;

    private static final int MAX_FINDS = 8;
    private static final int CANDIDATES = 24;

    /** A bright source is an event once it is this many times as bright. */
    private static final double FLARE_RATIO = 3;

    private static final double CALM_RATIO = 1.5;

    /** A bright source that has lost this share may have moved. */
    private static final double BEYOND_FLICKER = 0.15;

    /** With fewer beams across the field, a map tells nothing of its own scatter. */
    private static final double MANY_BEAMS = 7;

    /** A find, and its part u uᴴ of the change. A twinkle of a bright source is taken out too, but is no event. */
    record Found(Change.Find find, ZMatrixRMaj column, boolean twinkle) {}

    final List<Found> found = new ArrayList<>();

    /** The significance before anything was taken out, and after. */
    final IntensityMap whole;

    IntensityMap rest;
    ZMatrixRMaj change;

    /** The median share by which the bright sources have changed; 0 without any. */
    double flicker;

    private final Lens lens;
    private final double[] before;
    private final SearchField field;
    private final Background background;
    private final double threshold;
    private final LinearAlgebra algebra;

    Search(
            ZMatrixRMaj now,
            ZMatrixRMaj mean,
            Lens lens,
            SearchField field,
            Background background,
            double threshold,
            LinearAlgebra algebra) {
        this.lens = lens;
        this.field = field;
        this.background = background;
        this.threshold = threshold;
        this.algebra = algebra.inDouble();
        double scale = 1 / lens.focus.purpose().unit();
        change = new ZMatrixRMaj(now.numRows, now.numCols);
        double[] parts = change.data;
        for (int at = 0; at < parts.length; at++) {
            parts[at] = scale * (now.data[at] - mean.data[at]);
        }
        before = lens.bright.isEmpty()
                ? new double[0]
                : Arrays.stream(powers(mean, brightSteering()))
                        .map(power -> scale * power)
                        .toArray();
        whole = lens.significance(change);
        rest = whole;
        while (found.size() < MAX_FINDS && takeBest()) {
            rest = lens.significance(change);
        }
        if (!lens.bright.isEmpty()) {
            judgeBright();
        }
    }

    /** What this window's map shows of the scatter. */
    double measured() {
        return Scatter.of(rest, field.beams() >= MANY_BEAMS);
    }

    boolean isDrifting() {
        return measured() > DRIFTING * lens.kept;
    }

    double scatter() {
        return Math.max(
                Math.max(lens.kept, background.learnt().scatter()), field.beams() >= MANY_BEAMS ? measured() : 0);
    }

    private boolean isInProgress(Vector3 point) {
        return background.events().stream().anyMatch(event -> field.beamsBetween(event.point(), point) <= SAME);
    }

    private ZMatrixRMaj brightSteering() {
        return lens.steering(lens.bright.stream().map(Peak::point).toList());
    }

    private boolean isFlare(int source, double gained) {
        return before[source] > 0
                && 1 + gained / before[source]
                        >= (isInProgress(lens.bright.get(source).point()) ? CALM_RATIO : FLARE_RATIO);
    }

    private boolean takeBest() {
        double scatter = scatter();
        for (Peak peak : PeakFinder.brightest(rest, CANDIDATES)) {
            Vector3 point = peak.point();
            OptionalInt source = IntStream.range(0, before.length)
                    .filter(q -> field.beamsBetween(lens.bright.get(q).point(), point) <= 0.5)
                    .findFirst();
            double sigma = peak.value()
                    / Math.hypot(
                            scatter,
                            source.isPresent() ? 0 : background.learnt().flicker() * lens.points.at(point));
            if (sigma >= threshold * (isInProgress(point) ? KEEPING : 1)) {
                ZMatrixRMaj weights = lens.toward(point);
                double response = algebra.multiplyAdjoint(lens.steering(List.of(point)), weights)
                        .getReal(0, 0);
                double power = heard(weights) / (response * response);
                if (power > 0) {
                    take(
                            weights,
                            new Change.Find(
                                    point, sigma, power, source.isPresent() ? before[source.getAsInt()] : 0, false),
                            source.isPresent() && !isFlare(source.getAsInt(), power));
                    return true;
                }
            }
        }
        return false;
    }

    private double heard(ZMatrixRMaj weights) {
        return algebra.multiplyAdjoint(weights, algebra.multiply(change, weights))
                .getReal(0, 0);
    }

    /** The data's own pattern goes, not the ideal one, so that wrong gains and echoes leave nothing behind. */
    private void take(ZMatrixRMaj weights, Change.Find find, boolean twinkle) {
        ZMatrixRMaj column = Matrices.scaled(algebra.multiply(change, weights), 1 / Math.sqrt(heard(weights)));
        change = Matrices.combine(change, -1, algebra.multiply(column, Matrices.adjoint(column)));
        found.add(new Found(find, column, twinkle));
    }

    /** The projected sources are judged by their powers alone. */
    private void judgeBright() {
        double[] gained = powers(change, brightSteering());
        flicker = Extremes.median(IntStream.range(0, before.length)
                .mapToDouble(q -> Math.min(1, Math.abs(gained[q] / before[q])))
                .toArray());
        found.replaceAll(each -> {
            Change.Find find = each.find;
            double lost = IntStream.range(0, before.length)
                    .filter(q -> -gained[q] > BEYOND_FLICKER * before[q]
                            && field.beamsBetween(lens.bright.get(q).point(), find.point()) <= 2 * SAME)
                    .mapToDouble(q -> -gained[q])
                    .sum();
            return new Found(
                    new Change.Find(find.point(), find.sigma(), find.power(), find.before(), lost > find.power() / 3),
                    each.column,
                    each.twinkle);
        });
        int finds = found.size();
        for (int q = 0; q < before.length; q++) {
            Peak source = lens.bright.get(q);
            double ratio = gained[q] / before[q];
            ZMatrixRMaj weights = lens.steering(List.of(source.point()));
            if (isFlare(q, gained[q]) && heard(weights) > 0) {
                take(
                        weights,
                        new Change.Find(
                                source.point(), ratio * source.value() / scatter(), gained[q], before[q], false),
                        false);
            }
        }
        rest = found.size() > finds ? lens.significance(change) : rest;
    }

    /** By the matched beam, on the baselines alone. */
    private double[] powers(ZMatrixRMaj hermitian, ZMatrixRMaj steering) {
        ZMatrixRMaj beams = algebra.multiplyAdjoint(steering, algebra.multiply(hermitian, steering));
        double sensors = hermitian.numRows;
        double trace = Matrices.trace(hermitian);
        return Arrays.stream(Matrices.diagonal(beams))
                .map(beam -> (beam - trace) / (sensors * (sensors - 1)))
                .toArray();
    }
}
