package io.siml.ingest.numeric;

import io.siml.core.InputException;
import io.siml.core.observation.Samples;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/**
 * How an array's elements are stored.
 *
 * @param width the bytes of a real number, or of each part of a complex one
 * @param stride the bytes of an element
 * @param imaginaryAt where in an element that part starts; negative for real numbers
 */
public record NumberType(Kind kind, int width, ByteOrder order, int stride, int realAt, int imaginaryAt) {
    /** What the bits of a number mean. */
    public enum Kind {
        SIGNED,
        UNSIGNED,
        FLOAT
    }

    public NumberType {
        if (Integer.bitCount(width) != 1
                || width > Long.BYTES
                || (kind == Kind.FLOAT && width == 1)
                || realAt < 0
                || Math.max(realAt, imaginaryAt) > stride - width
                || stride > 1 << 16) {
            throw new InputException("numbers of " + width + " bytes, in elements of " + stride + ", cannot be read.");
        }
    }

    public static NumberType of(Kind kind, int width, ByteOrder order, boolean complex) {
        return new NumberType(kind, width, order, complex ? 2 * width : width, 0, complex ? width : -1);
    }

    public static NumberType of(Samples.Format format) {
        int width = format.bytesPerSample() / 2;
        return of(width < Float.BYTES ? Kind.SIGNED : Kind.FLOAT, width, ByteOrder.LITTLE_ENDIAN, true);
    }

    public boolean isComplex() {
        return imaginaryAt >= 0;
    }

    /** Each real number, or the real and imaginary parts in turn. */
    public double[] values(byte[] elements) {
        ByteBuffer bytes = ByteBuffer.wrap(elements).order(order);
        int parts = isComplex() ? 2 : 1;
        double[] values = new double[elements.length / stride * parts];
        for (int k = 0; k < values.length; k++) {
            values[k] = value(bytes, k / parts * stride + (k % parts == 0 ? realAt : imaginaryAt));
        }
        return values;
    }

    /** Real numbers get an imaginary part of 0. */
    public Samples samples(byte[] elements) {
        for (Samples.Format format : Samples.Format.values()) {
            if (equals(of(format))) {
                return new Samples(format, ByteBuffer.wrap(elements));
            }
        }
        double[] values = values(elements);
        Samples wide = Samples.of(
                isComplex()
                        ? values
                        : IntStream.range(0, 2 * values.length)
                                .mapToDouble(k -> k % 2 == 0 ? values[k / 2] : 0)
                                .toArray());
        return width < Float.BYTES || (kind == Kind.FLOAT && width == Float.BYTES) ? wide.asFloat32() : wide;
    }

    private double value(ByteBuffer bytes, int at) {
        if (kind == Kind.FLOAT) {
            return width == Float.BYTES
                    ? bytes.getFloat(at)
                    : width == Double.BYTES ? bytes.getDouble(at) : half(bytes.getChar(at));
        }
        long signed =
                switch (width) {
                    case 1 -> bytes.get(at);
                    case 2 -> bytes.getShort(at);
                    case 4 -> bytes.getInt(at);
                    default -> bytes.getLong(at);
                };
        return (double) signed + (kind == Kind.UNSIGNED && signed < 0 ? Math.scalb(1.0, 8 * width) : 0);
    }

    private static double half(int bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        double size = exponent == 31
                ? Double.NaN
                : exponent == 0 ? Math.scalb((double) fraction, -24) : Math.scalb(1024.0 + fraction, exponent - 25);
        return bits >> 15 == 0 ? size : -size;
    }
}
