package io.siml.core.monitor;

import io.siml.core.map.Resolution;
import io.siml.core.source.Source;
import io.siml.core.window.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Links each window's sources to those before: the likeliest pairs first, by place and strength. */
final class Tracker {
    private static final int MAX_MISSED = 10;
    private static final int MAX_TRACKS = 200;

    /** The sources in their order, each with its track, and the tracks for the next window. */
    record Step(List<Source> sources, List<Track> tracks) {}

    private record Pair(Track track, int rank, double cost) {}

    private Tracker() {}

    static Step step(List<Track> before, List<Source> sources, Window window, Resolution resolution) {
        Map<Long, Track> tracks = new LinkedHashMap<>();
        before.stream()
                .filter(track -> track.missed() < MAX_MISSED)
                .forEach(track -> tracks.put(track.id(), track.unseen()));
        List<Source> linked = new ArrayList<>(sources);
        Set<Long> taken = new HashSet<>();
        for (Pair pair : pairs(before, sources, resolution)) {
            Source source = linked.get(pair.rank());
            if (source.track().isEmpty() && taken.add(pair.track().id())) {
                linked.set(pair.rank(), source.withTrack(pair.track().id()));
                tracks.put(pair.track().id(), pair.track().seenAt(source));
            }
        }
        for (int rank = 0; rank < linked.size() && tracks.size() < MAX_TRACKS; rank++) {
            Source source = linked.get(rank);
            if (source.track().isEmpty()) {
                Track track = Track.born(window, rank, source);
                linked.set(rank, source.withTrack(track.id()));
                tracks.put(track.id(), track);
            }
        }
        return new Step(List.copyOf(linked), List.copyOf(tracks.values()));
    }

    private static List<Pair> pairs(List<Track> tracks, List<Source> sources, Resolution resolution) {
        List<Pair> pairs = new ArrayList<>();
        for (int rank = 0; rank < sources.size(); rank++) {
            Source source = sources.get(rank);
            for (Track track : tracks) {
                double beams = resolution.beamsBetween(track.expected(), source.point());
                if (beams <= 1) {
                    double change = Math.abs(Math.log(source.power().value() / track.strength()));
                    pairs.add(new Pair(track, rank, beams + 0.3 * change + 0.05 * track.missed()));
                }
            }
        }
        pairs.sort(Comparator.comparingDouble(Pair::cost));
        return pairs;
    }
}
