package io.siml.core;

import io.siml.core.array.SensorArray;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.map.SkyGrid;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.Watchman;
import io.siml.core.observation.Channel;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** An observatory's channels through the imager and the monitors, as a file goes. */
public final class Night {
    public final List<Observatory> channels;
    public final List<Alert> alerts = new ArrayList<>();
    public int second;

    private final Imager imager;
    private final Watchman watchman;
    private final Map<Channel, ChannelMemory> memories = new HashMap<>();

    /** The channels are 200 kHz apart. */
    public Night(int sensors, int count, boolean calibrated, long seed, UnaryOperator<ImagingSettings> choice) {
        channels = IntStream.range(0, count)
                .mapToObj(c -> new Observatory(sensors, 60e6 + 2e5 * c, calibrated, seed))
                .toList();
        SensorArray array = SensorArray.radio(channels.get(0).layout);
        ImagingSettings settings = choice.apply(ImagingSettings.defaults()
                .withGrid(new SkyGrid(16, 1))
                .withMethods(List.of(Method.MB))
                .withPeaks(0)
                .withSite(Observatory.SITE)
                .withDetection(AlertRules.DEFAULT));
        imager = new Imager(array, settings);
        watchman = new Watchman(new ArraySetup(array, settings), alerts::add);
    }

    public Night pass(int windows, Scenes.Source... further) {
        return pass(windows, c -> channels.get(c).window(second, further));
    }

    /** Each channel's window is given by its index. */
    public Night pass(int windows, IntFunction<WindowCovariance> windowOf) {
        for (int end = second + windows; second < end; second++) {
            for (int c = 0; c < channels.size(); c++) {
                WindowCovariance window = windowOf.apply(c);
                Imager.Step step = imager.image(window, memories.getOrDefault(window.channel(), ChannelMemory.EMPTY));
                memories.put(window.channel(), step.memory());
                watchman.see(window, step);
                step.results().forEach(watchman::see);
            }
            watchman.closeWindow();
        }
        return this;
    }

    public List<Alert> raised() {
        return alerts.stream().filter(alert -> alert.clearing().isEmpty()).toList();
    }

    /** Such as "new-source 12" and "new-source 12 to 15", in seconds. */
    public List<String> events() {
        return alerts.stream()
                .map(alert -> alert.kind().id() + " " + (alert.raisedNanos() - Observatory.START) / Observatory.SECOND
                        + alert.clearing()
                                .map(end -> " to " + (end.nanos() - Observatory.START) / Observatory.SECOND)
                                .orElse(""))
                .toList();
    }
}
