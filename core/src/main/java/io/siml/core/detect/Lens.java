package io.siml.core.detect;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Mapper;
import io.siml.core.map.Peak;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * Looks at changes through the inverse V of a background. A new point source then has the significance
 * aᴴ V (S − B) V a / (aᴴ V a) · √N.
 */
final class Lens {
    /** A significance need not be known to better than a small part of its own scatter. */
    static final double TOLERANCE = 0.1;

    final Focus focus;
    final IntensityMap points;
    final List<Peak> bright;
    final double kept;
    private final Mapper mapper;
    private final LinearAlgebra algebra;
    private final ZMatrixRMaj inverse;
    private final double root;

    /** The inverse is the focus's, perhaps in full precision. */
    Lens(Focus focus, ZMatrixRMaj inverse, double root, Mapper mapper, LinearAlgebra algebra) {
        this.focus = focus;
        this.inverse = inverse;
        this.root = root;
        this.mapper = mapper;
        this.algebra = algebra;
        points = new IntensityMap(mapper.grid(), focus.points());
        bright = focus.bright();
        kept = focus.kept();
    }

    /** As columns. */
    ZMatrixRMaj steering(List<Vector3> places) {
        return steering(mapper, places);
    }

    static ZMatrixRMaj steering(Mapper mapper, List<Vector3> places) {
        return CommonOps_ZDRM.transpose(mapper.steering(places), null);
    }

    /**
     * The significance of a change, as if its scatter were that of noise. What the sensors' own noises did is left out.
     */
    IntensityMap significance(ZMatrixRMaj change) {
        ZMatrixRMaj baselines = change.copy();
        IntStream.range(0, change.numRows).forEach(i -> baselines.set(i, i, 0, 0));
        double seen = 0;
        for (int at = 0; at < baselines.data.length; at++) {
            seen += inverse.data[at] * baselines.data[at];
        }
        // This diagonal gives back what a change of the projected sources had on it.
        double diagonal = -seen / Matrices.trace(inverse);
        IntStream.range(0, change.numRows).forEach(i -> baselines.set(i, i, diagonal, 0));
        double[] values = mapper.operator(TOLERANCE).quadraticForm(algebra.sandwich(inverse, baselines));
        Arrays.setAll(values, p -> root * values[p] / focus.responses()[p]);
        return mapper.toMap(values);
    }

    /** The weights that listen to a place, as a column. */
    ZMatrixRMaj toward(Vector3 place) {
        return algebra.inDouble().multiply(inverse, steering(List.of(place)));
    }
}
