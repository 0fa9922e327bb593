package io.siml.core.array;

import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** The response of a set of sensors at one wavelength. */
public final class Manifold {
    /** In wavelengths. Nearer than this, a source is no point any more. */
    private static final double NEAREST = 0.05;

    private final Vector3[] positions;
    private final double wavelength;

    public Manifold(List<Vector3> positions, double wavelengthMetres) {
        this.positions = positions.toArray(Vector3[]::new);
        this.wavelength = wavelengthMetres;
    }

    public int sensors() {
        return positions.length;
    }

    public List<Vector3> positions() {
        return List.of(positions);
    }

    public double wavelengthMetres() {
        return wavelength;
    }

    /** One far-field steering vector a row: a(r)_i = exp(+j 2π ⟨r, p_i⟩ / λ). */
    public ZMatrixRMaj steering(List<Vector3> directions) {
        return responses(directions, false);
    }

    /** One near-field steering vector a row: a(x)_i = exp(−j 2π ‖x − p_i‖ / λ). */
    public ZMatrixRMaj nearSteering(List<Vector3> points) {
        return responses(points, true);
    }

    /** As {@link #nearSteering}, with amplitudes that fall as 1 / distance and have a mean square of 1. */
    public ZMatrixRMaj fallingSteering(List<Vector3> points) {
        ZMatrixRMaj steering = nearSteering(points);
        double[] amplitudes = new double[positions.length];
        int at = 0;
        for (Vector3 point : points) {
            for (int i = 0; i < positions.length; i++) {
                amplitudes[i] = 1 / range(point, positions[i]);
            }
            double scale = Math.sqrt(positions.length) / Matrices.norm(amplitudes);
            for (double amplitude : amplitudes) {
                steering.data[at++] *= scale * amplitude;
                steering.data[at++] *= scale * amplitude;
            }
        }
        return steering;
    }

    private double range(Vector3 point, Vector3 sensor) {
        return Math.max(NEAREST * wavelength, point.distanceTo(sensor));
    }

    /**
     * The derivatives of {@link #steering}, or of {@link #fallingSteering} if {@code near}, as rows: along two of the
     * axes for each point. What would only turn or scale a whole vector is left out.
     */
    public ZMatrixRMaj slopes(List<Vector3> points, List<Vector3> axes, boolean near) {
        ZMatrixRMaj steering = near ? fallingSteering(points) : steering(points);
        ZMatrixRMaj slopes = new ZMatrixRMaj(axes.size(), positions.length);
        double[] growth = new double[positions.length];
        double[] turn = new double[positions.length];
        for (int k = 0; k < axes.size(); k++) {
            Vector3 point = points.get(k / 2);
            double meanGrowth = 0;
            double meanTurn = 0;
            for (int i = 0; i < positions.length; i++) {
                double range = near ? range(point, positions[i]) : 1;
                double approach =
                        (axes.get(k).dot(positions[i]) - (near ? axes.get(k).dot(point) : 0)) / range;
                double weight = Matrices.squaredMagnitude(steering, k / 2, i) / positions.length;
                growth[i] = near ? approach / range : 0;
                turn[i] = 2 * Math.PI * approach / wavelength;
                meanGrowth += weight * growth[i];
                meanTurn += weight * turn[i];
            }
            for (int i = 0; i < positions.length; i++) {
                double real = steering.getReal(k / 2, i);
                double imaginary = steering.getImag(k / 2, i);
                slopes.set(
                        k,
                        i,
                        real * (growth[i] - meanGrowth) - imaginary * (turn[i] - meanTurn),
                        real * (turn[i] - meanTurn) + imaginary * (growth[i] - meanGrowth));
            }
        }
        return slopes;
    }

    private ZMatrixRMaj responses(List<Vector3> targets, boolean near) {
        ZMatrixRMaj steering = new ZMatrixRMaj(targets.size(), positions.length);
        double turnsPerMetre = 1 / wavelength;
        int at = 0;
        for (Vector3 target : targets) {
            for (Vector3 position : positions) {
                Phasor.write(
                        turnsPerMetre * (near ? -target.distanceTo(position) : target.dot(position)),
                        steering.data,
                        at);
                at += 2;
            }
        }
        return steering;
    }

    /** Each sensor's coordinate along a unit vector, in wavelengths, from the middle of their range. */
    public double[] coordinates(Vector3 axis) {
        DoubleSummaryStatistics range =
                Arrays.stream(positions).mapToDouble(axis::dot).summaryStatistics();
        double middle = (range.getMin() + range.getMax()) / 2;
        return Arrays.stream(positions)
                .mapToDouble(position -> (axis.dot(position) - middle) / wavelength)
                .toArray();
    }

    /** The standard deviation of the {@link #coordinates}. */
    public double spread(Vector3 axis) {
        double[] along = coordinates(axis);
        double mean = Arrays.stream(along).average().orElse(0);
        return Math.sqrt(Arrays.stream(along)
                .map(each -> (each - mean) * (each - mean))
                .average()
                .orElse(0));
    }

    /** The longest baseline, in wavelengths. The beam is about its inverse wide, in radians. */
    public double aperture() {
        double longest = 0;
        for (int i = 0; i < positions.length; i++) {
            for (int j = 0; j < i; j++) {
                longest = Math.max(longest, positions[i].distanceTo(positions[j]));
            }
        }
        return longest / wavelength;
    }

    /** Whether all sensors stand at one place, and so know nothing of direction. */
    public boolean isAPoint() {
        return farthestFrom(positions[0]).distanceTo(positions[0]) < 1e-6 * wavelength;
    }

    /** The direction of the line that the sensors stand on, if they do to within a few degrees of phase. */
    public Optional<Vector3> line() {
        Vector3 end = farthestFrom(positions[0]);
        Vector3 along = farthestFrom(end).plus(end.times(-1));
        double length = Math.sqrt(along.dot(along));
        double allowed = Math.min(0.01 * length, 0.02 * wavelength);
        return Optional.of(along.unit())
                .filter(axis -> !isAPoint()
                        && Arrays.stream(positions)
                                .map(position -> position.plus(end.times(-1)).cross(axis))
                                .allMatch(off -> off.dot(off) <= allowed * allowed));
    }

    private Vector3 farthestFrom(Vector3 point) {
        return Arrays.stream(positions)
                .max(Comparator.comparingDouble(point::distanceTo))
                .orElseThrow();
    }

    /** The Gram matrix H_ij = 4π sin(u) / u, with u = 2π ‖p_i − p_j‖ / λ. */
    public ZMatrixRMaj gram() {
        ZMatrixRMaj gram = new ZMatrixRMaj(sensors(), sensors());
        for (int i = 0; i < sensors(); i++) {
            for (int j = 0; j <= i; j++) {
                double u = 2 * Math.PI * positions[i].distanceTo(positions[j]) / wavelength;
                gram.setReal(i, j, 4 * Math.PI * (u == 0 ? 1 : Math.sin(u) / u));
            }
        }
        Matrices.mirrorLower(gram);
        return gram;
    }
}
