package io.siml.core.selfcal;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.sky.KnownSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Takes known sources out of a covariance. Each is first fitted as a point near its place, since the ionosphere moves
 * it. Then each sensor gets a gain of its own toward it, as far as the data bears that out.
 */
public final class Subtraction {
    private static final int MOVES = 6;
    private static final int GAIN_ROUNDS = 6;

    /** A source is moved and given gains only if it stands out of the residual by so many standard deviations. */
    private static final double CLEAR = 6;

    /** In beams. Any further, and it would be another source. */
    private static final double MAX_MOVE = 0.5;

    /** Likewise for its gains, as their root mean square error. */
    private static final double MAX_GAIN_ERROR = 0.7;

    /** A source with this share of the baselines' energy can be taken for no other, whatever its gains. */
    private static final double RULING = 0.1;

    /** A source that was taken out, where it was found, and its power. */
    public record Taken(String name, Vector3 point, boolean near, double power) {
        public Taken times(double share) {
            return new Taken(name, point, near, share * power);
        }

        /** The same source in another polarisation or channel. It stays where it is the brighter. */
        public Taken plus(Taken other) {
            return new Taken(name, power >= other.power ? point : other.point, near, power + other.power);
        }
    }

    private final Baselines baselines;
    private final Manifold manifold;
    private final List<KnownSource> given;
    private final List<KnownSource> sources;
    private double[] powers = {};
    private double[] errors = {};
    private ZMatrixRMaj columns = new ZMatrixRMaj(0, 0);

    /** The manifold is that of all sensors, and there must be a source. */
    public Subtraction(
            SelfCalibration.Input input, List<KnownSource> wanted, Manifold manifold, LinearAlgebra algebra) {
        double[] weights =
                Arrays.stream(input.powers()).map(power -> power == 0 ? 0 : 1).toArray();
        this.baselines = Baselines.longOnes(input.covariance(), weights, manifold, algebra);
        this.manifold = manifold;
        this.given = wanted;
        this.sources = new ArrayList<>(wanted);
        double beam = 1 / manifold.aperture();
        fitPoints();
        for (int move = 0; move < MOVES; move++) {
            move(beam);
            fitPoints();
        }
        ZMatrixRMaj points = columns.copy();
        for (int round = 0; round < GAIN_ROUNDS; round++) {
            fitGains(points);
        }
        columns = Vectors.turned(
                columns,
                IntStream.range(0, 2 * weights.length)
                        .mapToDouble(part -> part % 2 == 0 ? weights[part / 2] : 0)
                        .toArray());
        keepPositive(
                input.covariance(),
                IntStream.range(0, weights.length)
                        .filter(row -> weights[row] > 0)
                        .toArray());
    }

    private void fitPoints() {
        ZMatrixRMaj steering = KnownSource.steering(sources, manifold);
        double[][] overlaps = baselines.overlaps(steering);
        double[] seen = Vectors.realDots(steering, baselines.times(steering));
        powers = Baselines.solve(overlaps, seen, 0);
        double scatter = Math.max(0, baselines.energy - Baselines.explained(overlaps, seen, powers))
                / Math.max(1, baselines.count);
        errors = IntStream.range(0, powers.length)
                .mapToDouble(q -> Math.sqrt(scatter / overlaps[q][q]))
                .toArray();
        columns = steering;
        Arrays.setAll(columns.data, at -> Math.sqrt(powers[at / 2 % powers.length]) * steering.data[at]);
    }

    private boolean isClear(int q) {
        return powers[q] > CLEAR * errors[q];
    }

    /** S − V Vᴴ on the baselines. */
    private ZMatrixRMaj residual() {
        ZMatrixRMaj residual = baselines.algebra.multiply(columns, Matrices.adjoint(columns));
        for (int at = 0; at < residual.data.length; at++) {
            residual.data[at] = baselines.data.data[at] - baselines.mask.data[at & ~1] * residual.data[at];
        }
        return residual;
    }

    /** One Gauss-Newton step along each of two axes. */
    private void move(double beam) {
        ZMatrixRMaj pull = baselines.algebra.multiply(residual(), columns);
        double[] counts = Vectors.realDots(baselines.mask, baselines.mask);
        for (int q = 0; q < powers.length; q++) {
            KnownSource source = sources.get(q);
            if (isClear(q) && !source.near()) {
                Vector3 point = source.point();
                Vector3 across = point.cross(point.up() > 0.99 ? new Vector3(0, 1, 0) : new Vector3(0, 0, 1))
                        .unit();
                Vector3 next = point;
                for (Vector3 axis : List.of(across, point.cross(across))) {
                    next = next.plus(axis.times(step(q, axis, pull, counts)));
                }
                next = next.unit();
                Vector3 home = given.get(q).point();
                if (Math.hypot(next.east() - home.east(), next.north() - home.north()) <= MAX_MOVE * beam
                        && next.distanceTo(home) <= 4 * MAX_MOVE * beam) {
                    sources.set(q, new KnownSource(source.name(), next, false, source.power()));
                }
            }
        }
    }

    private double step(int q, Vector3 axis, ZMatrixRMaj pull, double[] counts) {
        double[] along = manifold.coordinates(axis);
        double middle = Baselines.dot(along, counts) / baselines.count;
        double slope = 0;
        double curvature = 0;
        for (int i = 0; i < along.length; i++) {
            double turn = 2 * Math.PI * (along[i] - middle);
            slope += turn * (columns.getReal(i, q) * pull.getImag(i, q) - columns.getImag(i, q) * pull.getReal(i, q));
            curvature += turn * turn * counts[i];
        }
        // The short baselines that are left out make the true curvature a little larger.
        return curvature > 0 ? 0.8 * slope / (curvature * powers[q] * powers[q]) : 0;
    }

    /** One step toward each source's own vector, held back by as much of it as the residual would give by chance. */
    private void fitGains(ZMatrixRMaj points) {
        ZMatrixRMaj residual = residual();
        double scatter = Math.pow(Matrices.norm(residual.data), 2) / Math.max(1, baselines.count);
        ZMatrixRMaj pull = baselines.algebra.multiply(residual, columns);
        ZMatrixRMaj squares = new ZMatrixRMaj(columns.numRows, columns.numCols);
        for (int at = 0; at < squares.data.length; at += 2) {
            squares.data[at] = Math.pow(columns.data[at], 2) + Math.pow(columns.data[at + 1], 2);
        }
        ZMatrixRMaj weights = baselines.algebra.multiply(baselines.mask, squares);
        for (int q = 0; q < powers.length; q++) {
            double[] offsets = new double[2 * columns.numRows];
            double chance = 0;
            for (int i = 0; i < columns.numRows; i++) {
                double weight = weights.getReal(i, q);
                if (weight > 0) {
                    offsets[2 * i] = columns.getReal(i, q) - points.getReal(i, q) + 0.6 * pull.getReal(i, q) / weight;
                    offsets[2 * i + 1] =
                            columns.getImag(i, q) - points.getImag(i, q) + 0.6 * pull.getImag(i, q) / weight;
                    chance += 0.36 * scatter / weight;
                }
            }
            double size = Math.pow(Matrices.norm(offsets), 2);
            boolean rules = powers[q] * powers[q] * baselines.count >= RULING * baselines.energy;
            if (isClear(q)
                    && size > chance
                    && (rules || size <= MAX_GAIN_ERROR * MAX_GAIN_ERROR * powers[q] * columns.numRows)) {
                for (int i = 0; i < columns.numRows; i++) {
                    columns.set(
                            i,
                            q,
                            points.getReal(i, q) + (1 - chance / size) * offsets[2 * i],
                            points.getImag(i, q) + (1 - chance / size) * offsets[2 * i + 1]);
                }
            }
        }
    }

    /** S − V Vᴴ is a covariance only while Vᴴ S⁻¹ V stays below 1, which a slightly wrong bright source passes. */
    private void keepPositive(ZMatrixRMaj covariance, int[] used) {
        LinearAlgebra algebra = baselines.algebra;
        ZMatrixRMaj whole = Matrices.select(covariance, used, used);
        ZMatrixRMaj own =
                Matrices.select(columns, used, IntStream.range(0, powers.length).toArray());
        if (used.length == 0
                || !Double.isFinite(Matrices.norm(whole.data))
                || algebra.isPositiveDefinite(
                        Matrices.combine(whole, -1, algebra.multiply(own, Matrices.adjoint(own))))) {
            return;
        }

        // The nearest vectors of the data's own take the place of those that reach outside it.
        ZMatrixRMaj heard = algebra.multiply(whole, own);
        LinearAlgebra.Eigen beams = algebra.eigen(Matrices.hermitianPart(algebra.multiplyAdjoint(own, heard)));
        double noise = Math.max(0, Matrices.trace(whole) - Math.pow(Matrices.norm(own.data), 2)) / used.length;
        ZMatrixRMaj turned = algebra.multiply(own, beams.vectors());
        double[] norms = Vectors.realDots(turned, turned);
        ZMatrixRMaj inside = algebra.multiply(heard, beams.vectors());
        for (int q = 0; q < powers.length; q++) {
            double value = beams.values()[q];
            double scale = value > 1e-12 * beams.values()[0]
                    ? Math.sqrt(Math.max(0, Math.min(norms[q] * norms[q] / value, 1 - noise * norms[q] / value))
                            / value)
                    : 0;
            for (int i = 0; i < used.length; i++) {
                columns.set(used[i], q, scale * inside.getReal(i, q), scale * inside.getImag(i, q));
            }
        }
    }

    public List<Taken> taken() {
        double[] squares = Vectors.realDots(columns, columns);
        long used = Arrays.stream(Vectors.realDots(baselines.mask, baselines.mask))
                .filter(count -> count > 0)
                .count();
        return IntStream.range(0, powers.length)
                .mapToObj(q -> new Taken(
                        sources.get(q).name(),
                        sources.get(q).point(),
                        sources.get(q).near(),
                        Math.max(powers[q], squares[q] / Math.max(1, used))))
                .toList();
    }

    public ZMatrixRMaj from(ZMatrixRMaj covariance) {
        return Matrices.combine(
                covariance, -1, Matrices.hermitianPart(baselines.algebra.multiply(columns, Matrices.adjoint(columns))));
    }

    /** From the products of this polarisation with another: all that lies between the sources' vectors in the two. */
    public ZMatrixRMaj fromProducts(ZMatrixRMaj products, Subtraction other) {
        LinearAlgebra algebra = baselines.algebra;
        ZMatrixRMaj finite = products.copy();
        Arrays.setAll(finite.data, at -> Double.isFinite(products.data[at]) ? products.data[at] : 0);
        return Matrices.combine(
                products, -1, algebra.multiply(algebra.multiply(projector(), finite), other.projector()));
    }

    private ZMatrixRMaj projector() {
        LinearAlgebra algebra = baselines.algebra;
        ZMatrixRMaj gram = Matrices.hermitianPart(algebra.multiplyAdjoint(columns, columns));
        ZMatrixRMaj inverse = algebra.invertPositive(Matrices.shifted(gram, 1e-9 * Matrices.trace(gram) + 1e-300));
        return algebra.multiply(algebra.multiply(columns, inverse), Matrices.adjoint(columns));
    }
}
