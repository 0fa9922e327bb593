package io.siml.core.estimate;

import io.siml.core.algebra.LinearAlgebra;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** From the leading eigenvectors, or from all. */
final class HeadSolve implements Factorisation {
    private final Input input;
    private final Decomposition decomposition;
    private final Optional<SensorFloors.Memory> previous;
    private @Nullable SensorFloors floors;

    HeadSolve(Input input, Optional<Subspace> head, Optional<SensorFloors.Memory> previous) {
        this.input = input;
        this.previous = previous;
        this.decomposition = Decomposition.of(
                input.covariance(), input.snapshots(), input.siml(), input.sieve(), head, input.algebra());
    }

    @Override
    public SimlFit fit() {
        return decomposition.fit();
    }

    @Override
    public SimlFit inSameSieve(ZMatrixRMaj other) {
        return decomposition.inSameSieve(other);
    }

    @Override
    public SensorFloors floors() {
        if (floors == null) {
            floors = SensorFloors.of(
                    input.covariance(),
                    input.snapshots(),
                    input.own(),
                    decomposition.eigen(),
                    decomposition.floor(),
                    previous,
                    input.algebra());
        }
        return floors;
    }

    @Override
    public LinearAlgebra algebra() {
        return decomposition.algebra();
    }

    @Override
    public boolean warm() {
        return decomposition.warm();
    }

    @Override
    public double[] eigenvalues() {
        return decomposition.eigen().values();
    }

    @Override
    public Optional<Subspace> head() {
        return decomposition.subspace();
    }

    @Override
    public Optional<Subspace> tail() {
        return warm() || !TailSolve.suits(input)
                ? Optional.empty()
                : TailSolve.blockOf(input, decomposition.eigen(), fit());
    }
}
