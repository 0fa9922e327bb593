package io.siml.core.window;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * Which of a channel's windows are done with. A long gap between them stays open, for a clock that leapt over it and
 * is then set back.
 *
 * @param runs the ends of the first and last windows of each run, in order
 */
public record FiredWindows(List<Window> runs) {
    public static final FiredWindows NONE = new FiredWindows(List.of());

    private static final long LEAST_GAP_NANOS = Duration.ofMinutes(1).toNanos();
    private static final int MAX_RUNS = 8;

    /** All up to the one with the given end. */
    public static FiredWindows through(long endNanos) {
        return new FiredWindows(List.of(new Window(Long.MIN_VALUE, endNanos)));
    }

    /** If the window with this end is done with, the end of the last in its run. */
    public OptionalLong lastEndFrom(long endNanos) {
        return runs.stream()
                .filter(run -> run.startNanos() <= endNanos && endNanos <= run.endNanos())
                .mapToLong(Window::endNanos)
                .findFirst();
    }

    public long lastEnd() {
        return runs.isEmpty() ? Long.MIN_VALUE : runs.get(runs.size() - 1).endNanos();
    }

    /** With a window that was not done with. */
    public FiredWindows plus(long endNanos, Windows windows) {
        List<Window> next = new ArrayList<>(runs);
        int before =
                (int) runs.stream().filter(run -> run.endNanos() < endNanos).count();
        if (before > 0 && endNanos - runs.get(before - 1).endNanos() <= LEAST_GAP_NANOS + windows.slideNanos()) {
            next.set(before - 1, new Window(runs.get(before - 1).startNanos(), endNanos));
        } else {
            next.add(before, new Window(endNanos, endNanos));
        }
        if (next.size() > MAX_RUNS) {
            next.set(0, new Window(next.remove(0).startNanos(), next.get(0).endNanos()));
        }
        return new FiredWindows(List.copyOf(next));
    }
}
