package io.siml.core.monitor;

import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Channel;
import io.siml.core.window.WindowCovariance;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The job's monitors for one array, in a row and in this thread. It takes the windows in order of time. */
public final class Watchman {
    private final ArraySetup setup;
    private final Monitor monitor;
    private final Consumer<Alert> alerts;
    private final Map<Channel, Optional<MonitorMemory>> memories = new HashMap<>();
    private Optional<ArrayAlarm> alarm = Optional.empty();
    private Optional<ArrayReport> open = Optional.empty();

    public Watchman(ArraySetup setup, Consumer<Alert> alerts) {
        this.setup = setup;
        this.monitor = new Monitor(setup);
        this.alerts = alerts;
    }

    public void see(WindowCovariance window, Imager.Step step) {
        step.change().ifPresent(change -> hold(ArrayReport.of(window, change)));
    }

    /** Returns it with its tracks. */
    public WindowResult see(WindowResult result) {
        Monitor.Step step = monitor.step(result, memories.getOrDefault(result.channel(), Optional.empty()));
        memories.put(result.channel(), step.memory());
        hold(ArrayReport.of(step.result(), setup));
        return step.result();
    }

    private void hold(ArrayReport report) {
        if (open.filter(held -> !held.window().equals(report.window())).isPresent()) {
            closeWindow();
        }
        open = Optional.of(open.map(held -> held.plus(report)).orElse(report));
    }

    /** The present window has all its channels. */
    public void closeWindow() {
        open.ifPresent(report -> alarm =
                Optional.of(alarm.orElse(ArrayAlarm.fresh(report.array(), 0)).step(report, setup, alerts)));
        open = Optional.empty();
    }
}
