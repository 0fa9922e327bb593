package io.siml.bench.speed;

import io.siml.core.Observatory;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.window.WindowCovariance;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The next window of a simulated station of 256 antennas, at 128². */
final class StationWindow implements Supplier<Imager.Step> {
    private final List<WindowCovariance> windows;
    private final Imager imager;
    private ChannelMemory memory = ChannelMemory.EMPTY;
    private int next;

    StationWindow(UnaryOperator<ImagingSettings> choice) {
        Observatory station = new Observatory(256, true, 1);
        windows = IntStream.range(0, 16).mapToObj(station::window).toList();
        imager = new Imager(
                SensorArray.radio(station.layout),
                choice.apply(ImagingSettings.defaults().withSite(Observatory.SITE)));
    }

    @Override
    public Imager.Step get() {
        Imager.Step step = imager.image(windows.get(next++ % windows.size()), memory);
        memory = step.memory();
        return step;
    }
}
