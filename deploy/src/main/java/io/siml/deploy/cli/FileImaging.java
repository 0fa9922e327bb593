package io.siml.deploy.cli;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.CalibrationTag;
import io.siml.core.band.BandImager;
import io.siml.core.band.BandSum;
import io.siml.core.frontend.NamedBand;
import io.siml.core.frontend.SampleClock;
import io.siml.core.frontend.Stft;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.monitor.Watchman;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.TimeSamples;
import io.siml.core.source.ChannelData;
import io.siml.core.source.SourceMemory;
import io.siml.core.window.Integrator;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.deploy.process.InOrder;
import io.siml.deploy.process.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The job's stages for one recording. Channels are imaged side by side, while the next data is read and summed. */
final class FileImaging implements AutoCloseable {
    private record BandKey(NamedBand band, Method method) {}

    private final ArraySetup setup;
    private final Consumer<WindowResult> output;
    private final Consumer<WindowResult> ofChannel;
    private final Optional<Watchman> watchman;
    private final Imager imager;
    private final BandImager bandImager;
    private final Integrator integrator;
    private final Workers workers;
    private final InOrder imaged;
    private final Runnable windowEnd;
    private final Map<Channel, CompletableFuture<ChannelMemory>> memories = new HashMap<>();
    private final Map<Channel, Set<CalibrationTag>> tags = new HashMap<>();
    private final Map<BandKey, WindowResult> bandSums = new LinkedHashMap<>();
    private final Map<BandKey, List<ChannelData>> bandParts = new HashMap<>();
    private final Map<BandKey, Optional<SourceMemory>> bandMemories = new HashMap<>();
    private @Nullable Stft stft;
    private Optional<SampleClock> clock = Optional.empty();
    private boolean begun;

    /**
     * Without windows there is one, from the recording's start. {@code ofChannel} also sees what goes into a band, and
     * {@code checked} the results of such a single window.
     */
    FileImaging(
            ArraySetup setup,
            Optional<Windows> windows,
            long startNanos,
            Workers workers,
            FileOutputs outputs,
            Consumer<WindowResult> ofChannel,
            UnaryOperator<WindowResult> checked) {
        this.workers = workers;
        this.imaged = new InOrder(workers.count());
        this.windowEnd = outputs::endWindow;
        this.ofChannel = ofChannel;
        this.setup = setup;
        this.watchman = windows.map(any -> new Watchman(setup, outputs::deliver));
        this.output = result ->
                outputs.deliver(watchman.map(each -> each.see(result)).orElseGet(() -> checked.apply(result)));
        long heap = Runtime.getRuntime().maxMemory();
        this.imager = new Imager(setup, LinearAlgebra.fastest(), heap);
        this.bandImager = new BandImager(setup, LinearAlgebra.fastest(), heap);
        this.integrator = Integrator.of(
                windows,
                setup.frontend().blank(),
                setup.imaging().summingAlgebra(),
                window -> image(new WindowCovariance(
                        window.channel(),
                        windows.isPresent()
                                ? window.window()
                                : new Window(startNanos, window.window().endNanos()),
                        window.sum().withCalibrations(tags.getOrDefault(window.channel(), Set.of())))));
    }

    /** The heap that one thread needs for a window. */
    static long bytesAtWork(ArraySetup setup) {
        long sensors = setup.array().layout().size();
        Grid grid = setup.imaging().grid();
        return (8 << 20) + 600 * sensors * sensors + 200L * grid.rows() * grid.columns();
    }

    void add(List<Observation> simultaneous) {
        List<Observation> channels = simultaneous;
        setup.frontend().check(simultaneous.get(0));
        if (simultaneous.get(0) instanceof TimeSamples samples) {
            stft = stft == null ? new Stft(setup.frontend(), samples.stamp().rateHz()) : stft;
            Stft.Step step = stft.step(clock, samples);
            clock = Optional.of(step.clock());
            channels = step.channels();
        }
        for (Observation prepared : setup.frontend().prepare(channels)) {
            // Without its name, which only a stream's results carry.
            CalibrationTag tag = setup.frontend().calibration().tagFor(prepared, false);
            tags.computeIfAbsent(prepared.stamp().channel(), channel -> new HashSet<>())
                    .add(new CalibrationTag("", tag.unused(), tag.withoutGain()));
            integrator.add(setup.frontend().forSumming(prepared));
        }
        endWindows();
    }

    /** The integrator gives all channels of a window at once. */
    private void endWindows() {
        if (begun) {
            begun = false;
            imaged.add(() -> {
                finishBand();
                watchman.ifPresent(Watchman::closeWindow);
                windowEnd.run();
            });
        }
    }

    /** Waits for the windows that are closed, and throws if one has failed. */
    void drain() {
        imaged.finish();
    }

    /** Returns whether there was any window. */
    boolean finish() {
        integrator.finish();
        endWindows();
        drain();
        return !memories.isEmpty();
    }

    private void image(WindowCovariance window) {
        begun = true;
        CompletableFuture<Imager.Step> step = memories.getOrDefault(
                        window.channel(), CompletableFuture.completedFuture(ChannelMemory.EMPTY))
                .thenApplyAsync(memory -> imager.image(window, memory, workers), workers);
        memories.put(window.channel(), step.thenApply(Imager.Step::memory));
        imaged.add(step, done -> follow(window, done));
    }

    private void follow(WindowCovariance window, Imager.Step step) {
        if (bandSums.values().stream().anyMatch(sum -> !sum.window().equals(window.window()))) {
            finishBand();
        }

        watchman.ifPresent(each -> each.see(window, step));
        for (WindowResult result : step.results()) {
            ofChannel.accept(result);
            if (setup.frontend().band().isPresent()) {
                BandSum.partsOf(result, setup.frontend()).forEach(this::addToBand);
            } else {
                output.accept(result);
            }
        }
    }

    private void addToBand(WindowResult part) {
        BandKey key = new BandKey(part.band().orElseThrow(), part.method());
        bandSums.merge(key, part, BandSum::add);
        part.data().ifPresent(bandParts.computeIfAbsent(key, any -> new ArrayList<>())::add);
    }

    private void finishBand() {
        bandSums.forEach((key, sum) -> {
            BandImager.Step step = bandImager.finish(
                    sum, bandParts.getOrDefault(key, List.of()), bandMemories.getOrDefault(key, Optional.empty()));
            bandMemories.put(key, step.memory());
            output.accept(step.result());
        });
        bandSums.clear();
        bandParts.clear();
    }

    @Override
    public void close() {
        imaged.close();
    }
}
