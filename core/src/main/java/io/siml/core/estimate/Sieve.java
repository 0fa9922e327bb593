package io.siml.core.estimate;

import io.siml.core.InputException;
import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;

/** Which subspace SiML fits the sky in. */
public sealed interface Sieve extends Serializable {
    /** {@link Compact} where the paper's sieve would misplace a source, and {@link Bic} elsewhere. */
    record Auto() implements Sieve {}

    /** As many leading eigenvectors as BIC asks for, with G = W in place of G = H W. */
    record Compact() implements Sieve {}

    /** Whether BIC chooses the size. */
    default boolean isChosenByBic() {
        return this instanceof Auto || this instanceof Compact || this instanceof Bic;
    }

    /** The leading eigenvectors, as many as BIC asks for. */
    record Bic() implements Sieve {}

    /** A fixed number of leading eigenvectors. */
    record Leading(int size) implements Sieve {}

    /** W = I, the array's whole span. It needs known noise. */
    record Identity() implements Sieve {}

    /** The columns of W, with a row per sensor. */
    record Supplied(ZMatrixRMaj columns) implements Sieve {
        public Supplied {
            if (!Arrays.stream(columns.data).allMatch(Double::isFinite)) {
                throw new InputException("the sieve holds numbers that are not finite.");
            }
            columns = columns.copy();
        }
    }
}
