package io.siml.bench.speed;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Channel;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.window.Integrator;
import io.siml.ingest.simulate.DemoSky;
import io.siml.ingest.simulate.Simulator;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One window of the demo, from snapshots to peaks. */
final class DemoWindow implements Supplier<List<WindowResult>> {
    private final LinearAlgebra algebra;
    private final Imager imager;
    private final List<SnapshotBlock> blocks;
    private ChannelMemory memory = ChannelMemory.EMPTY;

    DemoWindow(LinearAlgebra algebra) {
        SensorArray array = SensorArray.radio(DemoSky.layout());
        Stamp first = Stamp.of(new Channel("demo", DemoSky.FREQUENCY_HZ), Instant.EPOCH, DemoSky.RATE_HZ);
        this.algebra = algebra;
        imager = new Imager(array, ImagingSettings.defaults(), algebra);
        blocks = new Simulator(array, first, DemoSky.SOURCES, 4, 1)
                .blocks((long) DemoSky.RATE_HZ)
                .toList();
    }

    @Override
    public List<WindowResult> get() {
        List<WindowResult> results = new ArrayList<>();
        Integrator integrator = Integrator.whole(algebra, window -> {
            Imager.Step step = imager.image(window, memory);
            memory = step.memory();
            results.addAll(step.results());
        });
        blocks.forEach(integrator::add);
        integrator.finish();
        return results;
    }
}
