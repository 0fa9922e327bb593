package io.siml.core.source;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Finds where the matched beam peaks, which is the place that catalogues give for an extended source. */
public final class BeamPeak {
    private static final int HALVINGS = 4;

    private BeamPeak() {}

    /** Within about half a beam of a source in the far field. Its error grows by the move. */
    public static Source near(Source source, List<SourceFinder.Input> inputs, double beamRadians) {
        Vector3 best = source.point();
        Vector3 across = best.cross(best.up() > 0.99 ? new Vector3(0, 1, 0) : new Vector3(0, 0, 1))
                .unit();
        Vector3 along = best.cross(across);
        for (int halved = 0; halved < HALVINGS; halved++) {
            double step = 0.3 * beamRadians / (1 << halved);
            Vector3 centre = best;
            List<Vector3> around = IntStream.range(0, 9)
                    .mapToObj(k -> centre.plus(across.times(step * (k % 3 - 1)))
                            .plus(along.times(step * (Math.floorDiv(k, 3) - 1)))
                            .unit())
                    .toList();
            best = around.get(Extremes.indexOfMax(powers(around, inputs)));
        }
        return new Source(
                best,
                source.power(),
                Math.hypot(source.positionError(), best.degreesFrom(source.point()) / 2),
                source.levelDb(),
                source.celestial(),
                source.track());
    }

    private static double[] powers(List<Vector3> points, List<SourceFinder.Input> inputs) {
        double[] powers = new double[points.size()];
        for (SourceFinder.Input input : inputs) {
            ZMatrixRMaj conjugated =
                    Matrices.conjugate(input.mapper().manifold().steering(points));
            ZMatrixRMaj heard =
                    LinearAlgebra.fastest().multiply(conjugated, input.data().covariance());
            for (int at = 0; at < heard.data.length; at++) {
                powers[at / 2 / heard.numCols] += heard.data[at] * conjugated.data[at];
            }
        }
        return powers;
    }
}
