package io.siml.ingest.visibility;

import io.siml.core.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/** Puts rows together into one channel's covariance. What no row gives stays 0, which is a hole. */
public final class Dump {
    private static final List<Integer> LINEAR = List.of(-5, -7, -8, -6);

    private static final double LEAST_SHARE = 0.05;

    private final int polarisations;

    /** For each product, 2 p + q of its two polarisations, or a negative number if it is not used. */
    private final int[] slots;

    private final double frequencyHz;
    private final ZMatrixRMaj matrix;
    private double weights;
    private int weighed;

    public Dump(int[] products, int sensors, double frequencyHz) {
        this.polarisations = polarisationsOf(products);
        this.frequencyHz = frequencyHz;
        this.matrix = new ZMatrixRMaj(polarisations * sensors, polarisations * sensors);
        int single = Arrays.stream(products)
                .filter(code -> code == 1 || code == -5 || code == -6)
                .findFirst()
                .orElse(0);
        this.slots = Arrays.stream(products)
                .map(code -> polarisations == 2 ? LINEAR.indexOf(code) : code == single ? 0 : -1)
                .toArray();
    }

    /** 2 with XX and YY, and 1 with only one of them or with I. */
    public static int polarisationsOf(int[] products) {
        Set<Integer> codes = Arrays.stream(products).boxed().collect(Collectors.toSet());
        if (codes.containsAll(Set.of(-5, -6))) {
            return 2;
        }
        if (Stream.of(1, -5, -6).noneMatch(codes::contains)) {
            throw new InputException(
                    codes.stream().anyMatch(code -> code >= -4 && code < 0)
                            ? "its feeds are circular (RR, LL), and only linear ones are read. Convert it to XX"
                                    + " and YY, or to I, first."
                            : "it has none of the products XX, YY and I.");
        }
        return 1;
    }

    /**
     * Takes a row's values of this channel, from the given place on. A baseline that lacks XX or YY is left out whole.
     */
    public void add(int first, int second, double delay, double[] values, int from) {
        for (int k = 0; k < slots.length; k++) {
            if ((slots[k] == 0 || slots[k] == 3) && !isThere(values, from + 3 * k)) {
                return;
            }
        }
        double cosine = Math.cos(2 * Math.PI * frequencyHz * delay);
        double sine = Math.sin(2 * Math.PI * frequencyHz * delay);
        for (int k = 0, at = from; k < slots.length; k++, at += 3) {
            if (slots[k] >= 0 && isThere(values, at)) {
                int row = polarisations * first + slots[k] / 2;
                int column = polarisations * second + slots[k] % 2;
                double imaginary = row == column ? 0 : values[at] * sine + values[at + 1] * cosine;
                matrix.set(row, column, values[at] * cosine - values[at + 1] * sine, imaginary);
                matrix.set(column, row, matrix.getReal(row, column), -imaginary);
                weights += values[at + 2];
                weighed++;
            }
        }
    }

    private static boolean isThere(double[] values, int at) {
        return values[at + 2] > 0 && Double.isFinite(values[at] + values[at + 1]);
    }

    /**
     * The mean share of the snapshots that its baselines have; 0 if all are flagged. Converted files may hold weights
     * of any scale there.
     */
    public double share() {
        return weighed == 0 ? 0 : weights < LEAST_SHARE * weighed ? 1 : Math.min(1, weights / weighed);
    }

    public ZMatrixRMaj matrix() {
        return matrix;
    }
}
