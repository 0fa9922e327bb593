package io.siml.bench.study;

import static java.util.Objects.requireNonNull;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.map.Peak;
import io.siml.core.map.SkyGrid;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Two point sources, the stochastic Cramér–Rao bound on their directions, and sml's error. */
final class DirectionBound {
    static final double POWER = 0.5;

    private static final int SNAPSHOTS = 500;
    private static final double STEP = 1e-6;
    private static final LinearAlgebra ALGEBRA = LinearAlgebra.fastest();

    final Layout layout;
    final List<Vector3> sources;
    private final double noise;

    /** The two share a power of 1. */
    DirectionBound(double separationBeams, double snrDecibels) {
        this(Scene.GALAXY.layout(new SplittableRandom(1)), separationBeams, snrDecibels);
    }

    DirectionBound(Layout layout, double separationBeams, double snrDecibels) {
        this.layout = layout;
        double separation = separationBeams / new Manifold(layout.positions(), 1).aperture();
        // A compact array's beam is so wide that the pair must straddle the zenith.
        double shift = separation > 1 ? separation / 4 : 0;
        sources = List.of(
                Vector3.ofCosines(0.21 + 0.6 * shift, -0.13 - 0.8 * shift),
                Vector3.ofCosines(0.21 - 0.6 * (separation - shift), -0.13 + 0.8 * (separation - shift)));
        noise = Trials.noiseAt(snrDecibels);
    }

    /** The root mean square distance from the truth, in direction cosines. */
    double error(int trials) {
        ImagingSettings settings = ImagingSettings.defaults()
                .withGrid(new SkyGrid(64, 1))
                .withMethods(List.of(Method.SML))
                .withSources(2);
        SplittableRandom random = new SplittableRandom(2);
        double squares = 0;
        for (int trial = 0; trial < trials; trial++) {
            WindowCovariance window = draw(random);
            List<Peak> peaks = requireNonNull(
                            Trials.image(layout, settings, window).get(Method.SML))
                    .peaks();
            Vector3 one = peaks.get(0).point();
            Vector3 other = peaks.get(1).point();
            squares += Math.min(miss(one, 0) + miss(other, 1), miss(one, 1) + miss(other, 0));
        }
        return Math.sqrt(squares / (2 * trials));
    }

    WindowCovariance draw(SplittableRandom random) {
        return Trials.draw(Trials.points(layout, sources, POWER), noise, SNAPSHOTS, random);
    }

    /** The squared distance in direction cosines. */
    double miss(Vector3 point, int source) {
        return Math.pow(point.east() - sources.get(source).east(), 2)
                + Math.pow(point.north() - sources.get(source).north(), 2);
    }

    /**
     * The same distance at the bound, from the Fisher information N tr(Σ⁻¹ ∂Σ Σ⁻¹ ∂Σ) of the places, powers and noise,
     * and of the correlation if that is unknown. It shares no formula with the estimators.
     */
    double bound(boolean unknownCorrelation) {
        double[] truth = {
            sources.get(0).east(),
            sources.get(0).north(),
            sources.get(1).east(),
            sources.get(1).north(),
            POWER,
            POWER,
            noise,
            0,
            0
        };
        int unknowns = unknownCorrelation ? truth.length : truth.length - 2;
        ZMatrixRMaj inverse = ALGEBRA.invertPositive(model(truth));
        List<ZMatrixRMaj> slopes = new ArrayList<>();
        for (int k = 0; k < unknowns; k++) {
            double[] moved = truth.clone();
            moved[k] += STEP;
            slopes.add(ALGEBRA.multiply(
                    inverse, Matrices.scaled(Matrices.combine(model(moved), -1, model(truth)), 1 / STEP)));
        }
        ZMatrixRMaj fisher = new ZMatrixRMaj(unknowns, unknowns);
        for (int i = 0; i < unknowns; i++) {
            for (int j = 0; j < unknowns; j++) {
                fisher.setReal(i, j, SNAPSHOTS * Matrices.trace(ALGEBRA.multiply(slopes.get(i), slopes.get(j))));
            }
        }
        return Math.sqrt(Matrices.trace(Matrices.leading(ALGEBRA.invertPositive(fisher), 4, 4)) / 2);
    }

    /** Σ from l and m of both sources, their powers, the noise, and their complex correlation. */
    private ZMatrixRMaj model(double[] p) {
        ZMatrixRMaj steering = CommonOps_ZDRM.transpose(
                new Manifold(layout.positions(), 1)
                        .steering(List.of(Vector3.ofCosines(p[0], p[1]), Vector3.ofCosines(p[2], p[3]))),
                null);
        ZMatrixRMaj powers = new ZMatrixRMaj(2, 2, true, p[4], 0, p[7], p[8], p[7], -p[8], p[5], 0);
        return Matrices.shifted(ALGEBRA.multiply(ALGEBRA.multiply(steering, powers), Matrices.adjoint(steering)), p[6]);
    }
}
