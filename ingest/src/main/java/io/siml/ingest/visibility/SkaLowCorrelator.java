package io.siml.ingest.visibility;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.ingest.hdf5.Hdf5Node;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import nom.tam.fits.Header;

/**
 * What the correlator of an SKA-Low station writes: the upper triangle, row by row. It has no positions and no site.
 */
final class SkaLowCorrelator implements Visibilities {
    private static final double CHANNEL_HZ = 781_250;

    /** Channels overlap, and are sampled faster than they are spaced. */
    private static final double SNAPSHOTS_HZ = CHANNEL_HZ * 32 / 27;

    private static final int[] PRODUCTS = {-5, -7, -8, -6};

    private final NumberArray data;
    private final NumberArray times;
    private final Header header;
    private final double exposure;
    private final int[] first;
    private final int[] second;

    SkaLowCorrelator(Hdf5Node root) {
        data = Hdf5Visibilities.complex(root, "correlation_matrix/data", 4);
        times = root.get("sample_timestamps/data").array();
        long[] shape = data.shape();
        int antennas = (int) attribute(root, "n_antennas");
        if (antennas > Layout.MAX_SENSORS
                || shape[1] != 1
                || shape[2] != antennas * (antennas + 1L) / 2
                || shape[3] != PRODUCTS.length) {
            throw new InputException("its data has the shape " + NumberArray.describe(shape)
                    + ", but must hold one channel, the baselines of " + antennas + " antennas, and four products.");
        }
        exposure = attribute(root, "tsamp");
        first = IntStream.range(0, antennas)
                .flatMap(i -> IntStream.range(i, antennas).map(j -> i))
                .toArray();
        second = IntStream.range(0, antennas)
                .flatMap(i -> IntStream.range(i, antennas))
                .toArray();
        header = new Header(
                Optional.empty(),
                antennas,
                Optional.empty(),
                new double[] {attribute(root, "channel_id") * CHANNEL_HZ},
                new double[] {SNAPSHOTS_HZ},
                PRODUCTS,
                Math.min(shape[0], times.shape()[0]) * first.length,
                false);
    }

    private static double attribute(Hdf5Node root, String name) {
        return root.get("root")
                .attribute(name)
                .filter(Number.class::isInstance)
                .map(value -> ((Number) value).doubleValue())
                .orElseThrow(() -> new InputException("it lacks the attribute " + name + "."));
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<Row> rows(long from, int count) throws IOException {
        long integration = from / first.length;
        double[] starts = Hdf5Visibilities.read(
                times, Box.rows(times.shape(), integration, (from + count - 1) / first.length + 1 - integration));
        return LongStream.range(from, from + count)
                .mapToObj(row -> new Row(
                        starts[(int) (row / first.length - integration)] + exposure / 2,
                        exposure,
                        0,
                        first[(int) (row % first.length)],
                        second[(int) (row % first.length)],
                        0))
                .toList();
    }

    /** The rows are those of one integration. */
    @Override
    public double[] values(long from, int count, int firstChannel, int channels) throws IOException {
        return Hdf5Visibilities.weighted(Hdf5Visibilities.read(
                data, new Box(new long[] {from / first.length, 0, from % first.length, 0}, new long[] {
                    1, 1, count, PRODUCTS.length
                })));
    }
}
