package io.siml.ingest.numeric;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An array with its axes in another order.
 *
 * @param axes for each of its axes, that of the stored array
 */
public record Permuted(NumberArray stored, int[] axes) implements NumberArray {
    /** For what Fortran and MATLAB store by columns. */
    public static NumberArray reversed(NumberArray stored) {
        int rank = stored.shape().length;
        return new Permuted(
                stored, IntStream.range(0, rank).map(axis -> rank - 1 - axis).toArray());
    }

    static long[] reversed(long[] shape) {
        return IntStream.range(0, shape.length)
                .mapToLong(axis -> shape[shape.length - 1 - axis])
                .toArray();
    }

    @Override
    public long[] shape() {
        long[] sides = stored.shape();
        return Arrays.stream(axes).mapToLong(axis -> sides[axis]).toArray();
    }

    @Override
    public NumberType type() {
        return stored.type();
    }

    @Override
    public byte[] read(Box box) throws IOException {
        Box inStore = Box.whole(new long[axes.length]);
        for (int axis = 0; axis < axes.length; axis++) {
            inStore.start()[axes[axis]] = box.start()[axis];
            inStore.size()[axes[axis]] = box.size()[axis];
        }
        byte[] source = stored.read(inStore);
        int stride = type().stride();
        long[] steps = Arrays.stream(axes)
                .mapToLong(axis ->
                        Arrays.stream(inStore.size(), axis + 1, axes.length).reduce(stride, (a, b) -> a * b))
                .toArray();
        byte[] elements = new byte[source.length];
        Box own = Box.whole(box.size());
        long[] index = new long[axes.length];
        for (int to = 0; to < elements.length; to += stride, own.advance(index, axes.length)) {
            long from = 0;
            for (int axis = 0; axis < axes.length; axis++) {
                from += index[axis] * steps[axis];
            }
            System.arraycopy(source, (int) from, elements, to, stride);
        }
        return elements;
    }

    @Override
    public void close() throws IOException {
        stored.close();
    }
}
