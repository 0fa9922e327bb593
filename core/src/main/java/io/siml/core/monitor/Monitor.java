package io.siml.core.monitor;

import io.siml.core.array.Manifold;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.Sighting;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Resolution;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Gives one array's sources their tracks, channel by channel. */
public final class Monitor {
    /** After a pause of this many steps, the sky may have moved anywhere. */
    private static final int GAP_STEPS = 10;

    /** A result with its tracks, the alerts that it cleared, and what to pass in with the channel's next. */
    public record Step(WindowResult result, List<Alert> alerts, Optional<MonitorMemory> memory) {}

    private final ArraySetup setup;
    private final double apertureMetres;

    public Monitor(ArraySetup setup) {
        this.setup = setup;
        this.apertureMetres = new Manifold(setup.array().layout().positions(), 1).aperture();
    }

    public Step step(WindowResult result, Optional<MonitorMemory> previous) {
        if (result.estimate().isEmpty()) {
            return new Step(result, List.of(), previous);
        }
        Outcome.Estimate estimate = result.estimate().get();
        long start = result.window().startNanos();
        MonitorMemory memory = previous.orElse(new MonitorMemory(Map.of(), start, 0, List.of()));
        long step = start - memory.startNanos();
        boolean holds = step >= 0 && (memory.stepNanos() == 0 || step / GAP_STEPS <= memory.stepNanos());
        Map<Method, List<Track>> tracks = new TreeMap<>(holds ? memory.tracks() : Map.of());
        Resolution resolution = Resolution.of(
                estimate.map().grid(),
                setup.array().layout(),
                apertureMetres / setup.array().wavelengthMetres(result.channel().frequencyHz()));
        Tracker.Step linked = Tracker.step(
                tracks.getOrDefault(result.method(), List.of()), estimate.sources(), result.window(), resolution);
        tracks.put(result.method(), linked.tracks());
        return new Step(
                result.withOutcome(estimate.with(
                        Sighting.follow(estimate.peaks(), linked.sources(), resolution), linked.sources())),
                abandon(memory, start),
                Optional.of(new MonitorMemory(tracks, start, step > 0 ? step : memory.stepNanos(), List.of())));
    }

    public static List<Alert> abandon(MonitorMemory memory, long nanos) {
        return memory.inherited().stream()
                .map(alert -> alert.cleared(nanos, "Watching starts afresh, after an upgrade."))
                .toList();
    }
}
