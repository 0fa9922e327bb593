package io.siml.core.estimate;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;

/** SiML for the sieves that leave out the first k of some eigenvectors V. All follows from U = orth(H⁻¹ V). */
final class TailProjection {
    private final LinearAlgebra algebra;
    private final DMatrixRMaj inverseGram;
    private final ZMatrixRMaj outside;

    TailProjection(DMatrixRMaj inverseGram, ZMatrixRMaj vectors, LinearAlgebra algebra) {
        this.algebra = algebra;
        this.inverseGram = inverseGram;
        this.outside =
                algebra.inDouble().qr(algebra.multiply(inverseGram, vectors)).orthonormal();
    }

    /** The k that BIC prefers, by ln det C = ln det S + ln det(Uᴴ S⁻¹ U). */
    int leftOutByBic(ZMatrixRMaj covariance, ZMatrixRMaj inverse, long snapshots) {
        LinearAlgebra exact = algebra.inDouble();
        ZMatrixRMaj powers = exact.multiplyAdjoint(outside, algebra.multiply(covariance, outside));
        ZMatrixRMaj cholesky =
                exact.choleskyOfLeadingBlock(exact.multiplyAdjoint(outside, algebra.multiply(inverse, outside)));
        int sensors = covariance.numRows;
        double[] profile = new double[cholesky.numRows];
        double logDeterminant = 0;
        double power = 0;
        for (int k = 1; k <= profile.length; k++) {
            logDeterminant += Math.log(Matrices.squaredMagnitude(cholesky, k - 1, k - 1));
            power += powers.getReal(k - 1, k - 1);
            profile[k - 1] = snapshots * (logDeterminant + k * Math.log(power / k))
                    + Math.pow(sensors - k, 2) * Math.log(sensors);
        }
        return 1 + Extremes.indexOfMin(profile);
    }

    /** σ = tr(Uᴴ S U) / k and B = H⁻¹ P (S − σ I) P H⁻¹, with P = I − U Uᴴ. */
    SimlFit fit(ZMatrixRMaj covariance, int leftOut) {
        int sensors = covariance.numRows;
        LinearAlgebra exact = algebra.inDouble();
        ZMatrixRMaj span = Matrices.leading(outside, sensors, leftOut);
        ZMatrixRMaj applied = exact.multiply(covariance, span);
        ZMatrixRMaj inside = exact.multiplyAdjoint(span, applied);
        double noise = Matrices.trace(inside) / leftOut;
        // P (S − σ I) P = S − σ I − U Zᴴ − Z Uᴴ.
        double[] z = Matrices.combine(applied, -0.5, exact.multiply(span, Matrices.shifted(inside, noise))).data;
        double[] u = span.data;
        // A real H keeps the symmetric real part apart from the antisymmetric imaginary one, so their sum will do.
        DMatrixRMaj sum = new DMatrixRMaj(sensors, sensors);
        for (int i = 0, parts = 2 * leftOut; i < sensors; i++) {
            for (int j = 0, at = i * sensors; j < sensors; j++, at++) {
                double value = covariance.data[2 * at] + covariance.data[2 * at + 1] - (i == j ? noise : 0);
                for (int a = i * parts, b = j * parts; a < (i + 1) * parts; a += 2, b += 2) {
                    value -= u[a] * (z[b] - z[b + 1])
                            + u[a + 1] * (z[b] + z[b + 1])
                            + z[a] * (u[b] - u[b + 1])
                            + z[a + 1] * (u[b] + u[b + 1]);
                }
                sum.data[at] = value;
            }
        }
        ZMatrixRMaj kernel = hermitianOf(algebra.multiply(algebra.multiply(inverseGram, sum), inverseGram));
        return new SimlFit(sensors - leftOut, noise, new Kernel(kernel), new double[0], false);
    }

    private static ZMatrixRMaj hermitianOf(DMatrixRMaj sum) {
        int size = sum.numRows;
        ZMatrixRMaj matrix = new ZMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0, at = i * size; j < size; j++, at++) {
                matrix.data[2 * at] = (sum.data[at] + sum.data[j * size + i]) / 2;
                matrix.data[2 * at + 1] = (sum.data[at] - sum.data[j * size + i]) / 2;
            }
        }
        return matrix;
    }
}
