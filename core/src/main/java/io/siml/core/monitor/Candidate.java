package io.siml.core.monitor;

import io.siml.core.array.Vector3;
import io.siml.core.detect.Change;
import io.siml.core.detect.SearchField;
import io.siml.core.frontend.Band;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Something at one place in one window, over all the channels that show it.
 *
 * @param find that of the channel, or sum of channels, that shows it best
 * @param channels their indices among the window's changes
 * @param sigma of all of them together
 */
record Candidate(Change.Find find, SearchField field, BitSet channels, double sigma) {
    /** Within so many beams, two are one. */
    static final double SAME = 1.5;

    static Candidate of(Change.Find find, SearchField field, int from, int to) {
        BitSet channels = new BitSet();
        channels.set(from, to);
        return new Candidate(find, field, channels, find.sigma());
    }

    boolean isAt(Vector3 point) {
        return field.beamsBetween(find.point(), point) <= SAME;
    }

    /** The most significant first. */
    static List<Candidate> merged(Stream<Candidate> all) {
        List<Candidate> merged = new ArrayList<>();
        all.sorted(Comparator.comparingDouble(each -> -each.sigma)).forEach(next -> {
            int at = IntStream.range(0, merged.size())
                    .filter(k -> merged.get(k).isAt(next.find.point())
                            || next.isAt(merged.get(k).find.point()))
                    .findFirst()
                    .orElse(-1);
            if (at < 0) {
                merged.add(next);
            } else {
                merged.set(at, merged.get(at).plus(next));
            }
        });
        merged.sort(Comparator.comparingDouble(each -> -each.sigma));
        return merged;
    }

    private Candidate plus(Candidate weaker) {
        BitSet both = (BitSet) channels.clone();
        both.or(weaker.channels);
        return new Candidate(
                find, field, both, channels.intersects(weaker.channels) ? sigma : Math.hypot(sigma, weaker.sigma));
    }

    Band band(List<Change> changes) {
        return new Band(
                changes.get(channels.nextSetBit(0)).frequencyHz(),
                changes.get(channels.length() - 1).frequencyHz());
    }
}
