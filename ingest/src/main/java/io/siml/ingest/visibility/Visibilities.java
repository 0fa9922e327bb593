package io.siml.ingest.visibility;

import io.siml.core.array.Layout;
import io.siml.core.sky.Site;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A file of rows, each with one baseline at one time. */
public interface Visibilities {
    /**
     * What holds for the whole file.
     *
     * @param antennas empty if it has no positions
     * @param widthsHz of each channel, by which an exposure gives its snapshots
     * @param products AIPS's code of each of a row's polarisations, such as −5 for XX
     * @param coefficients whether the values are normalised, so that a missing diagonal is 1
     */
    record Header(
            Optional<Layout> antennas,
            int count,
            Optional<Site> site,
            double[] frequenciesHz,
            double[] widthsHz,
            int[] products,
            long rows,
            boolean coefficients) {}

    /**
     * One row.
     *
     * @param seconds since 1970, at the middle of its integration
     * @param exposure in seconds; NaN if the file does not say
     * @param polar how far, by its UVW, the first antenna stands from the second toward the pole; 0 if that is not
     *     stated
     * @param delay the seconds by which its phase was turned away from the zenith
     */
    record Row(double seconds, double exposure, double polar, int first, int second, double delay) {}

    Header header();

    List<Row> rows(long from, int count) throws IOException;

    /**
     * By row, channel and product: the real and imaginary part of S_first,second in the product's sign, and a weight.
     * That is the share of the snapshots that it has, and 0 or less if it is flagged.
     */
    double[] values(long from, int count, int firstChannel, int channels) throws IOException;

    static double secondsOfJulianDay(double day) {
        return (day - 2_440_587.5) * 86_400;
    }
}
