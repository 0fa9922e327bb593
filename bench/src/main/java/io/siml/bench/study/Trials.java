package io.siml.bench.study;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.IntensityMap;
import io.siml.core.observation.Channel;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Draws windows from a known covariance, and scores maps. */
public final class Trials {
    private static final LinearAlgebra ALGEBRA = LinearAlgebra.fastest();
    private static final Channel CHANNEL = new Channel("study", SensorArray.SPEED_OF_LIGHT);

    private Trials() {}

    /** SNR is the sky's total power, which is 1, over the noise of a sensor. */
    static double noiseAt(double snrDecibels) {
        return Math.pow(10, -snrDecibels / 10);
    }

    /** The sample covariance of Gaussian snapshots of the signal and white noise. */
    static WindowCovariance draw(ZMatrixRMaj signal, double noise, int snapshots, SplittableRandom random) {
        ZMatrixRMaj white = new ZMatrixRMaj(snapshots, signal.numRows);
        Arrays.setAll(white.data, i -> Math.sqrt(0.5) * random.nextGaussian());
        ZMatrixRMaj colouring = Matrices.conjugate(ALGEBRA.choleskyOfLeadingBlock(Matrices.shifted(signal, noise)));
        ZMatrixRMaj sum = new ZMatrixRMaj(signal.numRows, signal.numRows);
        ALGEBRA.addOuterProducts(ALGEBRA.multiply(white, colouring), sum);
        return new WindowCovariance(CHANNEL, new Window(0, 0), new CovarianceSum(sum, snapshots, 0, Map.of()));
    }

    /** The covariance of uncorrelated point sources of one power. */
    public static ZMatrixRMaj points(Layout layout, List<Vector3> directions, double power) {
        ZMatrixRMaj sum = new ZMatrixRMaj(layout.size(), layout.size());
        ALGEBRA.addOuterProducts(new Manifold(layout.positions(), 1).steering(directions), sum);
        return Matrices.scaled(sum, power);
    }

    static Map<Method, Outcome.Estimate> image(Layout layout, ImagingSettings settings, WindowCovariance window) {
        Map<Method, Outcome.Estimate> estimates = new EnumMap<>(Method.class);
        for (WindowResult result : new Imager(SensorArray.radio(layout), settings).image(window)) {
            estimates.put(
                    result.method(),
                    result.estimate()
                            .orElseThrow(() ->
                                    new IllegalStateException(result.problem().orElse(""))));
        }
        return estimates;
    }

    /** The squared error over the truth's energy, after the best scaling of the map. */
    static double relativeMse(IntensityMap map, double[] truth) {
        double[] values = values(map);
        return 1 - Math.pow(dot(values, truth), 2) / (dot(values, values) * dot(truth, truth));
    }

    /** The standard deviation over the pixels, with the peak scaled to 1. */
    static double contrast(IntensityMap map) {
        double[] values = values(map);
        return Spread.of(values).deviation() / Arrays.stream(values).max().orElseThrow();
    }

    /** The L2 norm of the difference over that of the reference. */
    static double relativeError(IntensityMap map, IntensityMap reference) {
        double[] expected = values(reference);
        double[] difference = values(map);
        Arrays.setAll(difference, i -> difference[i] - expected[i]);
        return Math.sqrt(dot(difference, difference) / dot(expected, expected));
    }

    private static double[] values(IntensityMap map) {
        return Arrays.stream(map.grid().coveredPixels())
                .mapToDouble(pixel -> map.values()[pixel])
                .toArray();
    }

    private static double dot(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] * other[i])
                .sum();
    }
}
