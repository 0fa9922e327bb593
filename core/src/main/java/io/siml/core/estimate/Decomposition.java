package io.siml.core.estimate;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * One window's eigenvalues, noise floor and SiML fit, from the previous window's subspace where that can be trusted.
 */
public final class Decomposition {
    /** Eigenvectors past the sieve that must converge, so that BIC's minimum is seen from both sides. */
    private static final int MARGIN = 8;
    /** Further ones, which speed up the convergence of those. */
    private static final int GUARD = 24;

    /** Of the last wanted vector. The sieve's own lie far closer, and the map errs by about 1e-4. */
    private static final double MAX_ANGLE = 0.05;

    /** Single precision does up to this ratio of the covariance's norm to its smallest eigenvalue. */
    static final double MAX_RANGE_IN_SINGLE = 5e3;

    private final LinearAlgebra algebra;
    private final ZMatrixRMaj covariance;
    private final long snapshots;
    private final Siml siml;
    private final Optional<Sieve> sieve;
    private final LinearAlgebra.Eigen eigen;
    private final Optional<Subspace> warmFrom;
    private final NoiseFloor floor;
    private @Nullable SimlFit fit;

    /** The sieve is absent if no method needs SiML. A single-precision algebra is used only where that is safe. */
    public static Decomposition of(
            ZMatrixRMaj covariance,
            long snapshots,
            Siml siml,
            Optional<Sieve> sieve,
            Optional<Subspace> previous,
            LinearAlgebra algebra) {

        double norm = Matrices.norm(covariance.data);
        boolean inRange = algebra.isSingle() && LinearAlgebra.fitsSingle(norm);
        return previous.filter(old -> old.isRecentFor(covariance))
                .flatMap(old -> {
                    // The block ends at the noise's upper edge, which is a few times its lowest eigenvalue.
                    double[] values = old.block().values();
                    boolean safe = inRange && values[values.length - 1] >= 4 * norm / MAX_RANGE_IN_SINGLE;
                    LinearAlgebra chosen = safe ? algebra : algebra.inDouble();
                    return new SubspaceIteration(chosen, MAX_ANGLE)
                            .update(covariance, snapshots, old.block(), old.wanted())
                            .map(block ->
                                    new Decomposition(chosen, covariance, snapshots, siml, sieve, block, previous));
                })
                .filter(Decomposition::liesWellInsideItsBlock)
                .orElseGet(() -> {
                    LinearAlgebra chosen = inRange ? safeForAll(covariance, algebra) : algebra.inDouble();
                    return new Decomposition(
                            chosen, covariance, snapshots, siml, sieve, chosen.eigen(covariance), Optional.empty());
                });
    }

    private static LinearAlgebra safeForAll(ZMatrixRMaj covariance, LinearAlgebra single) {
        double least = Matrices.norm(covariance.data) / MAX_RANGE_IN_SINGLE;
        return single.isPositiveDefinite(Matrices.shifted(covariance, -least)) ? single : single.inDouble();
    }

    private Decomposition(
            LinearAlgebra algebra,
            ZMatrixRMaj covariance,
            long snapshots,
            Siml siml,
            Optional<Sieve> sieve,
            LinearAlgebra.Eigen eigen,
            Optional<Subspace> warmFrom) {
        this.algebra = algebra;
        this.covariance = covariance;
        this.snapshots = snapshots;
        this.siml = siml;
        this.sieve = sieve;
        this.eigen = eigen;
        this.warmFrom = warmFrom;
        this.floor = NoiseFloor.of(covariance, eigen.values(), snapshots);
    }

    /** In the precision that the whole covariance allows. A warm start has seen only its largest eigenvalues. */
    public LinearAlgebra algebra() {
        return warm() && algebra.isSingle() ? safeForAll(covariance, algebra) : algebra;
    }

    public boolean warm() {
        return warmFrom.isPresent();
    }

    public LinearAlgebra.Eigen eigen() {
        return eigen;
    }

    /** As if all sensors had the same noise. */
    public NoiseFloor floor() {
        return floor;
    }

    public SimlFit fit() {
        if (fit == null) {
            // A caller's sieve has any scale and any condition.
            boolean orthonormal = !(sieve.orElseThrow() instanceof Sieve.Supplied);
            boolean single = algebra.isSingle() && orthonormal && !(sieve.orElseThrow() instanceof Sieve.Compact);
            // Past the wanted vectors a warm block has not converged, so there is nothing to search.
            ZMatrixRMaj vectors = warmFrom.map(
                            old -> Matrices.leading(eigen.vectors(), covariance.numRows, old.wanted()))
                    .orElse(eigen.vectors());
            fit = (single ? siml.inSingleIfSafe() : siml).fit(covariance, snapshots, sieve.orElseThrow(), vectors);
        }
        return fit;
    }

    /** Another covariance's fit, in the sieve that this one has. */
    public SimlFit inSameSieve(ZMatrixRMaj other) {
        Sieve kind = sieve.orElseThrow();
        return siml.fit(
                other, snapshots, kind.isChosenByBic() ? new Sieve.Leading(fit().sieve()) : kind, eigen.vectors());
    }

    /** The block for the next window, unless solving that in full would be cheaper or safer. */
    public Optional<Subspace> subspace() {
        int wanted = eigenvectorsInUse() + MARGIN;
        int size = Math.max(wanted + GUARD, floor.signals() + 2 * MARGIN);
        if (warm()) {
            // A block cannot grow, and one that shrank at every chance would soon be too small.
            size = eigen.values().length;
        }
        if (size > eigen.values().length || wanted + MARGIN > size || hasRivalMinimumPast(wanted)) {
            return Optional.empty();
        }
        double[] values = Arrays.copyOf(eigen.values(), size);
        if (!new SubspaceIteration(algebra, MAX_ANGLE).isWorthTrying(values, wanted, covariance.numRows)) {
            return Optional.empty();
        }
        return Optional.of(new Subspace(
                new LinearAlgebra.Eigen(values, Matrices.leading(eigen.vectors(), covariance.numRows, size)),
                wanted,
                warmFrom.map(old -> old.warmWindows() + 1).orElse(0),
                warmFrom.map(Subspace::solvedPower).orElse(Matrices.trace(covariance))));
    }

    private boolean liesWellInsideItsBlock() {
        return eigenvectorsInUse() + MARGIN / 2 <= warmFrom.orElseThrow().wanted()
                && floor.signals() + MARGIN <= eigen.values().length;
    }

    private int eigenvectorsInUse() {
        Sieve kind = sieve.orElse(new Sieve.Identity());
        if (kind instanceof Sieve.Leading leading) {
            return leading.size();
        }
        return kind.isChosenByBic() ? fit().sieve() : 0;
    }

    /** Whether BIC dips again past the part that is searched, where a small change of the sky could make it win. */
    private boolean hasRivalMinimumPast(int size) {
        double[] profile = fit == null ? new double[0] : fit.bicProfile();
        return IntStream.range(size, profile.length).anyMatch(i -> profile[i] < profile[size - 1]);
    }
}
