package io.siml.core.estimate;

import io.siml.core.InputException;
import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.map.Mapper;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.jspecify.annotations.Nullable;

/** Sieved maximum likelihood (Simeoni and Hurley, ICASSP 2021) for one array at one wavelength. */
public final class Siml {
    /** Sensors closer than λ/2 make H nearly singular, and small gain errors would then swamp the map. */
    private static final double BIC_MAX_CONDITION = 1e5;
    /** A sieve that the caller fixes is used until rounding alone would swamp the map. */
    private static final double FIXED_MAX_CONDITION = 1e11;

    /** Against a bound on the largest eigenvalue of H, which is several times too high. */
    private static final double SINGLE_MAX_CONDITION = 3e4;

    /** In the Frobenius norm, which gives L for an ideal array. */
    private static final double INVERSE_MAX_CONDITION = 2e4;

    private final LinearAlgebra algebra;
    private final Manifold manifold;
    private final DMatrixRMaj gram;
    private final OptionalDouble knownNoise;

    /** Whether H is well enough conditioned for single precision. It is found when first asked. */
    private volatile @Nullable Boolean wellConditioned;

    private volatile @Nullable CompactSieve compact;

    /** H⁻¹, found when first asked for. It has no rows if H is too nearly singular. */
    private volatile @Nullable DMatrixRMaj inverseGram;

    /** Without a known noise power, it is estimated. */
    public Siml(Manifold manifold, OptionalDouble knownNoise, LinearAlgebra algebra) {
        knownNoise.ifPresent(Siml::checkNoise);
        this.algebra = algebra;
        this.manifold = manifold;
        this.gram = CommonOps_ZDRM.real(manifold.gram(), null);
        this.knownNoise = knownNoise;
    }

    private Siml(Siml other, LinearAlgebra algebra) {
        this.algebra = algebra;
        this.manifold = other.manifold;
        this.gram = other.gram;
        this.knownNoise = other.knownNoise;
    }

    /** The same in single precision, unless the sensors stand too close together for that. */
    public Siml inSingleIfSafe() {
        Boolean safe = wellConditioned;
        if (safe == null) {
            double largest = IntStream.range(0, gram.numRows)
                    .mapToDouble(i -> IntStream.range(0, gram.numCols)
                            .mapToDouble(j -> Math.abs(gram.get(i, j)))
                            .sum())
                    .max()
                    .orElseThrow();
            safe = algebra.isPositiveDefinite(Matrices.shifted(manifold.gram(), -largest / SINGLE_MAX_CONDITION));
            wellConditioned = safe;
        }
        return safe ? new Siml(this, algebra.single()) : this;
    }

    /**
     * Fits the sample covariance of the given number of snapshots.
     *
     * @throws InputException if the sieve is out of range or of deficient rank
     */
    public SimlFit fit(ZMatrixRMaj covariance, long snapshots, Sieve sieve) {
        return fit(covariance, snapshots, sieve, algebra.eigen(covariance).vectors());
    }

    /** The same, given leading eigenvectors as columns. BIC searches no further than those. */
    public SimlFit fit(ZMatrixRMaj covariance, long snapshots, Sieve sieve, ZMatrixRMaj eigenvectors) {
        int sensors = covariance.numRows;
        check(sieve, sensors, knownNoise);
        if (sieve instanceof Sieve.Leading leading) {
            if (leading.size() > snapshots) {
                throw new InputException("too few snapshots: " + snapshots + " allow a sieve from 1 to " + snapshots
                        + ", not " + leading.size() + ".");
            }
            return fitWhole(covariance, Matrices.leading(eigenvectors, sensors, leading.size()));
        }
        if (sieve.isChosenByBic()) {
            long largest = Math.min(
                    Math.min(largestSieve(sensors, knownNoise), eigenvectors.numCols), Math.max(1, snapshots / 2));
            ZMatrixRMaj searched = Matrices.leading(eigenvectors, sensors, (int) largest);
            if (resolve(sieve, manifold, algebra) instanceof Sieve.Compact) {
                return compact().fit(covariance, snapshots, knownNoise, searched);
            }
            SieveProjection projection = project(covariance, searched, BIC_MAX_CONDITION);
            double[] profile = projection.bicProfile(snapshots);
            return projection.fit(1 + Extremes.indexOfMin(profile), profile);
        }
        return fitWhole(
                covariance,
                sieve instanceof Sieve.Supplied supplied ? supplied.columns() : CommonOps_ZDRM.identity(sensors));
    }

    /**
     * What the automatic sieve is for these sensors. It depends on no data, and costs about as much as a direct map.
     */
    public static Sieve resolve(Sieve sieve, Manifold manifold, LinearAlgebra algebra) {
        if (!(sieve instanceof Sieve.Auto)) {
            return sieve;
        }
        return CompactSieve.misplacement(manifold, algebra.inDouble()).isPresent()
                ? new Sieve.Compact()
                : new Sieve.Bic();
    }

    /** The intensities, from the map of the fit's kernel on the mapper's grid. */
    public double[] intensities(SimlFit fit, double[] kernelMap, Mapper mapper) {
        if (!fit.compact()) {
            return kernelMap;
        }
        double[] gains = compact().gains(mapper);
        double[] intensities = new double[gains.length];
        for (int p = 0; p < gains.length; p++) {
            intensities[p] = kernelMap[p] / gains[p];
        }
        return intensities;
    }

    boolean estimatesNoise() {
        return knownNoise.isEmpty();
    }

    /** Whether H is so well conditioned that BIC may take any sieve, and that single precision can invert it. */
    boolean hasInverseGram() {
        return inverseGram().numRows > 0;
    }

    TailProjection withoutTail(ZMatrixRMaj smallestEigenvectors, LinearAlgebra precision) {
        return new TailProjection(inverseGram(), smallestEigenvectors, precision);
    }

    private DMatrixRMaj inverseGram() {
        DMatrixRMaj known = inverseGram;
        if (known == null) {
            known = new DMatrixRMaj(0, 0);
            ZMatrixRMaj complex = manifold.gram();
            if (algebra.isPositiveDefinite(Matrices.shifted(complex, -Matrices.norm(gram.data) / BIC_MAX_CONDITION))) {
                ZMatrixRMaj inverse = algebra.invertPositive(complex);
                if (Matrices.norm(gram.data) * Matrices.norm(inverse.data) <= INVERSE_MAX_CONDITION) {
                    known = CommonOps_ZDRM.real(inverse, null);
                }
            }
            inverseGram = known;
        }
        return known;
    }

    private CompactSieve compact() {
        CompactSieve known = compact;
        if (known == null) {
            known = new CompactSieve(manifold.gram(), algebra);
            compact = known;
        }
        return known;
    }

    /** The memory that it holds. */
    public long bytes() {
        CompactSieve known = compact;
        DMatrixRMaj inverse = inverseGram;
        return (long) Double.BYTES * (gram.data.length + (inverse == null ? 0 : inverse.data.length))
                + (known == null ? 0 : known.bytes());
    }

    /** Estimated noise needs one dimension outside the sieve. */
    public static int largestSieve(int sensors, OptionalDouble knownNoise) {
        return knownNoise.isPresent() ? sensors : sensors - 1;
    }

    /** Refuses what no data could make right. */
    public static void check(Sieve sieve, int sensors, OptionalDouble knownNoise) {
        int size = sieve instanceof Sieve.Identity ? sensors : 1;
        if (sieve instanceof Sieve.Leading leading) {
            size = leading.size();
        } else if (sieve instanceof Sieve.Supplied supplied) {
            size = supplied.columns().numCols;
            if (supplied.columns().numRows != sensors) {
                throw new InputException("the sieve has " + supplied.columns().numRows
                        + " rows, but needs one for each of " + sensors + " sensors.");
            }
        }
        int largest = largestSieve(sensors, knownNoise);
        if (size < 1 || size > largest) {
            throw new InputException("the sieve's size must be from 1 to " + largest + " for " + sensors + " sensors"
                    + (knownNoise.isPresent() ? "" : ", or to " + sensors + " with a known noise") + ", but is " + size
                    + ".");
        }
        if (sieve.isChosenByBic() && knownNoise.orElse(1) == 0) {
            throw new InputException("BIC needs a noise above 0. For a noise of 0, fix the sieve.");
        }
    }

    public static void checkNoise(double noise) {
        if (!(noise >= 0 && Double.isFinite(noise))) {
            throw new InputException("the noise must be a power of 0 or more, but is " + noise + ".");
        }
    }

    private SimlFit fitWhole(ZMatrixRMaj covariance, ZMatrixRMaj sieve) {
        SieveProjection projection = project(covariance, sieve, FIXED_MAX_CONDITION);
        if (projection.size() < sieve.numCols) {
            throw new InputException("the sieve has deficient rank on this array: only its columns 1 to "
                    + projection.size() + " of " + sieve.numCols + " are independent.");
        }
        return projection.fit(sieve.numCols, new double[0]);
    }

    private SieveProjection project(ZMatrixRMaj covariance, ZMatrixRMaj sieve, double maxCondition) {
        return new SieveProjection(algebra, covariance, knownNoise, gram, sieve, maxCondition);
    }
}
