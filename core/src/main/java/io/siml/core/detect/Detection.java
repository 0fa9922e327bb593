package io.siml.core.detect;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Mapper;
import io.siml.core.source.ChannelData;
import io.siml.core.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** One window's step: what has changed, and the background for the next. */
public record Detection(Optional<Change> change, Optional<IntensityMap> significance, Background background) {
    /** The newest window's weight in the background. It grows while the sky drifts by more than the noise. */
    private static final double WEIGHT = 1.0 / 8;

    private static final double MAX_WEIGHT = 0.4;

    /**
     * A drifting sky is a few sources that change, which has longer tails than noise. So its threshold is up to this
     * share higher.
     */
    private static final double RESTLESS = 0.55;

    private static final int LEARNING_WINDOWS = 4;

    /** An event that stands still for so many windows becomes part of the background. */
    private static final int STAYING_WINDOWS = 64;

    /** After a pause of this many steps, the sky may have moved anywhere. */
    private static final int GAP_STEPS = 10;

    /** As the ionosphere makes a source twinkle on a calm night. */
    private static final double LEAST_FLICKER = 0.06;

    /** After a larger step of the floor, the background knows too little of the sky, or too much. */
    private static final double MAX_FLOOR_STEP = 5;

    private static final double MAX_RANGE_IN_SINGLE = 2e3;

    /**
     * What a window brings.
     *
     * @param mapper of its sensors, on the map's grid
     * @param sensors in the layout
     */
    public record Input(
            ChannelData data,
            Window window,
            Background.Setting setting,
            Mapper mapper,
            SearchField field,
            int sensors) {}

    /** A first window, and one that the background does not suit, only start a background. */
    public static Detection of(Input input, Optional<Background> previous, double threshold, LinearAlgebra algebra) {
        try {
            return previous.filter(old -> follows(old.learnt(), input.window))
                    .filter(old -> Math.abs(Math.log(
                                    input.setting.floor() / old.setting().floor()))
                            < Math.log(MAX_FLOOR_STEP))
                    .flatMap(old -> old.meanFor(
                                    input.data.covariance(),
                                    input.data.used(),
                                    input.setting,
                                    input.sensors,
                                    algebra.inDouble())
                            .map(mean -> compare(input, old, mean, threshold, algebra)))
                    .orElseGet(() -> first(input));
        } catch (ArithmeticException e) {
            return first(input);
        }
    }

    private static boolean follows(Background.Learnt learnt, Window window) {
        long step = window.startNanos() - learnt.last().startNanos();
        return step > 0 && (learnt.stepNanos() == 0 || step / GAP_STEPS <= learnt.stepNanos());
    }

    private static Detection first(Input input) {
        double snapshots = input.data.snapshots();
        return new Detection(
                Optional.empty(),
                Optional.empty(),
                new Background(
                        Background.pack(input.data.covariance()),
                        input.data.used(),
                        input.setting,
                        new Background.Learnt(1, snapshots, 1 / snapshots, 0, LEAST_FLICKER, WEIGHT, input.window, 0),
                        List.of(),
                        Optional.empty()));
    }

    private static Detection compare(
            Input input, Background old, ZMatrixRMaj mean, double threshold, LinearAlgebra algebra) {
        Background.Learnt learnt = old.learnt();
        double snapshots = input.data.snapshots();
        double root = 1 / Math.sqrt(1 / snapshots + learnt.variance());
        // Beside a source so bright, single precision loses the noise, and an old lens would let that source through.
        boolean moderate = Math.max(Matrices.norm(mean.data), Matrices.norm(input.data.covariance().data))
                < MAX_RANGE_IN_SINGLE * old.setting().floor();
        LinearAlgebra chosen = moderate ? algebra : algebra.inDouble();
        Lens lens = lensFor(input, old, mean, root, moderate, chosen);
        double unit = lens.focus.purpose().unit();
        // With few snapshots, a power's upper tail is longer than a Gaussian's.
        double raw = root * (Math.pow(1 + threshold / (3 * root), 3) - 1);
        Search search = new Search(
                input.data.covariance(),
                mean,
                lens,
                input.field,
                old,
                raw * (1 + RESTLESS * (learnt.weight() - WEIGHT) / (MAX_WEIGHT - WEIGHT)),
                chosen);
        double scatter = search.scatter();
        Change change = new Change(
                input.data.frequencyHz(),
                input.field,
                learnt.windows() < LEARNING_WINDOWS,
                search.found.stream()
                        .filter(found -> !found.twinkle())
                        .map(Search.Found::find)
                        .map(find -> new Change.Find(
                                find.point(), find.sigma(), unit * find.power(), unit * find.before(), find.moved()))
                        .toList(),
                lens.bright.stream()
                        .map(peak -> new Change.Find(
                                peak.point(),
                                peak.value() / scatter,
                                peak.value() / Math.max(1e-3 * root, root - peak.value()),
                                0,
                                false))
                        .toList(),
                Change.linear(search.rest.times(1 / scatter)),
                Change.logarithmic(lens.points.times(1 / scatter)),
                learnt.flicker());
        return new Detection(
                Optional.of(change),
                Optional.of(search.whole.times(1 / scatter)),
                next(input, old, mean, search, lens.focus, algebra.inDouble()));
    }

    private static Lens lensFor(
            Input input, Background old, ZMatrixRMaj mean, double root, boolean mayReuse, LinearAlgebra algebra) {
        double power = Matrices.trace(mean) / mean.numRows;
        Focus.Purpose purpose = new Focus.Purpose(input.field, input.setting, root, power);
        Mapper mapper = input.mapper.on(input.field.grid()).withFalloff();
        return old.focus()
                .filter(focus -> mayReuse && Arrays.equals(old.used(), input.data.used()) && focus.serves(purpose))
                .map(focus ->
                        new Lens(focus, Background.unpacked(focus.inverse(), mean.numRows), root, mapper, algebra))
                .orElseGet(() -> {
                    // The loading stands for the background's own noise and rounding.
                    double loading = old.setting().floor()
                                    / power
                                    * Math.min(1, mean.numRows * old.learnt().variance())
                            + 1e-6;
                    return new LensMaker(mapper, algebra)
                            .make(Matrices.shifted(Matrices.scaled(mean, 1 / power), loading), purpose);
                });
    }

    private static Background next(
            Input input, Background old, ZMatrixRMaj mean, Search search, Focus focus, LinearAlgebra algebra) {
        double unit = focus.purpose().unit();
        Background.Learnt learnt = old.learnt();
        double snapshots = input.data.snapshots();
        // A thin window counts for less, and the first few are simply averaged.
        double weight = Math.max(
                learnt.weight() * Math.min(1, snapshots / learnt.snapshots()),
                learnt.windows() * WEIGHT < 1 ? learnt.variance() / (learnt.variance() + 1 / snapshots) : 0);
        ZMatrixRMaj next = Matrices.combine(mean, weight * unit, search.change);
        List<Background.Event> events = new ArrayList<>();
        for (Search.Found found : search.found) {
            Vector3 point = found.find().point();
            if (found.twinkle()) {
                next = Matrices.combine(
                        next, weight * unit, algebra.multiply(found.column(), Matrices.adjoint(found.column())));
                continue;
            }
            Background.Event event = old.events().stream()
                    .filter(each -> input.field.beamsBetween(each.anchor(), point) <= 0.5)
                    .findFirst()
                    .map(each -> new Background.Event(point, each.anchor(), each.still() + 1))
                    .orElse(new Background.Event(point, point, 0));
            if (event.still() >= STAYING_WINDOWS) {
                next = Matrices.combine(next, unit, algebra.multiply(found.column(), Matrices.adjoint(found.column())));
            } else {
                events.add(event);
            }
        }
        return new Background(
                Background.pack(next),
                input.data.used(),
                input.setting,
                new Background.Learnt(
                        Math.min(1000, learnt.windows() + 1),
                        learnt.snapshots() + WEIGHT * (snapshots - learnt.snapshots()),
                        Math.pow(1 - weight, 2) * learnt.variance() + weight * weight / snapshots,
                        Scatter.followed(learnt.scatter(), search.measured(), learnt.windows()),
                        Math.max(
                                LEAST_FLICKER,
                                Scatter.followed(learnt.flicker(), 1.5 * search.flicker, learnt.windows() + 4)),
                        Math.max(WEIGHT, Math.min(MAX_WEIGHT, learnt.weight() * (search.isDrifting() ? 1.3 : 0.97))),
                        input.window,
                        input.window.startNanos() - learnt.last().startNanos()),
                List.copyOf(events),
                // While something happens, each window gets a lens of its own.
                focus.after(weight).filter(any -> search.found.isEmpty() && learnt.windows() * WEIGHT >= 1));
    }
}
