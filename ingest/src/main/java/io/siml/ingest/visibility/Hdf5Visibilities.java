package io.siml.ingest.visibility;

import io.siml.core.InputException;
import io.siml.ingest.hdf5.Hdf5Node;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells the HDF5 files of correlators apart by their data sets. */
public final class Hdf5Visibilities {
    private Hdf5Visibilities() {}

    /** Empty for any other HDF5 file. */
    public static Optional<Visibilities> in(Hdf5Node root) {
        if (root.find("Data/visdata").isPresent()) {
            return Optional.of(new Uvh5(root));
        }
        if (root.find("correlation_matrix/data").isPresent()) {
            return Optional.of(new SkaLowCorrelator(root));
        }
        return root.find("vis").isPresent() && root.find("baselines").isPresent()
                ? Optional.of(new Tart(root))
                : Optional.empty();
    }

    /** Of a data set that must be complex, and of one of these ranks. */
    static NumberArray complex(Hdf5Node root, String path, Integer... ranks) {
        NumberArray array = root.get(path).array();
        if (!array.type().isComplex() || !List.of(ranks).contains(array.shape().length)) {
            throw new InputException(path + " has the shape " + NumberArray.describe(array.shape())
                    + ", but must be complex with " + ranks[0] + " axes.");
        }
        return array;
    }

    /** With a weight of 1. */
    static double[] weighted(double[] parts) {
        return IntStream.range(0, parts.length / 2 * 3)
                .mapToDouble(at -> at % 3 == 2 ? 1 : parts[at / 3 * 2 + at % 3])
                .toArray();
    }

    static double[] read(NumberArray array, Box box) throws IOException {
        return array.type().values(array.read(box));
    }
}
