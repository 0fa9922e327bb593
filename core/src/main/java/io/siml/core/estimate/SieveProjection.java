package io.siml.core.estimate;

import io.siml.core.InputException;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;

/**
 * The covariance as a sieve W sees it: G = H W = Q T and C = Qᴴ S Q. The factors are nested, so this one projection
 * serves every sieve made of W's leading columns.
 */
final class SieveProjection {
    /** Below this share of T's first diagonal entry, a column of G adds nothing but rounding. */
    private static final double RANK_TOLERANCE = 1e-13;

    private final LinearAlgebra algebra;
    private final ZMatrixRMaj sieve;
    private final ZMatrixRMaj upperInverse;
    private final ZMatrixRMaj inside;
    private final double totalPower;
    private final OptionalDouble knownNoise;

    /** Keeps the leading columns for which the Frobenius condition number of G is within the limit, one at least. */
    SieveProjection(
            LinearAlgebra algebra,
            ZMatrixRMaj covariance,
            OptionalDouble knownNoise,
            DMatrixRMaj gram,
            ZMatrixRMaj sieve,
            double maxCondition) {
        LinearAlgebra.Qr factors = algebra.qr(algebra.multiply(gram, sieve));
        int rank = leadingRank(factors.upper());
        if (rank == 0) {
            throw new InputException("the sieve has deficient rank: the array does not respond to its first column.");
        }
        ZMatrixRMaj inverse = factors.upperInverse()
                .filter(whole -> whole.numCols == rank)
                .orElseGet(() -> algebra.invertUpper(Matrices.leading(factors.upper(), rank, rank)));
        int size = Math.max(1, columnsWithin(maxCondition, factors.upper(), inverse));
        ZMatrixRMaj span = Matrices.leading(factors.orthonormal(), sieve.numRows, size);
        this.algebra = algebra;
        this.sieve = sieve;
        this.knownNoise = knownNoise;
        this.upperInverse = inverse;
        this.inside = algebra.multiplyAdjoint(span, algebra.multiply(covariance, span));
        this.totalPower = Matrices.trace(covariance);
    }

    private static int leadingRank(ZMatrixRMaj upper) {
        double floor = RANK_TOLERANCE * RANK_TOLERANCE * Matrices.squaredMagnitude(upper, 0, 0);
        int rank = 0;
        while (rank < upper.numCols && Matrices.squaredMagnitude(upper, rank, rank) > floor) {
            rank++;
        }
        return rank;
    }

    private static int columnsWithin(double maxCondition, ZMatrixRMaj upper, ZMatrixRMaj inverse) {
        double squaredNorm = 0;
        double squaredInverseNorm = 0;
        for (int column = 0; column < inverse.numCols; column++) {
            for (int row = 0; row <= column; row++) {
                squaredNorm += Matrices.squaredMagnitude(upper, row, column);
                squaredInverseNorm += Matrices.squaredMagnitude(inverse, row, column);
            }
            if (!(Math.sqrt(squaredNorm * squaredInverseNorm) <= maxCondition)) {
                return column;
            }
        }
        return inverse.numCols;
    }

    /** How many of the sieve's columns were kept. */
    int size() {
        return inside.numRows;
    }

    /** BIC(M) at index M − 1, for as long as C_M is positive definite. */
    double[] bicProfile(long snapshots) {
        ZMatrixRMaj cholesky = algebra.choleskyOfLeadingBlock(inside);
        int sensors = sieve.numRows;
        double[] profile = new double[cholesky.numRows];
        double logDeterminant = 0;
        double sievePower = 0;
        for (int size = 1; size <= profile.length; size++) {
            logDeterminant += Math.log(Matrices.squaredMagnitude(cholesky, size - 1, size - 1));
            sievePower += inside.getReal(size - 1, size - 1);
            double noise = noisePower(sievePower, size);
            double logLikelihood = -snapshots
                    * (size + logDeterminant + (totalPower - sievePower) / noise + (sensors - size) * Math.log(noise));
            profile[size - 1] = -2 * logLikelihood + 2.0 * size * size * Math.log(sensors);
        }
        return profile;
    }

    /** B = W T⁻¹ (C − σ I) T⁻ᴴ Wᴴ for the first {@code size} columns. */
    SimlFit fit(int size, double[] bicProfile) {
        int sensors = sieve.numRows;
        ZMatrixRMaj block = Matrices.leading(inside, size, size);
        double noise = noisePower(Matrices.trace(block), size);
        ZMatrixRMaj synthesis =
                algebra.multiply(Matrices.leading(sieve, sensors, size), Matrices.leading(upperInverse, size, size));
        ZMatrixRMaj kernel = algebra.multiply(
                algebra.multiply(synthesis, Matrices.shifted(block, -noise)), Matrices.adjoint(synthesis));
        return new SimlFit(size, noise, new Kernel(kernel), bicProfile, false);
    }

    /** Unless known, σ = (tr S − tr C) / (L − M). It is kept above 0, so that noiseless data has a likelihood. */
    private double noisePower(double sievePower, int size) {
        return knownNoise.orElse(Math.max(totalPower - sievePower, Math.ulp(totalPower)) / (sieve.numRows - size));
    }
}
