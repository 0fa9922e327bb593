package io.siml.core.source;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.Mapper;
import io.siml.core.map.PlaneGrid;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the sources in a field, for one set of sensors at one wavelength or in a band below it. It is thread-safe. */
public final class SourceFinder {
    /** So many are fitted at least, so that a source's power does not depend on how many are reported. */
    private static final int LEAST_FITTED = 20;

    private static final int MOST_FITTED = 100;

    private final Manifold manifold;
    private final Places places;
    private final LinearAlgebra algebra;
    private final double aperture;
    private final boolean line;
    private volatile @Nullable Twins twins;

    public SourceFinder(Manifold manifold, Grid field, LinearAlgebra algebra) {
        this.manifold = manifold;
        this.places =
                field instanceof PlaneGrid plane ? PlanePlaces.of(plane, manifold) : new SkyPlaces(field, manifold);
        this.algebra = algebra.inDouble();
        this.aperture = manifold.aperture();
        this.line = manifold.line().isPresent();
    }

    /** The longest baseline, in wavelengths. */
    public double aperture() {
        return aperture;
    }

    /** Whether the sensors stand on a line, which knows only the angle from itself. */
    public boolean isALine() {
        return line;
    }

    public boolean isAPoint() {
        return manifold.isAPoint();
    }

    /** One channel, and a mapper of its sensors at its wavelength. */
    public record Input(ChannelData data, Mapper mapper) {}

    /** Fits at least as many as are wanted, if there are so many. Sensors at one place find none. */
    public Findings find(List<Input> inputs, int wanted, List<Vector3> watched, Optional<SourceMemory> previous) {
        List<Observed> channels = inputs.stream()
                .map(input -> new Observed(input.data(), input.mapper().withFalloff(), algebra))
                .toList();
        if (manifold.isAPoint() || (wanted == 0 && watched.isEmpty())) {
            return new SourceSearch(channels, places, watched, 0).none();
        }
        int limit = Math.max(LEAST_FITTED, Math.min(MOST_FITTED, wanted));
        return previous.flatMap(memory -> new SourceSearch(channels, places, watched, limit).warm(memory))
                .orElseGet(() -> new SourceSearch(channels, places, watched, limit).cold());
    }

    public Optional<Twins.Pair> twinIn(Findings findings) {
        Twins known = twins;
        if (known == null) {
            known = new Twins(manifold, places, algebra);
            twins = known;
        }
        return findings.twin(known);
    }
}
