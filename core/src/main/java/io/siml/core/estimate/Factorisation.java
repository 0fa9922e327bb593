package io.siml.core.estimate;

import io.siml.core.algebra.LinearAlgebra;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** What a window's estimates share: the SiML fit and the sensors' floors, by the cheapest way that can be trusted. */
public interface Factorisation {
    /**
     * A window's covariance, and what is to be made of it.
     *
     * @param sieve absent if no method needs SiML
     * @param algebra if it is in single precision, that is used only where it is safe
     */
    record Input(
            ZMatrixRMaj covariance,
            long snapshots,
            OwnNoise own,
            Siml siml,
            Optional<Sieve> sieve,
            LinearAlgebra algebra) {}

    /** From the tail of the window before, from its head, or in full. */
    static Factorisation of(
            Input input, Optional<Subspace> head, Optional<Subspace> tail, Optional<SensorFloors.Memory> floors) {
        return tail.flatMap(old -> floors.<Factorisation>flatMap(known -> TailSolve.of(input, old, known)))
                .orElseGet(() -> new HeadSolve(input, head, floors));
    }

    SimlFit fit();

    /** Another covariance's fit, in the sieve that this one has. */
    SimlFit inSameSieve(ZMatrixRMaj other);

    SensorFloors floors();

    /** In the precision that the whole covariance allows. */
    LinearAlgebra algebra();

    boolean warm();

    /** From the largest down, as far as they are known. */
    double[] eigenvalues();

    /** The leading eigenpairs, if the next window should start from those. */
    Optional<Subspace> head();

    /** Likewise the leading eigenpairs of the inverse. */
    Optional<Subspace> tail();
}
