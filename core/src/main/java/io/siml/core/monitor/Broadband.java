package io.siml.core.monitor;

import io.siml.core.detect.Change;
import io.siml.core.detect.Scatter;
import io.siml.core.detect.SearchField;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Peak;
import io.siml.core.map.PeakFinder;
import java.util.ArrayList;
import java.util.List;

/** Sums the channels' significances over the whole band, its halves, quarters and so on, for what none shows alone. */
final class Broadband {
    private static final int PEAKS = 4;
    private static final double MANY_BEAMS = 7;

    final List<Candidate> candidates = new ArrayList<>();

    /** The scatter of the whole band's sum. Neighbouring channels may share their noise. */
    double measured = 1;

    private final List<Change> changes;
    private final SearchField field;
    private final double least;
    private final double usualScatter;

    /** The sums of the significances, and of what flicker may add to them. That adds up in step. */
    private record Sum(float[] rest, float[] flicker) {}

    /** The changes are in order of frequency. */
    Broadband(List<Change> changes, double least, double usualScatter) {
        this.changes = changes;
        this.field = changes.get(changes.size() - 1).field();
        this.least = least;
        this.usualScatter = Math.max(1, usualScatter);
        if (changes.size() > 1) {
            sum(0, changes.size());
        }
    }

    private Sum sum(int from, int to) {
        if (to - from == 1) {
            Change change = changes.get(from);
            float[] flicker = change.pointsMap().resampled(field.grid()).values();
            for (int p = 0; p < flicker.length; p++) {
                flicker[p] *= (float) change.flicker();
            }
            return new Sum(change.restMap().resampled(field.grid()).values(), flicker);
        }
        Sum sum = sum(from, (from + to) / 2);
        Sum upper = sum((from + to) / 2, to);
        for (int p = 0; p < sum.rest.length; p++) {
            sum.rest[p] += upper.rest[p];
            sum.flicker[p] += upper.flicker[p];
        }
        search(new IntensityMap(field.grid(), sum.rest), new IntensityMap(field.grid(), sum.flicker), from, to);
        return sum;
    }

    private void search(IntensityMap rest, IntensityMap flicker, int from, int to) {
        double root = Math.sqrt(to - from);
        boolean many = field.beams() >= MANY_BEAMS;
        measured = Scatter.of(rest, many) / root;
        double scatter = root * (many ? Math.max(1, measured) : usualScatter);
        double strongest = 0;
        for (Peak peak : PeakFinder.brightest(rest, PEAKS)) {
            double sigma = peak.value() / Math.hypot(scatter, flicker.at(peak.point()));
            // Nothing is taken out of a sum, so what is far fainter than its peak may be a side lobe.
            if (sigma >= least && peak.value() > (many ? 0.5 : 0.99) * strongest) {
                candidates.add(Candidate.of(new Change.Find(peak.point(), sigma, 0, 0, false), field, from, to));
            }
            strongest = Math.max(strongest, peak.value());
        }
    }
}
