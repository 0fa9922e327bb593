package io.siml.bench.speed;

import io.siml.bench.study.Scene;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.map.SkyGrid;
import io.siml.core.observation.Observation;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.window.Integrator;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.openblas.global.openblas_nolapack;

/** The stages of one window of the paper scene. Each call takes the next of 24 windows, far more than a cache holds. */
final class PaperStages {
    private static final int WINDOWS = 24;
    private static final int SNAPSHOTS_PER_BLOCK = 200;

    private final List<List<Observation>> blocks = new ArrayList<>();
    private final List<FloatPointer> nativeWindows = new ArrayList<>();
    private final List<WindowCovariance> covariances = new ArrayList<>();
    private final SensorArray array;
    private final FloatPointer product;
    private int next;

    PaperStages() {
        Instrument instrument = new Instrument(Scene.PAPER);
        array = SensorArray.radio(instrument.layout);
        product = new FloatPointer(2L * instrument.layout.size() * instrument.layout.size());
        for (int second = 0; second < WINDOWS; second++) {
            SnapshotBlock window = instrument.window(Instrument.FREQUENCY_HZ, second);
            blocks.add(window.cutInto(SNAPSHOTS_PER_BLOCK));
            nativeWindows.add(new FloatPointer(window.samples().toFloats()));
            covariances.add(covarianceOf(second));
        }
    }

    FloatPointer bareHerk() {
        int sensors = array.layout().size();
        openblas_nolapack.cblas_cherk(
                openblas_nolapack.CblasColMajor,
                openblas_nolapack.CblasUpper,
                openblas_nolapack.CblasNoTrans,
                sensors,
                Scene.SNAPSHOTS,
                1,
                nativeWindows.get(next++ % WINDOWS),
                sensors,
                0,
                product,
                sensors);
        return product;
    }

    WindowCovariance covariance() {
        return covarianceOf(next++ % WINDOWS);
    }

    private WindowCovariance covarianceOf(int second) {
        List<WindowCovariance> windows = new ArrayList<>();
        Integrator integrator = Integrator.whole(LinearAlgebra.fastest().single(), windows::add);
        blocks.get(second).forEach(integrator::add);
        integrator.finish();
        return windows.get(0);
    }

    /** From a covariance to a result. Two pixels a side and no sources leave little but the fit. */
    Supplier<Outcome.Estimate> fullFit(boolean exact) {
        Imager imager = new Imager(array, onGrid(2).withPeaks(0).withExact(exact));
        return () -> estimateOf(imager.image(covariances.get(next++ % WINDOWS), ChannelMemory.EMPTY));
    }

    Supplier<Outcome.Estimate> incrementalFit() {
        return inTurn(onGrid(2).withPeaks(0), covariances::get);
    }

    /** From snapshots to a result, as in a stream. */
    Supplier<Outcome.Estimate> window(Method method) {
        return inTurn(onGrid(128).withMethods(List.of(method)), this::covarianceOf);
    }

    private static ImagingSettings onGrid(int pixels) {
        return ImagingSettings.defaults().withGrid(new SkyGrid(pixels, Scene.PAPER.extent));
    }

    private Supplier<Outcome.Estimate> inTurn(ImagingSettings settings, IntFunction<WindowCovariance> windows) {
        Imager imager = new Imager(array, settings);
        return new Supplier<>() {
            private ChannelMemory memory = ChannelMemory.EMPTY;
            private int second;

            @Override
            public Outcome.Estimate get() {
                Imager.Step step = imager.image(windows.apply(second++ % WINDOWS), memory);
                memory = step.memory();
                return estimateOf(step);
            }
        };
    }

    private static Outcome.Estimate estimateOf(Imager.Step step) {
        return step.results().get(0).estimate().orElseThrow();
    }
}
