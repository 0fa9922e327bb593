package io.siml.deploy.options.values;

import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.ITypeConverter;

/** An option's value of several numbers with commas between them. */
public record Numbers(List<Double> values) {
    public double get(int index) {
        return values.get(index);
    }

    private static Numbers parse(String text, int count) {
        String[] parts = text.split(",", -1);
        if (parts.length != count) {
            throw Units.refusal(text, count + " numbers with commas between them");
        }
        return new Numbers(Arrays.stream(parts).map(Units::number).toList());
    }

    /** Such as an azimuth and an elevation. */
    public static final class Two implements ITypeConverter<Numbers> {
        @Override
        public Numbers convert(String text) {
            return parse(text, 2);
        }
    }

    /** A site. */
    public static final class Three implements ITypeConverter<Numbers> {
        @Override
        public Numbers convert(String text) {
            return parse(text, 3);
        }
    }

    /** A plane's edges and height. */
    public static final class Five implements ITypeConverter<Numbers> {
        @Override
        public Numbers convert(String text) {
            return parse(text, 5);
        }
    }
}
