package io.siml.core.window;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * What else is known of the data in a sum.
 *
 * @param missing for each entry, row by row, the snapshots that it lacks; empty if none lacks any
 * @param frameLength of the Fourier transform, for time samples; else 0
 * @param flaw why no map can be made of it
 */
public record Provenance(double[] missing, int frameLength, Optional<String> flaw) {
    public static final Provenance PLAIN = new Provenance(new double[0], 0, Optional.empty());

    Provenance plus(Provenance other) {
        double[] both = Arrays.copyOf(missing, Math.max(missing.length, other.missing.length));
        IntStream.range(0, other.missing.length).forEach(at -> both[at] += other.missing[at]);
        return new Provenance(both, Math.max(frameLength, other.frameLength), flaw.or(other::flaw));
    }

    /**
     * Sets the holes of a correlator's matrix to 0, and counts them. A sensor that has no baseline is broken instead.
     */
    static Provenance takeHoles(ZMatrixRMaj matrix, long count, Optional<String> flaw) {
        int sensors = matrix.numRows;
        boolean[] alive = new boolean[sensors];
        for (int i = 0; i < sensors; i++) {
            for (int j = 0; j < sensors && !alive[i]; j++) {
                alive[i] = i != j && !isHole(matrix, i, j);
            }
        }
        double[] missing = PLAIN.missing;
        for (int i = 0; i < sensors; i++) {
            for (int j = 0; j < sensors && alive[i]; j++) {
                if (alive[j] && isHole(matrix, i, j)) {
                    missing = missing.length == 0 ? new double[sensors * sensors] : missing;
                    missing[i * sensors + j] = (double) count;
                    matrix.set(i, j, 0, 0);
                }
            }
        }
        return new Provenance(missing, 0, flaw);
    }

    private static boolean isHole(ZMatrixRMaj matrix, int i, int j) {
        double size = Math.abs(matrix.getReal(i, j)) + Math.abs(matrix.getImag(i, j));
        return !(size > 0) || (i != j && Double.isInfinite(size));
    }
}
