package io.siml.core.estimate;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Where BIC leaves out only a few eigenvectors, the fit depends on those alone. They lead the covariance's inverse, so
 * they are tracked there.
 */
final class TailSolve implements Factorisation {
    /** Eigenvectors inside the sieve that must converge too, so that BIC's minimum is seen from both sides. */
    private static final int MARGIN = 4;

    private static final int GUARD = 11;
    private static final double MAX_ANGLE = 0.02;

    /** Of the block's span, between the eigenvalues on either side of the sieve's edge. Closer ones mix. */
    private static final double LEAST_GAP = 0.005;

    private static final double MAX_RANGE = 1e8;

    private final Input input;
    private final LinearAlgebra algebra;
    private final Subspace tail;
    private final TailProjection projection;
    private final int leftOut;
    private final SensorFloors floors;
    private @Nullable SimlFit fit;

    private TailSolve(Input input, LinearAlgebra algebra, Subspace tail, ZMatrixRMaj inverse, SensorFloors floors) {
        this.input = input;
        this.algebra = algebra;
        this.tail = tail;
        this.floors = floors;
        this.projection = input.siml()
                .withoutTail(Matrices.leading(tail.block().vectors(), inverse.numRows, tail.wanted()), algebra);
        this.leftOut = projection.leftOutByBic(input.covariance(), inverse, input.snapshots());
    }

    /** Whether BIC searches all sizes of the paper's sieve. */
    static boolean suits(Input input) {
        return input.sieve().filter(Sieve.Bic.class::isInstance).isPresent()
                && input.snapshots() >= 2L * input.covariance().numRows
                && input.siml().estimatesNoise();
    }

    /** Empty unless the result can be vouched for.  */
    static Optional<TailSolve> of(Input input, Subspace old, SensorFloors.Memory floors) {
        if (!suits(input) || !input.siml().hasInverseGram() || !old.isRecentFor(input.covariance())) {
            return Optional.empty();
        }
        double norm = Matrices.norm(input.covariance().data);
        // With room for a change, since single precision is refused below if it turns out not to do.
        boolean single = LinearAlgebra.fitsSingle(norm)
                && LinearAlgebra.fitsSingle(old.block().values()[0])
                && 1.25 * norm * old.block().values()[0] <= Decomposition.MAX_RANGE_IN_SINGLE;
        LinearAlgebra algebra = single ? input.algebra() : input.algebra().inDouble();
        double range = algebra.isSingle() ? Decomposition.MAX_RANGE_IN_SINGLE : MAX_RANGE;
        return input.own()
                .inverse(algebra)
                .flatMap(inverse -> SensorFloors.following(floors, input.own())
                        .flatMap(followed -> new SubspaceIteration(algebra, MAX_ANGLE)
                                .updateInverse(inverse, old.block(), old.wanted())
                                .filter(block -> norm * block.values()[0] <= range)
                                .map(block -> new TailSolve(input, algebra, old.movedTo(block), inverse, followed))))
                .filter(TailSolve::liesWellInsideItsBlock);
    }

    /** From a full solve, unless solving the next window in full too would be cheaper or safer. */
    static Optional<Subspace> blockOf(Input input, LinearAlgebra.Eigen eigen, SimlFit fit) {
        int sensors = eigen.values().length;
        int wanted = sensors - fit.sieve() + MARGIN;
        double[] profile = fit.bicProfile();
        if (4 * (wanted + GUARD) > sensors
                || profile.length < sensors - 1
                || !(MAX_RANGE * eigen.values()[sensors - 1] > eigen.values()[0])
                || Arrays.stream(profile, 0, sensors - wanted).anyMatch(bic -> bic < profile[sensors - wanted - 1])) {
            return Optional.empty();
        }
        int[] smallest =
                IntStream.range(0, wanted + GUARD).map(k -> sensors - 1 - k).toArray();
        double[] values =
                Arrays.stream(smallest).mapToDouble(k -> 1 / eigen.values()[k]).toArray();
        if (!new SubspaceIteration(input.algebra(), MAX_ANGLE).isWorthTrying(values, wanted, sensors)) {
            return Optional.empty();
        }
        ZMatrixRMaj vectors =
                Matrices.select(eigen.vectors(), IntStream.range(0, sensors).toArray(), smallest);
        return Optional.of(
                new Subspace(new LinearAlgebra.Eigen(values, vectors), wanted, 0, Matrices.trace(input.covariance())));
    }

    private boolean liesWellInsideItsBlock() {
        double[] values = tail.block().values();
        return leftOut + MARGIN / 2 <= tail.wanted()
                && values[leftOut - 1] - values[leftOut]
                        >= LEAST_GAP * (values[leftOut - 1] - values[values.length - 1]);
    }

    @Override
    public SimlFit fit() {
        if (fit == null) {
            fit = inSameSieve(input.covariance());
        }
        return fit;
    }

    @Override
    public SimlFit inSameSieve(ZMatrixRMaj other) {
        return projection.fit(other, leftOut);
    }

    @Override
    public SensorFloors floors() {
        return floors;
    }

    @Override
    public LinearAlgebra algebra() {
        return algebra;
    }

    @Override
    public boolean warm() {
        return true;
    }

    @Override
    public double[] eigenvalues() {
        return new double[0];
    }

    @Override
    public Optional<Subspace> head() {
        return Optional.empty();
    }

    @Override
    public Optional<Subspace> tail() {
        return Optional.of(tail);
    }
}
