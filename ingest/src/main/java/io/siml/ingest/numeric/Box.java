package io.siml.ingest.numeric;

import java.io.IOException;
import java.util.Arrays;

/** A block of an array's elements. Where it is packed, its last axis runs fastest. */
public record Box(long[] start, long[] size) {
    /** Elements that lie side by side both in a box and in a larger one. */
    public interface Run {
        void accept(long inOuter, long inInner, int length) throws IOException;
    }

    public static Box whole(long... shape) {
        return new Box(new long[shape.length], shape);
    }

    /** A range of the first axis, with all of the others. */
    public static Box rows(long[] shape, long first, long count) {
        Box box = whole(shape.clone());
        box.start[0] = first;
        box.size[0] = count;
        return box;
    }

    /** It stops at the largest long. */
    public long count() {
        return (long) Arrays.stream(size).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    public Box intersection(Box other) {
        Box common = whole(new long[size.length]);
        for (int axis = 0; axis < size.length; axis++) {
            common.start[axis] = Math.max(start[axis], other.start[axis]);
            common.size[axis] = Math.max(
                    0, Math.min(start[axis] + size[axis], other.start[axis] + other.size[axis]) - common.start[axis]);
        }
        return common;
    }

    /** Steps an index to the next element of the first axes. Returns false after the last. */
    public boolean advance(long[] index, int axes) {
        for (int axis = axes - 1; axis >= 0; axis--) {
            if (++index[axis] < start[axis] + size[axis]) {
                return true;
            }
            index[axis] = start[axis];
        }
        return false;
    }

    /** This box must lie within the outer one. */
    public void forEachRunIn(Box outer, Run run) throws IOException {
        int axes = size.length;
        long length = 1;
        for (boolean whole = true; whole && axes > 0; whole = size[axes] == outer.size[axes]) {
            length *= size[--axes];
        }
        long[] index = start.clone();
        long done = 0;
        for (boolean more = count() > 0; more; more = advance(index, axes), done += length) {
            long at = 0;
            for (int axis = 0; axis < index.length; axis++) {
                at = at * outer.size[axis] + index[axis] - outer.start[axis];
            }
            run.accept(at, done, (int) length);
        }
    }

    /** Copies this box's packed elements to their places among an outer one's. */
    public void scatter(byte[] elements, int stride, Box outer, byte[] target) throws IOException {
        forEachRunIn(
                outer,
                (to, from, length) ->
                        System.arraycopy(elements, (int) from * stride, target, (int) to * stride, length * stride));
    }
}
