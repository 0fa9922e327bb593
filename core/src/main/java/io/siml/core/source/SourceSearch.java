package io.siml.core.source;

import io.siml.core.algebra.Extremes;
import io.siml.core.array.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds the best source while that is significant, refits all, and drops those that turn out not to be. */
final class SourceSearch {
    private static final int MAX_TIERS = 3;
    private static final int MAX_INTERFERERS = 4;

    /** Sources that are not found yet raise the scatter. So this many are tried that do not stand out of it. */
    private static final int TRIES = 5;

    /** A source of the window before stays at this share of the threshold, so that it does not flicker. */
    private static final double KEEPING = 0.75;

    /** Past this rise of the misfit, the sky has changed. */
    private static final double CHANGE = 1.5;

    /** With less of the strongest source's power, an echo is taken for a flaw of the array. */
    private static final double FAINT = 0.05;

    /** A faint source whose pattern is this like an earlier tier's is what that one's flicker or extent has left. */
    private static final double REMNANT = 0.25;

    /** The search grid's pixels show at least this share of a source's score. */
    private static final double WORTH_A_LOOK = 0.7;

    private final List<Observed> channels;
    private final Places places;
    private final Significance significance;
    private final List<Vector3> watched;
    private final int limit;
    private final List<JointFit> tiers = new ArrayList<>();
    private final List<Vector3> known = new ArrayList<>();
    private JointFit fit;
    private @Nullable Residual residual;
    private int interferers;

    /** The watched places are tried too, since they may lie outside the field. */
    SourceSearch(List<Observed> channels, Places places, List<Vector3> watched, int wanted) {
        this.channels = channels;
        this.places = places;
        this.watched = watched;
        this.significance = Significance.of(channels, places.beams());
        int sensors =
                channels.stream().mapToInt(channel -> channel.sensors).max().orElseThrow();
        double snapshots = Arrays.stream(significance.snapshots()).sum();
        // The sources may take up half of the baselines' degrees of freedom.
        this.limit = (int) Math.min(
                Math.min(wanted, snapshots / 2), Math.min(sensors - 1, Math.max(1, sensors * (sensors - 1) / 6)));
        this.fit = new JointFit(
                places, List.of(), channels.stream().map(ChannelModel::empty).toList());
    }

    Findings none() {
        return new Findings(List.of(), fit, 1, Optional.empty());
    }

    Findings cold() {
        grow(true);
        return findings(Double.POSITIVE_INFINITY);
    }

    /** Empty if the sky has changed too much for that. */
    Optional<Findings> warm(SourceMemory memory) {
        for (SourceMemory.Tier tier : memory.tiers()) {
            if (!fits(tier)
                    || (!known.isEmpty()
                            && !fit.points.isEmpty()
                            && !resumeTier(memory.tiers().get(tiers.size())))) {
                return Optional.empty();
            }
            List<ChannelModel> before = fit.models;
            set(new JointFit(
                    places,
                    tier.points(),
                    IntStream.range(0, channels.size())
                            .mapToObj(c -> new ChannelModel(
                                    channels.get(c),
                                    tier.points(),
                                    tier.powers().get(c),
                                    tier.noises().get(c),
                                    before.get(c).clutter))
                            .toList()));
            known.addAll(tier.points());
        }
        prune(false);
        double change = residual().misfit / memory.misfit();
        double allowed = CHANGE + 4.0 / channels.get(0).sensors;
        if (!(change <= allowed) || (!tiers.isEmpty() && residual().misfit > 1 && change < 1 / allowed)) {
            return Optional.empty();
        }
        // A sky that the model never suited would be searched in vain in every window.
        grow(memory.misfit() < allowed);
        return Optional.of(findings(memory.misfit()));
    }

    private boolean fits(SourceMemory.Tier tier) {
        return tier.noises().size() == channels.size()
                && known.size() + tier.points().size() <= limit
                && tier.points().stream()
                        .allMatch(point -> places.canonical(point).distanceTo(point) < 1e-3 && places.holds(point))
                && IntStream.range(0, channels.size())
                        .allMatch(c -> tier.noises().get(c).length == channels.get(c).sensors);
    }

    /** Closes a tier as the window before did, if each of its sources is still about as bright. */
    private boolean resumeTier(SourceMemory.Tier before) {
        for (int q = 0; q < fit.points.size(); q++) {
            int source = q;
            double power = IntStream.range(0, channels.size())
                    .mapToDouble(
                            c -> channels.get(c).data.share() * before.powers().get(c)[source])
                    .sum();
            if (!(Math.abs(Math.log(fit.power(q) / power)) < Math.log(2))) {
                return false;
            }
        }
        tiers.add(fit);
        fit = fit.asClutter();
        return true;
    }

    private void set(JointFit start) {
        fit = start.polished();
        residual = null;
    }

    private Residual residual() {
        if (residual == null) {
            residual = new Residual(fit, significance);
        }
        return residual;
    }

    private int found() {
        return fit.points.size()
                + tiers.stream().mapToInt(tier -> tier.points.size()).sum();
    }

    private void grow(boolean inDepth) {
        int tries = inDepth ? TRIES : 0;
        for (int round = 0; round < 2 * limit + MAX_TIERS + MAX_INTERFERERS; round++) {
            Optional<Probe> best = best(inDepth);
            if (best.isEmpty()) {
                break;
            }
            Probe probe = best.get();
            boolean real = !probe.isEcho() || isReflection(probe);
            boolean clear = real && significance.over(probe.scores(), residual().scatter) >= significance.threshold();
            if (inDepth && clearsTheView(probe, probe.isEcho() ? real : clear)) {
                continue;
            }
            if (!real || found() >= limit || (!clear && tries-- <= 0)) {
                break;
            }
            set(fit.plus(probe.point(), probe.powers()));
        }
        prune(true);
    }

    /** Takes out what hides the sky, if there is such a thing. */
    private boolean clearsTheView(Probe best, boolean promising) {
        if (!fit.points.isEmpty() && residual().isRuledByEchoes()) {
            if (promising || tiers.size() + 1 >= MAX_TIERS || found() >= limit) {
                return false;
            }
            prune(true);
            dropFaint();
            if (fit.points.isEmpty()) {
                return false;
            }
            tiers.add(fit);
            set(fit.asClutter());
            return true;
        }
        Optional<JointFit> cleared =
                interferers < MAX_INTERFERERS ? residual().withInterferers(best) : Optional.empty();
        cleared.ifPresent(this::set);
        interferers += cleared.isPresent() ? 1 : 0;
        return cleared.isPresent();
    }

    /** Beside a source on wrong gains, a far fainter one is fitted badly or is its ghost. The next tier tells which. */
    private void dropFaint() {
        for (int q = fit.points.size() - 1; q >= 0; q--) {
            if (fit.power(q) < FAINT * strongest()) {
                set(fit.without(q));
            }
        }
    }

    private double strongest() {
        return IntStream.range(0, fit.points.size())
                .mapToDouble(fit::power)
                .max()
                .orElse(0);
    }

    /** The most significant place that noise does not explain. One with a signal of its own goes before an echo. */
    private Optional<Probe> best(boolean inDepth) {
        double least = WORTH_A_LOOK * significance.threshold() * (inDepth ? 1 : residual().scatter[0]);
        List<Vector3> points = Stream.concat(
                        residual().candidates(least).stream(), watched.stream().map(places::canonical))
                .toList();
        List<Probe> probes = Probe.at(points, fit.models, true).stream()
                .filter(probe -> significance.overNoise(probe.scores()) >= significance.threshold())
                .sorted(Comparator.comparingDouble(probe -> -significance.overNoise(probe.scores())))
                .toList();
        return probes.stream()
                .filter(probe -> !probe.isEcho() || isReflection(probe))
                .findFirst()
                .or(() -> probes.stream().findFirst());
    }

    private boolean isReflection(Probe probe) {
        return probe.power(fit.models, 1).value() >= FAINT * strongest()
                && residual().isReflection(probe);
    }

    /** The least significant goes first, since the others gain from that. */
    private void prune(boolean againstScatter) {
        while (!fit.points.isEmpty()) {
            Errors errors = fit.errors();
            double[] margins = IntStream.range(0, fit.points.size())
                    .mapToDouble(q -> (againstScatter
                                    ? significance.over(errors.scores(q), residual().scatter)
                                    : significance.overNoise(errors.scores(q)))
                            / (significance.threshold() * (isKnown(fit.points.get(q)) ? KEEPING : 1)))
                    .map(margin -> Double.isNaN(margin) ? 0 : margin)
                    .toArray();
            int weakest = Extremes.indexOfMin(margins);
            if (margins[weakest] >= 1) {
                return;
            }
            set(fit.without(weakest));
        }
    }

    private boolean isKnown(Vector3 point) {
        return known.stream().anyMatch(before -> before.distanceTo(point) < places.beam() / 4);
    }

    private Findings findings(double earlierMisfit) {
        List<JointFit> all = Stream.concat(tiers.stream(), Stream.of(fit)).toList();
        List<Source> sources = new ArrayList<>();
        for (JointFit tier : all) {
            List<Source> earlier = List.copyOf(sources);
            tier.errors().sources(significance.dependence()).stream()
                    .filter(source -> earlier.stream().noneMatch(bright -> isRemnant(source, bright)))
                    .forEach(sources::add);
        }
        sources.sort(Comparator.comparingDouble(source -> -source.power().value()));
        SourceMemory memory = new SourceMemory(
                all.stream()
                        .map(tier -> new SourceMemory.Tier(
                                tier.points,
                                tier.models.stream().map(model -> model.powers).toList(),
                                tier.models.stream().map(model -> model.noises).toList()))
                        .toList(),
                Math.max(1, earlierMisfit <= CHANGE * residual().misfit ? earlierMisfit : residual().misfit));
        // What was an interferer's pattern could take up a new source, so that is always found afresh.
        return new Findings(
                sources,
                fit,
                significance.dependence() * Math.max(1, residual().misfit),
                interferers == 0 ? Optional.of(memory) : Optional.empty());
    }

    private boolean isRemnant(Source source, Source bright) {
        return source.power().value() < FAINT * bright.power().value()
                && Twins.likeness(channels, source.point(), bright.point()) > REMNANT;
    }
}
