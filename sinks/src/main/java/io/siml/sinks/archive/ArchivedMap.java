package io.siml.sinks.archive;

import io.siml.core.imaging.Diagnostics;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.Stokes;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.sky.Site;
import io.siml.core.window.Window;
import io.siml.sinks.picture.MapRaster;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * A result as the archive holds it. Its {@code fields} lack the maps and the layout.
 *
 * @param polarised those of Q, U and V that its fields name
 */
public record ArchivedMap(
        MapName name,
        Window window,
        Optional<Site> site,
        IntensityMap map,
        List<IntensityMap> polarised,
        Optional<IntensityMap> significance,
        Optional<IntensityMap> coherence,
        ResultProto.Result fields) {
    /** A map of significances that stays below this is noise, and would only double the archive. */
    private static final double WORTH_KEEPING = 5;

    static ArchivedMap of(WindowResult result) {
        Optional<Diagnostics> diagnostics = result.estimate().map(Outcome.Estimate::diagnostics);
        return new ArchivedMap(
                MapName.of(result),
                result.window(),
                result.site(),
                result.outcome().map(),
                List.copyOf(new TreeMap<>(diagnostics.map(Diagnostics::stokes).orElse(Map.of()))
                        .tailMap(Stokes.Q)
                        .values()),
                diagnostics
                        .flatMap(Diagnostics::significance)
                        .filter(map -> MapRaster.range(map).getMax() >= WORTH_KEEPING),
                result.estimate().flatMap(Outcome.Estimate::coherence),
                ResultCodec.asAsked(result).clearFits().build());
    }

    /** The maps of the Stokes parameters that were asked for. */
    SortedMap<Stokes, IntensityMap> stokes() {
        SortedMap<Stokes, IntensityMap> planes = new TreeMap<>();
        Iterator<IntensityMap> others = polarised.iterator();
        fields.getStokesList().stream()
                .map(Stokes::valueOf)
                .forEach(parameter -> planes.put(parameter, parameter == Stokes.I ? map : others.next()));
        return planes;
    }

    /** Whether the two can be planes of one cube. A grid that was read back is off by its header's rounding. */
    boolean fitsBeside(ArchivedMap other) {
        Grid one = map.grid();
        Grid two = other.map.grid();
        return window.equals(other.window)
                && site.equals(other.site)
                && one.getClass() == two.getClass()
                && one.rows() == two.rows()
                && (fields.hasProblem()
                        || other.fields.hasProblem()
                        || fields.getStokesList().equals(other.fields.getStokesList()))
                && DoubleStream.of(0.35, 0.6)
                        .map(share -> share * one.rows())
                        .allMatch(at -> one.point(at, at).distanceTo(two.point(at, at)) < 1e-6);
    }
}
