package io.siml.core.imaging;

import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.Peak;
import io.siml.core.map.Resolution;
import io.siml.core.map.SkyGrid;
import io.siml.core.sky.KnownSource;
import io.siml.core.sky.NamedSource;
import io.siml.core.sky.SkyFrame;
import io.siml.core.source.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Gives places their celestial coordinates, and sources the names of known ones. */
final class Naming {
    private final Optional<SkyFrame> frame;
    private final List<KnownSource> known;
    private final Set<String> usersOwn;
    private final boolean near;
    private final double reach;

    Naming(ImagingSettings settings, Optional<SkyFrame> frame, double apertureWavelengths, Resolution resolution) {
        Grid grid = settings.grid();
        this.near = grid.nearField();
        this.usersOwn = settings.catalogue().stream().map(NamedSource::name).collect(Collectors.toSet());
        this.frame = frame.filter(any -> !near);
        this.known = KnownSource.up(settings.catalogue(), this.frame, 0).stream()
                .filter(source -> source.near() == near)
                .toList();
        double pixel = grid instanceof SkyGrid sky ? sky.step() : Math.PI / grid.rows();
        this.reach = near
                ? resolution.beam() / 2
                : Math.max(Math.min(pixel, 1 / apertureWavelengths), Math.min(0.1, 0.5 / apertureWavelengths));
    }

    /** Without a site its coordinates are NaN. */
    Peak.Celestial unnamed(Vector3 point) {
        return new Peak.Celestial(
                frame.map(sky -> sky.rightAscension(point)).orElse(Double.NaN),
                frame.map(sky -> sky.declination(point)).orElse(Double.NaN),
                Optional.empty());
    }

    /**
     * A name goes to the strongest source within half a beam of it. The user's own names go first, the nearest of them.
     */
    List<Source> label(List<Source> sources) {
        List<KnownSource> unclaimed = new ArrayList<>(known);
        List<Source> labelled = new ArrayList<>();
        for (Source source : sources) {
            Vector3 point = source.point();
            Optional<KnownSource> match = unclaimed.stream()
                    .filter(each -> (near || point.up() >= 0) && distance(each, point) <= reach)
                    .min(Comparator.comparingDouble(
                            each -> usersOwn.contains(each.name()) ? distance(each, point) : reach + 1));
            match.ifPresent(unclaimed::remove);
            Peak.Celestial place = unnamed(point);
            labelled.add(
                    source.withCelestial(new Peak.Celestial(place.ra(), place.dec(), match.map(KnownSource::name))));
        }
        return List.copyOf(labelled);
    }

    /** In direction cosines, since the beam of a flat array grows longer toward the horizon. */
    private double distance(KnownSource source, Vector3 point) {
        return near
                ? source.point().distanceTo(point)
                : Math.hypot(
                        source.point().east() - point.east(), source.point().north() - point.north());
    }
}
