package io.siml.core.monitor;

import io.siml.core.frontend.Band;
import io.siml.core.frontend.NamedBand;
import io.siml.core.imaging.Warning;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Channel;
import io.siml.core.window.Window;
import io.siml.core.window.Windows;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Notices frequencies that differ only in their last digits, as when two producers round one channel's differently. */
public final class FrequencyWatch {
    /** Six significant digits, or a few steps of a float. */
    private static final double ALIKE = 5e-6;

    /** A frequency counts for so many windows after its last data. */
    private static final int RECENT_WINDOWS = 10;

    private static final int SWEEP_EVERY = 10_000;

    /** A channel had data at a time. */
    public record Seen(Channel channel, long nanos) {}

    private final Map<String, NavigableMap<Double, Window>> byArray = new HashMap<>();
    private final long recentNanos;
    private int sinceSweep;

    public FrequencyWatch(Windows windows) {
        this.recentNanos = RECENT_WINDOWS * windows.sizeNanos();
    }

    public void note(Seen seen) {
        byArray.computeIfAbsent(seen.channel().array(), array -> new TreeMap<>())
                .merge(
                        seen.channel().frequencyHz(),
                        new Window(seen.nanos(), seen.nanos()),
                        (old, now) -> new Window(
                                Math.min(old.startNanos(), seen.nanos()), Math.max(old.endNanos(), seen.nanos())));
    }

    /** The result, with a warning if its frequency has a twin, or if two in its band are twins. */
    public WindowResult check(WindowResult result) {
        NavigableMap<Double, Window> known =
                byArray.getOrDefault(result.channel().array(), new TreeMap<>());
        Window window = result.window();
        if (++sinceSweep % SWEEP_EVERY == 0) {
            known.values().removeIf(span -> span.endNanos() < window.startNanos() - 10 * recentNanos);
        }
        double own = result.channel().frequencyHz();
        Band range = result.band().map(NamedBand::edges).orElse(new Band(own, Math.max(own, 1e-2)));
        double[] near =
                known.subMap(range.lowHz() * (1 - 3 * ALIKE), range.highHz() * (1 + 3 * ALIKE)).entrySet().stream()
                        .filter(entry -> entry.getValue().startNanos() < window.endNanos()
                                && entry.getValue().endNanos() >= window.startNanos() - recentNanos)
                        .mapToDouble(Map.Entry::getKey)
                        .toArray();
        return IntStream.range(1, near.length)
                .filter(k -> near[k] - near[k - 1] <= ALIKE * near[k] && !isInAComb(near, k))
                .filter(k -> result.band().isPresent() || near[k] == own || near[k - 1] == own)
                .mapToObj(k -> Warning.of(
                        Warning.Kind.FREQUENCY_SPLIT,
                        "%s Hz and %s Hz differ only in their last digits, but are imaged apart, each with a"
                                + " part of the"
                                + " data. If they are one channel, have every producer send the same number.",
                        text(result, near[k - 1]),
                        text(result, near[k])))
                .findFirst()
                .map(result::withWarning)
                .orElse(result);
    }

    /** A spectrometer's fine channels lie as close, but evenly. */
    private static boolean isInAComb(double[] rising, int upper) {
        double step = rising[upper] - rising[upper - 1];
        return IntStream.of(upper - 1, upper + 1)
                .anyMatch(k -> k >= 1 && k < rising.length && Math.abs(rising[k] - rising[k - 1] - step) < 0.01 * step);
    }

    private static String text(WindowResult result, double frequencyHz) {
        return new Channel(result.channel().array(), frequencyHz).frequencyText();
    }
}
