package io.siml.core.source;

import io.siml.core.array.Vector3;
import io.siml.core.map.Peak;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** One window's sources, and the power at any other place beside them. */
public final class Findings {
    /** With less of its pattern left, a place cannot be told from the sources. */
    private static final double LEAST_NOVELTY = 0.3;

    /** A watched place is a source if their patterns are this alike, which is about a quarter of a beam. */
    private static final double SAME = 0.85;

    private final List<Source> all;
    private final JointFit fit;
    private final double varianceFactor;
    private final Optional<SourceMemory> memory;

    Findings(List<Source> all, JointFit fit, double varianceFactor, Optional<SourceMemory> memory) {
        this.all = all;
        this.fit = fit;
        this.varianceFactor = varianceFactor;
        this.memory = memory;
    }

    /** Those within the map, strongest first. */
    public List<Source> sources() {
        return all.stream().filter(source -> fit.places.shows(source.point())).toList();
    }

    public Optional<SourceMemory> memory() {
        return memory;
    }

    /**
     * What a further source at each place would have. It is absent where the known sources leave too little to tell.
     */
    public List<Optional<Peak.Power>> furtherPowers(List<Vector3> points) {
        return Probe.at(points, fit.models, false).stream()
                .map(probe -> Optional.of(probe.power(fit.models, varianceFactor))
                        .filter(power -> probe.novelty() >= LEAST_NOVELTY))
                .toList();
    }

    /** The power of the source at each place, or if there is none, what a further one would have. */
    public List<Peak.Power> powersAt(List<Vector3> points) {
        return Probe.at(points, fit.models, false).stream()
                .map(probe -> all.stream()
                        .filter(source -> likeness(source.point(), probe.point()) >= SAME)
                        .max(Comparator.comparingDouble(source -> likeness(source.point(), probe.point())))
                        .map(Source::power)
                        .orElseGet(() -> probe.power(fit.models, varianceFactor)))
                .toList();
    }

    private double likeness(Vector3 one, Vector3 other) {
        return Twins.likeness(fit.models.stream().map(model -> model.channel).toList(), one, other);
    }

    /** A place elsewhere in the map that would explain one of the strongest sources nearly as well. */
    Optional<Twins.Pair> twin(Twins twins) {
        return twins.find(
                sources(), fit.models.stream().map(model -> model.channel).toList(), fit.places);
    }
}
