package io.siml.ingest.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.monitor.Watchman;
import io.siml.core.observation.Channel;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.window.CovarianceAccumulator;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

class DemoSkyTest {
    private static final long SECOND = 1_000_000_000;

    @Test
    void sideLobesOfTheDiffuseSourceRaiseNoAlertButAFaintFlareDoes() {
        SensorArray array = SensorArray.radio(DemoSky.layout());
        Channel channel = new Channel("array", DemoSky.FREQUENCY_HZ);
        ImagingSettings settings = ImagingSettings.defaults().withDetection(AlertRules.DEFAULT);
        Imager imager = new Imager(array, settings);
        List<SkySource> sky = new ArrayList<>(DemoSky.SOURCES);
        sky.add(new SkySource(120, 38, 0.1, 0, 0, 0, new Spell(100, 110, 1000)));
        Iterator<SnapshotBlock> blocks = new Simulator(
                        array, Stamp.of(channel, Instant.EPOCH, DemoSky.RATE_HZ), sky, 4, 1)
                .blocks(102 * 2000)
                .iterator();
        ChannelMemory memory = ChannelMemory.EMPTY;
        List<Long> raised = new ArrayList<>();
        Watchman watchman =
                new Watchman(new ArraySetup(array, settings), alert -> raised.add(alert.raisedNanos() / SECOND));
        for (long second = 0; blocks.hasNext(); second++) {
            CovarianceAccumulator sum =
                    new CovarianceAccumulator(array.layout().size(), false, LinearAlgebra.fastest());
            for (int block = 0; block < 20; block++) {
                sum.add(blocks.next());
            }
            WindowCovariance window =
                    new WindowCovariance(channel, new Window(second * SECOND, (second + 1) * SECOND), sum.finish());
            Imager.Step step = imager.image(window, memory);
            memory = step.memory();
            watchman.see(window, step);
            step.results().forEach(watchman::see);
            watchman.closeWindow();
        }
        assertThat(raised).containsExactly(100L);
    }
}
