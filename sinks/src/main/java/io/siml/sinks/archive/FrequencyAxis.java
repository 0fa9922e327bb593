package io.siml.sinks.archive;

import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.BinaryTable;
import nom.tam.fits.BinaryTableHDU;

/**
 * A cube's planes. Channels that lie on a raster get it, with its gaps. Others get a plane each, and a table.
 *
 * @param hertz of each plane, rising
 * @param stepHz of the raster
 */
record FrequencyAxis(double[] hertz, OptionalDouble stepHz) {
    static final String TABLE = "WCS-TAB";
    static final String COLUMN = "FREQUENCY";

    /** Of a step. It allows for frequencies that were rounded to float32. */
    private static final double TOLERANCE = 1e-3;

    private static final int MAX_PLANES_PER_CHANNEL = 2;

    static FrequencyAxis of(Collection<Double> frequencies) {
        double[] own = frequencies.stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .distinct()
                .toArray();
        if (own.length == 1) {
            return new FrequencyAxis(own, OptionalDouble.of(1));
        }
        double span = own[own.length - 1] - own[0];
        double steps = Math.rint(span
                / IntStream.range(1, own.length)
                        .mapToDouble(k -> own[k] - own[k - 1])
                        .min()
                        .orElseThrow());
        double step = span / steps;
        return steps < MAX_PLANES_PER_CHANNEL * own.length
                        && Arrays.stream(own)
                                .allMatch(each -> Math.abs(Math.IEEEremainder(each - own[0], step)) <= TOLERANCE * step)
                ? new FrequencyAxis(
                        IntStream.rangeClosed(0, (int) steps)
                                .mapToDouble(k -> own[0] + k * step)
                                .toArray(),
                        OptionalDouble.of(step))
                : new FrequencyAxis(own, OptionalDouble.empty());
    }

    int planeOf(double frequencyHz) {
        return stepHz.isPresent()
                ? (int) Math.rint((frequencyHz - hertz[0]) / stepHz.getAsDouble())
                : Arrays.binarySearch(hertz, frequencyHz);
    }

    /** As the FITS standard has it for an axis of the type TAB. */
    Optional<BasicHDU<?>> table() {
        if (stepHz.isPresent()) {
            return Optional.empty();
        }
        BinaryTable data = new BinaryTable();
        data.addColumn(new double[][] {hertz});
        BinaryTableHDU table = data.toHDU();
        table.setColumnName(0, COLUMN, null);
        table.getHeader().addValue("TUNIT1", "Hz", null);
        table.getHeader().addValue("TDIM1", "(1," + hertz.length + ")", null);
        return Optional.of(FitsFields.named(TABLE, table));
    }
}
