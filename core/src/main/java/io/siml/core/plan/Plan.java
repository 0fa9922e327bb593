package io.siml.core.plan;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Manifold;
import io.siml.core.detect.SearchField;
import io.siml.core.estimate.Siml;
import io.siml.core.map.Grid;
import io.siml.core.map.Mapper;
import io.siml.core.source.SourceFinder;
import java.util.OptionalDouble;

/** All that windows of the same frequency and sensors have in common. */
public record Plan(Mapper mapper, Siml siml, SourceFinder finder, SearchField field) {
    public static Plan of(Manifold manifold, Grid grid, boolean exact, OptionalDouble noise, LinearAlgebra algebra) {
        return new Plan(
                new Mapper(manifold, grid, exact, algebra),
                new Siml(manifold, noise, algebra),
                new SourceFinder(manifold, grid, algebra),
                SearchField.of(grid, manifold));
    }

    public long bytes() {
        return mapper.bytes() + siml.bytes();
    }
}
