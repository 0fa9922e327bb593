package io.siml.ingest.visibility;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.observation.Times;
import io.siml.core.sky.Site;
import io.siml.ingest.hdf5.Hdf5Node;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import nom.tam.fits.Header;

/**
 * What a TART telescope writes: correlation coefficients of one polarisation, without a diagonal. Its gains are not
 * applied.
 */
final class Tart implements Visibilities {
    /** The file does not say. The scatter between its frames suggests this many. */
    private static final double SNAPSHOTS = 100_000;

    private final NumberArray data;
    private final Header header;
    private final double[] baselines;
    private final double[] starts;
    private final double exposure;

    Tart(Hdf5Node root) {
        data = Hdf5Visibilities.complex(root, "vis", 2);
        baselines = root.get("baselines").numbers();
        double[] places = root.get("antenna_positions").numbers();
        JsonNode config;
        try {
            config = new ObjectMapper()
                    .readTree(String.join("", root.get("config").texts()));
            starts = root.get("timestamp").texts().stream()
                    .map(text -> text.matches(".*(Z|[-+]\\d\\d:\\d\\d)") ? text : text + "Z")
                    .mapToDouble(text -> Times.nanos(OffsetDateTime.parse(text).toInstant()) / 1e9)
                    .toArray();
        } catch (JsonProcessingException | DateTimeException e) {
            throw new InputException("its config or its timestamps cannot be read: " + e.getMessage(), e);
        }
        if (2 * data.shape()[1] != baselines.length || data.shape()[0] != starts.length) {
            throw new InputException("vis has the shape " + NumberArray.describe(data.shape())
                    + ", which its timestamps and baselines do not match.");
        }
        exposure = Math.min(
                1,
                IntStream.range(1, starts.length)
                        .mapToDouble(k -> starts[k] - starts[k - 1])
                        .filter(step -> step > 0)
                        .min()
                        .orElse(1));
        Layout antennas = Layout.of(IntStream.range(0, places.length / 3)
                .mapToObj(row -> new Vector3(places[3 * row], places[3 * row + 1], places[3 * row + 2]))
                .toList());
        header = new Header(
                Optional.of(antennas),
                antennas.size(),
                Optional.of(config)
                        .filter(json -> json.has("lat") && json.has("lon"))
                        .map(json -> new Site(
                                json.path("lat").asDouble(),
                                json.path("lon").asDouble(),
                                json.path("alt").asDouble())),
                new double[] {config.path("frequency").asDouble()},
                new double[] {SNAPSHOTS / exposure},
                new int[] {1},
                data.shape()[0] * data.shape()[1],
                true);
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<Row> rows(long from, int count) {
        int each = baselines.length / 2;
        return LongStream.range(from, from + count)
                .mapToObj(row -> new Row(
                        starts[(int) (row / each)] + exposure / 2,
                        exposure,
                        0,
                        (int) baselines[2 * (int) (row % each)],
                        (int) baselines[2 * (int) (row % each) + 1],
                        0))
                .toList();
    }

    /** The rows are those of one frame. */
    @Override
    public double[] values(long from, int count, int firstChannel, int channels) throws IOException {
        int each = baselines.length / 2;
        return Hdf5Visibilities.weighted(Hdf5Visibilities.read(
                data, new Box(new long[] {from / each, from % each}, new long[] {1, count})));
    }
}
