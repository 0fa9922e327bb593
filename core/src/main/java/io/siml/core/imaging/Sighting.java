package io.siml.core.imaging;

import io.siml.core.array.Vector3;
import io.siml.core.map.Peak;
import io.siml.core.map.Resolution;
import io.siml.core.sky.SkyFrame;
import io.siml.core.source.BeamPeak;
import io.siml.core.source.Findings;
import io.siml.core.source.Source;
import io.siml.core.source.SourceFinder;
import io.siml.core.source.SourceMemory;
import io.siml.core.window.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** A window's sources as results report them, with the watched places. Every method's peaks follow them. */
public final class Sighting {
    /** A source with so many stronger ones within so many beams is part of a crowd. */
    private static final int CROWD = 3;

    private static final double CROWD_BEAMS = 3;

    private final ImagingSettings settings;
    private final SourceFinder finder;
    private final Findings findings;
    private final Optional<Naming> naming;
    private final Resolution resolution;
    private final List<Source> fitted;
    private final List<Source> sources;
    private final List<Watch.Reading> watched;

    public Sighting(
            ArraySetup setup,
            Window window,
            SourceFinder finder,
            List<SourceFinder.Input> inputs,
            Optional<SourceMemory> memory) {
        this.settings = setup.imaging();
        this.finder = finder;
        Optional<SkyFrame> frame = settings.site().map(site -> new SkyFrame(site, window));
        Map<String, Vector3> places = new LinkedHashMap<>();
        settings.watches().forEach(watch -> watch.pointIn(frame).ifPresent(point -> places.put(watch.name(), point)));
        List<String> names = List.copyOf(places.keySet());
        List<Vector3> points = List.copyOf(places.values());
        findings = finder.find(inputs, settings.peaks(), points, memory);
        List<Peak.Power> powers = findings.powersAt(points);
        watched = IntStream.range(0, names.size())
                .mapToObj(k -> new Watch.Reading(names.get(k), points.get(k), powers.get(k)))
                .toList();
        resolution = Resolution.of(settings.grid(), setup.array().layout(), finder.aperture());
        naming = (frame.isPresent() && !settings.grid().nearField())
                        || !settings.catalogue().isEmpty()
                ? Optional.of(new Naming(settings, frame, finder.aperture(), resolution))
                : Optional.empty();
        List<Source> found = findings.sources().stream()
                .map(source -> source.louderBy(settings.fullScaleDb()))
                .toList();
        fitted = naming.map(each -> each.label(each.label(found).stream()
                        .map(source -> source.name().isPresent() && isExtended(source, found)
                                ? BeamPeak.near(source, inputs, 1 / finder.aperture())
                                : source)
                        .toList()))
                .orElse(found);
        sources = listed(fitted);
    }

    /** The points that stand for an extended source lie anywhere within it. */
    private boolean isExtended(Source source, List<Source> all) {
        return !settings.grid().nearField()
                && all.stream()
                                .filter(other -> 4 * other.power().value()
                                                >= source.power().value()
                                        && resolution.beamsBetween(other.point(), source.point()) <= CROWD_BEAMS + 1)
                                .count()
                        > CROWD;
    }

    public List<Source> sources() {
        return sources;
    }

    /** The strongest, except that the many points which stand for one extended source do not crowd out the others. */
    private List<Source> listed(List<Source> all) {
        return IntStream.range(0, all.size())
                .boxed()
                .sorted(Comparator.comparing(k -> all.subList(0, k).stream()
                                .filter(stronger -> resolution.beamsBetween(
                                                stronger.point(), all.get(k).point())
                                        <= CROWD_BEAMS)
                                .count()
                        >= CROWD))
                .limit(settings.peaks())
                .sorted()
                .map(all::get)
                .toList();
    }

    public List<Watch.Reading> watched() {
        return watched;
    }

    public Optional<SourceMemory> memory() {
        return findings.memory();
    }

    /** A peak that is no source gets the power that a further source would have there, which for a side lobe is 0. */
    public List<Peak> describe(List<Peak> peaks) {
        List<Optional<Peak.Power>> powers =
                findings.furtherPowers(peaks.stream().map(Peak::point).toList());
        return follow(
                IntStream.range(0, peaks.size())
                        .mapToObj(k -> peaks.get(k).withPower(powers.get(k)))
                        .map(peak -> naming.map(each -> peak.withCelestial(each.unnamed(peak.point())))
                                .orElse(peak))
                        .toList(),
                fitted,
                resolution);
    }

    /** Gives each source's power, name and track to the brightest peak within half a beam of it. */
    public static List<Peak> follow(List<Peak> peaks, List<Source> sources, Resolution resolution) {
        List<Peak> described = new ArrayList<>(peaks);
        Set<Integer> taken = new HashSet<>();
        for (Source source : sources) {
            IntStream.range(0, peaks.size())
                    .boxed()
                    .filter(k -> !taken.contains(k)
                            && resolution.beamsBetween(peaks.get(k).point(), source.point()) <= 0.5)
                    .findFirst()
                    .ifPresent(k -> {
                        Peak peak = peaks.get(k);
                        taken.add(k);
                        described.set(
                                k,
                                new Peak(
                                        peak.point(),
                                        peak.value(),
                                        Optional.of(source.power()),
                                        peak.coherence(),
                                        peak.celestial()
                                                .map(place ->
                                                        new Peak.Celestial(place.ra(), place.dec(), source.name())),
                                        source.track()));
                    });
        }
        return List.copyOf(described);
    }

    public List<Warning> warnings() {
        Warning.Kind kind = Warning.Kind.AMBIGUOUS_DIRECTION;
        if (finder.isAPoint()) {
            return List.of(Warning.of(
                    kind,
                    "All sensors stand at one place, so they know nothing of direction. Check the layout's columns."));
        }
        if (finder.isALine() && !settings.grid().nearField()) {
            return List.of(Warning.of(
                    kind,
                    "The sensors stand on a line, which knows only a source's angle from it. Each"
                            + " source is given at"
                            + " that angle, as near to the map's centre as can be. For whole"
                            + " directions, add a sensor off the line."));
        }
        return finder.twinIn(findings).stream()
                .map(pair -> Warning.of(
                        kind,
                        "The array cannot tell the source at %s from one at %s. Lower the frequency, sum a wider"
                                + " --band, narrow the field, or place the sensors less regularly.",
                        settings.grid().describe(pair.source()),
                        settings.grid().describe(pair.twin())))
                .toList();
    }
}
