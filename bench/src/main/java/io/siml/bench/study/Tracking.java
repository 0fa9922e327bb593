package io.siml.bench.study;

import static java.util.Objects.requireNonNull;

import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.map.SkyGrid;
import io.siml.core.window.WindowCovariance;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.ZMatrixRMaj;

/** The paper scene as a stream: warm-started results against full solves of the same windows. */
record Tracking(int windows, int warm, double worstMapError, int worstSieveGap, double worstFloorError) {
    /** If eventful, two sources drift, a third flares up at two fifths, and a sensor dies at seven tenths. */
    static Tracking run(int windows, IntToDoubleFunction snrOfWindow, boolean eventful) {
        SplittableRandom random = new SplittableRandom(1);
        Layout layout = Scene.PAPER.layout(random);
        SensorArray array = SensorArray.radio(layout);
        ZMatrixRMaj sky = Scene.PAPER.skyCovariance(layout);
        ImagingSettings settings =
                ImagingSettings.defaults().withPeaks(0).withGrid(new SkyGrid(Sweep.PIXELS, Scene.PAPER.extent));
        Imager imager = new Imager(array, settings);
        ChannelMemory memory = ChannelMemory.EMPTY;
        Tracking total = new Tracking(0, 0, 0, 0, 0);
        for (int index = 0; index < windows; index++) {
            double progress = eventful ? (double) index / windows : 0;
            ZMatrixRMaj signal = eventful ? Matrices.combine(sky, 1, events(layout, progress)) : sky;
            WindowCovariance window =
                    Trials.draw(signal, Trials.noiseAt(snrOfWindow.applyAsDouble(index)), Scene.SNAPSHOTS, random);
            if (progress >= 0.7) {
                silence(window.sum().matrix(), 17);
            }
            Imager.Step step = imager.image(window, memory);
            memory = step.memory();
            total = total.plus(step.results().get(0).estimate().orElseThrow(), layout, settings, window);
        }
        return total;
    }

    private static ZMatrixRMaj events(Layout layout, double progress) {
        ZMatrixRMaj drifting = Trials.points(
                layout,
                List.of(Vector3.ofCosines(-0.25 + 0.4 * progress, 0.22), Vector3.ofCosines(0.24, 0.1 - 0.3 * progress)),
                0.03);
        double flare = progress < 0.4 ? 0 : 0.2 * Math.exp(-10 * (progress - 0.4));
        return Matrices.combine(drifting, flare, Trials.points(layout, List.of(Vector3.ofCosines(-0.2, -0.2)), 1));
    }

    private static void silence(ZMatrixRMaj covariance, int sensor) {
        for (int other = 0; other < covariance.numRows; other++) {
            covariance.set(sensor, other, 0, 0);
            covariance.set(other, sensor, 0, 0);
        }
    }

    private Tracking plus(Outcome.Estimate streamed, Layout layout, ImagingSettings settings, WindowCovariance window) {
        int sieve = streamed.figures().sieve().orElseThrow();
        Outcome.Estimate full =
                requireNonNull(Trials.image(layout, settings, window).get(Method.SIML));
        int fullSieve = full.figures().sieve().orElseThrow();
        Outcome.Estimate sameSieve = sieve == fullSieve
                ? full
                : requireNonNull(Trials.image(layout, settings.withSieve(new Sieve.Leading(sieve)), window)
                        .get(Method.SIML));
        return new Tracking(
                windows + 1,
                warm + (streamed.warm() ? 1 : 0),
                Math.max(worstMapError, Trials.relativeError(streamed.map(), sameSieve.map())),
                Math.max(worstSieveGap, Math.abs(sieve - fullSieve)),
                Math.max(worstFloorError, Math.abs(streamed.noiseFloor() / full.noiseFloor() - 1)));
    }
}
