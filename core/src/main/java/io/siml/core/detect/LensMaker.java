package io.siml.core.detect;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Mapper;
import io.siml.core.map.Peak;
import io.siml.core.map.PeakFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * Inverts a background, finds its bright sources, and projects them and their slopes out, since they twinkle and move.
 */
final class LensMaker {
    /** Of a point of the background, as a significance: from here on, a twinkle of a few percent would show. */
    private static final double BRIGHT = 25;

    /** It must also stand this far out of the background's own noise. */
    private static final double BRIGHT_OVER_NOISE = 8;

    /** And out of the dips that side lobes and a diffuse sky make. */
    private static final double OVER_CONFUSION = 3;

    /** Each source that is projected out costs three sensors. */
    private static final int SENSORS_PER_PROJECTED = 16;

    private static final int MAX_BRIGHT = 16;

    private final Mapper mapper;
    private final LinearAlgebra algebra;

    LensMaker(Mapper mapper, LinearAlgebra algebra) {
        this.mapper = mapper;
        this.algebra = algebra;
    }

    Lens make(ZMatrixRMaj background, Focus.Purpose purpose) {
        double root = purpose.root();
        ZMatrixRMaj whole = algebra.invertPositive(background);
        double trace = Matrices.trace(whole);
        double[] responses = mapper.operator(Lens.TOLERANCE).quadraticForm(whole);
        Arrays.setAll(responses, p -> Math.max(responses[p], 0.02 * trace));
        IntensityMap depths = depths(mapper.toMap(responses), purpose.field(), root);
        int sensors = background.numRows;
        double confusion = Scatter.of(depths, true);
        List<Peak> bright = withoutSideLobes(
                PeakFinder.brightest(depths, Math.min(MAX_BRIGHT, Math.max(1, sensors / 4))),
                Math.max(
                        BRIGHT_OVER_NOISE,
                        Math.max(Math.min(BRIGHT, root / 4), Math.min(root / 4, OVER_CONFUSION * confusion))));
        ZMatrixRMaj inverse = bright.isEmpty()
                ? whole
                : without(
                        whole,
                        patterns(
                                bright.stream()
                                        .limit(Math.max(1, sensors / SENSORS_PER_PROJECTED))
                                        .map(Peak::point)
                                        .toList(),
                                sensors >= 8));
        float[] rounded = new float[responses.length];
        IntStream.range(0, rounded.length).forEach(p -> rounded[p] = (float) responses[p]);
        Focus focus = new Focus(
                purpose,
                Background.pack(inverse),
                rounded,
                widened(depths, Math.min(root / 8, confusion)).values(),
                List.copyOf(bright),
                Matrices.trace(inverse) / trace,
                0);
        return new Lens(focus, inverse, root, mapper, algebra);
    }

    /** A source's dip has the side lobes of the beam. */
    private List<Peak> withoutSideLobes(List<Peak> dips, double least) {
        List<Peak> own = new ArrayList<>();
        if (!dips.isEmpty()) {
            ZMatrixRMaj steering =
                    Lens.steering(mapper, dips.stream().map(Peak::point).toList());
            ZMatrixRMaj overlaps = algebra.multiplyAdjoint(steering, steering);
            double[] left = dips.stream().mapToDouble(Peak::value).toArray();
            for (int q = 0; q < left.length; q++) {
                for (int other = q + 1; other < left.length && left[q] >= least; other++) {
                    left[other] -=
                            left[q] * Matrices.squaredMagnitude(overlaps, q, other) / Math.pow(steering.numRows, 2);
                }
                if (left[q] >= least) {
                    own.add(new Peak(dips.get(q).point(), left[q]));
                }
            }
        }
        return own;
    }

    /** A point source makes a dip in aᴴ V a toward all sides. The Galaxy's ridge does not. */
    private static IntensityMap depths(IntensityMap responses, SearchField field, double root) {
        Grid grid = field.grid();
        int reach = (int) Math.max(1, Math.min(grid.rows() / 3.0, Math.rint(1.2 * grid.rows() / field.beams())));
        int slant = (int) Math.max(1, Math.round(reach / Math.sqrt(2)));
        int[] down = {0, reach, slant, slant};
        int[] across = {reach, 0, slant, -slant};
        float[] depths = responses.values().clone();
        for (int row = 0, at = 0; row < grid.rows(); row++) {
            for (int column = 0; column < grid.columns(); column++, at++) {
                double around = Double.POSITIVE_INFINITY;
                for (int k = 0; k < down.length && !Float.isNaN(depths[at]); k++) {
                    float one = responses.at(row + down[k], column + across[k]);
                    float other = responses.at(row - down[k], column - across[k]);
                    double mean = Float.isNaN(one) ? other : Float.isNaN(other) ? one : (one + other) / 2;
                    around = mean < around ? mean : around;
                }
                depths[at] = (float)
                        (root * (around == Double.POSITIVE_INFINITY ? 0 * depths[at] : 1 - depths[at] / around));
            }
        }
        return new IntensityMap(grid, depths);
    }

    /** By a pixel, since a source that moves changes most on its flanks. */
    private static IntensityMap widened(IntensityMap map, double confusion) {
        float[] values = map.values().clone();
        for (int row = 0, at = 0; row < map.grid().rows(); row++) {
            for (int column = 0; column < map.grid().columns(); column++, at++) {
                for (int k = 1; k < 9; k += 2) {
                    float beside = map.at(row - 1 + k / 3, column - 1 + k % 3);
                    values[at] = beside > values[at] ? beside : values[at];
                }
                values[at] = (float) Math.max(0, values[at] - confusion);
            }
        }
        return new IntensityMap(map.grid(), values);
    }

    private ZMatrixRMaj patterns(List<Vector3> places, boolean withSlopes) {
        ZMatrixRMaj steering = mapper.steering(places);
        ZMatrixRMaj rows = new ZMatrixRMaj((withSlopes ? 3 : 1) * places.size(), steering.numCols);
        System.arraycopy(steering.data, 0, rows.data, 0, steering.data.length);
        if (withSlopes) {
            double[] slopes =
                    mapper.slopes(places, places.stream().flatMap(this::axesAt).toList()).data;
            double scale = Matrices.norm(steering.data) / Math.max(Double.MIN_NORMAL, Matrices.norm(slopes));
            IntStream.range(0, slopes.length).forEach(at -> rows.data[steering.data.length + at] = scale * slopes[at]);
        }
        return CommonOps_ZDRM.transpose(rows, null);
    }

    private Stream<Vector3> axesAt(Vector3 point) {
        if (mapper.grid().nearField()) {
            return Stream.of(new Vector3(1, 0, 0), new Vector3(0, 1, 0));
        }
        Vector3 across = point.cross(Math.abs(point.up()) > 0.99 ? new Vector3(0, 1, 0) : new Vector3(0, 0, 1))
                .unit();
        return Stream.of(across, point.cross(across));
    }

    private ZMatrixRMaj without(ZMatrixRMaj whole, ZMatrixRMaj patterns) {
        LinearAlgebra exact = algebra.inDouble();
        ZMatrixRMaj seen = algebra.multiply(whole, patterns);
        ZMatrixRMaj gram = Matrices.hermitianPart(exact.multiplyAdjoint(patterns, seen));
        ZMatrixRMaj share = exact.multiply(
                seen, exact.invertPositive(Matrices.shifted(gram, 1e-5 * Matrices.trace(gram) / gram.numRows)));
        return Matrices.combine(whole, -1, algebra.multiply(share, Matrices.adjoint(seen)));
    }
}
