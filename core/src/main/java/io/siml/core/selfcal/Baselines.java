package io.siml.core.selfcal;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * A covariance on the baselines that point sources rule: not its diagonal, its holes, or the shortest, which see the
 * Galaxy.
 */
public final class Baselines {
    private static final double SHORTEST_WAVELENGTHS = 2.5;

    /** A small array keeps at least this share of its baselines. */
    private static final double LEAST_SHARE = 0.6;

    private static final int SWEEPS = 200;

    /** The data where it is used, and 0 elsewhere. */
    final ZMatrixRMaj data;

    /** 1 where it is used. */
    final ZMatrixRMaj mask;

    final LinearAlgebra algebra;

    /** Each baseline counts twice in these two. */
    final double energy;

    final double count;

    private Baselines(ZMatrixRMaj data, ZMatrixRMaj mask, LinearAlgebra algebra) {
        this.data = data;
        this.mask = mask;
        this.algebra = algebra;
        this.energy = Math.pow(Matrices.norm(data.data), 2);
        this.count = Math.pow(Matrices.norm(mask.data), 2);
    }

    /** The long ones. Each sensor's data is multiplied by its weight, and one whose weight is 0 is left out. */
    static Baselines longOnes(ZMatrixRMaj covariance, double[] weights, Manifold manifold, LinearAlgebra algebra) {
        double shortest = SHORTEST_WAVELENGTHS * manifold.wavelengthMetres();
        Baselines all = of(covariance, weights, manifold.positions(), shortest, algebra);
        double sensors =
                (double) Arrays.stream(weights).filter(weight -> weight > 0).count();
        for (int halved = 0; halved < 4 && all.count < LEAST_SHARE * sensors * (sensors - 1); halved++) {
            shortest = halved < 3 ? shortest / 2 : 0;
            all = of(covariance, weights, manifold.positions(), shortest, algebra);
        }
        return all;
    }

    /** The powers of sources with these steering vectors, by least squares on all baselines. They may be negative. */
    public static double[] powers(
            ZMatrixRMaj hermitian, ZMatrixRMaj steering, Manifold manifold, LinearAlgebra algebra) {
        double[] weights = new double[hermitian.numRows];
        Arrays.fill(weights, 1);
        Baselines all = of(hermitian, weights, manifold.positions(), 0, algebra);
        return solve(all.overlaps(steering), Vectors.realDots(steering, all.times(steering)), Double.NEGATIVE_INFINITY);
    }

    private static Baselines of(
            ZMatrixRMaj covariance, double[] weights, List<Vector3> positions, double shortest, LinearAlgebra algebra) {
        int sensors = weights.length;
        ZMatrixRMaj data = new ZMatrixRMaj(sensors, sensors);
        ZMatrixRMaj mask = new ZMatrixRMaj(sensors, sensors);
        Vector3[] places = positions.toArray(Vector3[]::new);
        for (int i = 0, at = 0; i < sensors; i++) {
            for (int j = 0; j < sensors; j++, at += 2) {
                double weight = weights[i] * weights[j];
                double east = places[i].east() - places[j].east();
                double north = places[i].north() - places[j].north();
                double up = places[i].up() - places[j].up();
                if (i != j
                        && weight > 0
                        && east * east + north * north + up * up >= shortest * shortest
                        && Double.isFinite(covariance.data[at] + covariance.data[at + 1])) {
                    data.data[at] = weight * covariance.data[at];
                    data.data[at + 1] = weight * covariance.data[at + 1];
                    mask.data[at] = 1;
                }
            }
        }
        return new Baselines(data, mask, algebra);
    }

    /** As if the data had the other phase sign. */
    Baselines mirrored() {
        return new Baselines(Matrices.conjugate(data), mask, algebra);
    }

    ZMatrixRMaj times(ZMatrixRMaj columns) {
        return algebra.multiply(data, columns);
    }

    /** The inner products of the sources' patterns a aᴴ on these baselines. */
    double[][] overlaps(ZMatrixRMaj steering) {
        int sources = steering.numCols;
        ZMatrixRMaj products = new ZMatrixRMaj(steering.numRows, sources * (sources + 1) / 2);
        for (int i = 0, at = 0; i < steering.numRows; i++) {
            for (int p = 0; p < sources; p++) {
                for (int q = 0; q <= p; q++, at += 2) {
                    products.data[at] = steering.getReal(i, p) * steering.getReal(i, q)
                            + steering.getImag(i, p) * steering.getImag(i, q);
                    products.data[at + 1] = steering.getReal(i, p) * steering.getImag(i, q)
                            - steering.getImag(i, p) * steering.getReal(i, q);
                }
            }
        }
        double[] sums = Vectors.realDots(products, algebra.multiply(mask, products));
        double[][] overlaps = new double[sources][sources];
        for (int p = 0, at = 0; p < sources; p++) {
            for (int q = 0; q <= p; q++, at++) {
                overlaps[p][q] = sums[at];
                overlaps[q][p] = sums[at];
            }
        }
        return overlaps;
    }

    /** Least squares with a lower bound, one power at a time. */
    static double[] solve(double[][] overlaps, double[] seen, double least) {
        double[] powers = new double[seen.length];
        double moved = 1;
        for (int sweep = 0; sweep < SWEEPS && moved > 1e-5 * Matrices.norm(powers); sweep++) {
            moved = 0;
            for (int q = 0; q < seen.length; q++) {
                double next = overlaps[q][q] > 0
                        ? Math.max(least, powers[q] + (seen[q] - dot(overlaps[q], powers)) / overlaps[q][q])
                        : 0;
                moved += Math.abs(next - powers[q]);
                powers[q] = next;
            }
        }
        return powers;
    }

    /** By how much sources of these powers lower the energy. */
    static double explained(double[][] overlaps, double[] seen, double[] powers) {
        return IntStream.range(0, seen.length)
                .mapToDouble(q -> powers[q] * (2 * seen[q] - dot(overlaps[q], powers)))
                .sum();
    }

    static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int k = 0; k < one.length; k++) {
            sum += one[k] * other[k];
        }
        return sum;
    }
}
