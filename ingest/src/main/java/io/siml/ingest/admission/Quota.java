package io.siml.ingest.admission;

import io.siml.core.observation.Observation;
import io.siml.core.window.Windows;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * Bounds what one array in one partition can make the job hold. It goes by the partition's own clock, so what is
 * refused does not depend on how fast other partitions are read.
 */
final class Quota {
    /** Each frequency's latest time, the one that has been silent longest first. */
    private final Map<Double, Long> frequencies = new LinkedHashMap<>();

    private final NavigableSet<Long> slides = new TreeSet<>();
    private long clock = Long.MIN_VALUE;

    /** Counts the observation in, or gives the reason why there is no room for it. */
    Optional<String> take(Observation observation, IntakeRules rules) {
        Windows windows = rules.windows();
        long time = observation.stamp().timeNanos();
        long now = Math.max(clock, time);
        for (Iterator<Long> oldest = frequencies.values().iterator();
                oldest.hasNext() && oldest.next() < now - windows.liveNanos(); ) {
            oldest.remove();
        }
        double frequency = observation.stamp().channel().frequencyHz();
        if (!frequencies.containsKey(frequency)
                && frequencies.size() >= rules.limits().frequencies()) {
            return Optional.of(
                    "the array already has " + frequencies.size() + " live frequencies, which is --max-frequencies.");
        }
        long firstOpen = Math.floorDiv(now - rules.lateness().toNanos() - windows.sizeNanos(), windows.slideNanos());
        while (!slides.isEmpty() && slides.first() < firstOpen) {
            slides.pollFirst();
        }
        List<Long> opened = new ArrayList<>();
        for (long next = 0; next < observation.count(); ) {
            long slide = Math.floorDiv(observation.placeOf(next), windows.slideNanos());
            if (!slides.contains(slide)) {
                opened.add(slide);
            }
            next = observation.countBefore((slide + 1) * windows.slideNanos());
        }
        if (!opened.isEmpty() && slides.size() + opened.size() > rules.limits().openWindows()) {
            return Optional.of("the array would have over " + rules.limits().openWindows()
                    + " open windows, which is --max-open-windows.");
        }
        slides.addAll(opened);
        frequencies.remove(frequency);
        frequencies.put(frequency, now);
        clock = now;
        return Optional.empty();
    }
}
