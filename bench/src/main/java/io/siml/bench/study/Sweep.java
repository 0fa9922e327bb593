package io.siml.bench.study;

import static java.util.Objects.requireNonNull;

import io.siml.core.array.Layout;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.map.SkyGrid;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ejml.data.ZMatrixRMaj;

/** Every map-making method on one scene over a range of SNRs. Each repeat has its own layout and data. */
final class Sweep {
    static final List<Method> METHODS = List.of(Method.MB, Method.MVDR, Method.AAR, Method.SIML, Method.REFINED);
    static final int PIXELS = 64;

    private final double[] truth;
    private final Map<Integer, List<Map<Method, Outcome.Estimate>>> bySnr = new TreeMap<>();

    Sweep(Scene scene, List<Integer> snrs, int repeats) {
        SkyGrid grid = new SkyGrid(PIXELS, scene.extent);
        ImagingSettings settings =
                ImagingSettings.defaults().withGrid(grid).withPeaks(0).withMethods(METHODS);
        truth = scene.truth(grid);
        for (int seed = 1; seed <= repeats; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Layout layout = scene.layout(random);
            ZMatrixRMaj sky = scene.skyCovariance(layout);
            for (int snr : snrs) {
                WindowCovariance window = Trials.draw(sky, Trials.noiseAt(snr), Scene.SNAPSHOTS, random);
                bySnr.computeIfAbsent(snr, key -> new ArrayList<>()).add(Trials.image(layout, settings, window));
            }
        }
    }

    Spread mse(Method method, int snr) {
        return spread(method, snr, estimate -> Trials.relativeMse(estimate.map(), truth));
    }

    Spread contrast(Method method, int snr) {
        return spread(method, snr, estimate -> Trials.contrast(estimate.map()));
    }

    Spread sieve(int snr) {
        return spread(Method.SIML, snr, estimate -> estimate.figures().sieve().orElseThrow());
    }

    /** Over the true noise. */
    Spread noise(Method method, int snr) {
        return spread(method, snr, estimate -> estimate.figures().noise().orElseThrow() / Trials.noiseAt(snr));
    }

    /** Over the true noise. */
    Spread floor(int snr) {
        return spread(Method.SIML, snr, estimate -> estimate.noiseFloor() / Trials.noiseAt(snr));
    }

    private Spread spread(Method method, int snr, ToDoubleFunction<Outcome.Estimate> figure) {
        return Spread.of(requireNonNull(bySnr.get(snr)).stream()
                .mapToDouble(trial -> figure.applyAsDouble(requireNonNull(trial.get(method))))
                .toArray());
    }
}
