package io.siml.ingest.numeric;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.ejml.data.ZMatrixRMaj;

/** A file's array of any number of axes, which need not fit in memory. */
public interface NumberArray extends Closeable {
    long[] shape();

    NumberType type();

    /** The packed elements of a box within the shape. */
    byte[] read(Box box) throws IOException;

    /** Room for what {@link #read} returns. */
    default byte[] allocate(Box box) {
        if (box.count() > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 3) / type().stride()) {
            throw new InputException("a piece of the shape " + describe(box.size())
                    + " does not fit in memory. If the file is sound, give Java more, as with JAVA_OPTS=-Xmx16g.");
        }
        return new byte[(int) box.count() * type().stride()];
    }

    /** All of a matrix, or of a vector as one row. */
    default ZMatrixRMaj readMatrix() throws IOException {
        long[] shape = shape();
        if (shape.length < 1
                || shape.length > 2
                || Arrays.stream(shape).anyMatch(side -> side < 1 || side > 2 * Layout.MAX_SENSORS)) {
            throw new InputException("the shape is " + describe(shape)
                    + ", but must have one or two sides, each from 1 to " + 2 * Layout.MAX_SENSORS + ".");
        }
        return type().samples(read(Box.whole(shape))).toMatrix((int) shape[shape.length - 1]);
    }

    static String describe(long[] shape) {
        return Arrays.stream(shape)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(", ", "(", shape.length == 1 ? ",)" : ")"));
    }
}
