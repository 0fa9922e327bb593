package io.siml.ingest.visibility;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.sky.Site;
import io.siml.ingest.hdf5.Hdf5Node;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.Header;

/**
 * The format of pyuvdata. Its baselines point from the first antenna to the second, so its sign is opposite to ours.
 */
final class Uvh5 implements Visibilities {
    private final Hdf5Node fields;
    private final Header header;
    private final NumberArray data;
    private final NumberArray flags;
    private final NumberArray samples;
    private final Map<String, NumberArray> columns = new HashMap<>();
    private final Map<Integer, Integer> rowOfNumber = new HashMap<>();
    private final Set<Integer> unphased = new HashSet<>();
    private final boolean drifting;
    /** XX and YY are added here, so those of a file that means them to be averaged are halved. */
    private final double scale;

    Uvh5(Hdf5Node root) {
        fields = root.get("Header");
        data = Hdf5Visibilities.complex(root, "Data/visdata", 3, 4);
        flags = root.get("Data/flags").array();
        samples = root.get("Data/nsamples").array();
        long[] shape = data.shape();
        double[] frequencies = fields.get("freq_array").numbers();
        int[] products = Arrays.stream(fields.get("polarization_array").numbers())
                .mapToInt(code -> (int) code)
                .toArray();
        if (shape[shape.length - 2] != frequencies.length
                || shape[shape.length - 1] != products.length
                || (shape.length == 4 && shape[1] != 1)
                || !Arrays.equals(shape, flags.shape())
                || !Arrays.equals(shape, samples.shape())) {
            throw new InputException("its data has the shape " + NumberArray.describe(shape)
                    + ", which its flags, frequencies and polarisations do not match.");
        }
        if (fields.find("flex_spw_polarization_array").isPresent()) {
            throw new InputException(
                    "its spectral windows each have a polarisation of their own. Merge them first, with"
                            + " pyuvdata's remove_flex_pol.");
        }
        Site site = new Site(number("latitude"), number("longitude"), number("altitude"));
        Layout antennas = antennas(site);
        double[] widths = fields.get("channel_width").numbers();
        header = new Header(
                Optional.of(antennas),
                antennas.size(),
                Optional.of(site),
                frequencies,
                IntStream.range(0, frequencies.length)
                        .mapToDouble(k -> Math.abs(widths[Math.min(k, widths.length - 1)]))
                        .toArray(),
                products,
                shape[0],
                false);
        scale = fields.find("pol_convention")
                                .filter(name -> name.texts().contains("avg"))
                                .isPresent()
                        && Dump.polarisationsOf(products) == 2
                ? 0.5
                : 1;
        drifting = fields.find("phase_type")
                .filter(type -> !type.texts().contains("phased"))
                .isPresent();
        fields.find("phase_center_catalog")
                .ifPresent(catalogue -> catalogue.members().forEach(this::noteCentre));
    }

    /** A centre is a group under its id, or in older files a text of JSON under its name. */
    private void noteCentre(String key, Hdf5Node centre) {
        Optional<Hdf5Node> type = centre.find("cat_type");
        if (type.isPresent()) {
            if (key.matches("\\d{1,9}") && type.get().texts().contains("unprojected")) {
                unphased.add(Integer.valueOf(key));
            }
            return;
        }
        try {
            JsonNode json = new ObjectMapper().readTree(String.join("", centre.texts()));
            if (json.path("cat_type").asText().matches("unprojected|unphased")) {
                unphased.add(json.path("cat_id").asInt());
            }
        } catch (JsonProcessingException e) {
            throw new InputException("its phase centre " + key + " cannot be read.", e);
        }
    }

    /** Of each row's phase centre, in radians; NaN if it is not stated. */
    private double[] declinations(long from, int count) throws IOException {
        Optional<String> name = Stream.of("phase_center_app_dec", "phase_center_dec")
                .filter(key -> !drifting && fields.find(key).isPresent())
                .findFirst();
        double own = drifting ? Math.toRadians(header.site().orElseThrow().latitude()) : Double.NaN;
        return name.isPresent()
                ? column(name.get(), from, count)
                : DoubleStream.generate(() -> own).limit(count).toArray();
    }

    private double number(String name) {
        return fields.get(name).numbers()[0];
    }

    private Layout antennas(Site site) {
        double[] numbers = fields.get("antenna_numbers").numbers();
        double[] places = fields.get("antenna_positions").numbers();
        List<String> names = fields.get("antenna_names").texts();
        IntStream.range(0, numbers.length).forEach(row -> rowOfNumber.put((int) numbers[row], row));
        return new Layout(IntStream.range(0, numbers.length)
                .mapToObj(row -> new Sensor(
                        names.get(row),
                        site.toLocal(new Vector3(places[3 * row], places[3 * row + 1], places[3 * row + 2])),
                        true))
                .toList());
    }

    @Override
    public Header header() {
        return header;
    }

    /** One that is a single number holds for all rows. */
    private double[] column(String name, long from, int count) throws IOException {
        NumberArray column =
                columns.computeIfAbsent(name, key -> fields.get(name).array());
        return column.shape().length == 0
                ? DoubleStream.generate(() -> number(name)).limit(count).toArray()
                : Hdf5Visibilities.read(column, Box.rows(column.shape(), from, count));
    }

    @Override
    public List<Row> rows(long from, int count) throws IOException {
        double[] days = column("time_array", from, count);
        double[] exposures = column("integration_time", from, count);
        double[] first = column("ant_1_array", from, count);
        double[] second = column("ant_2_array", from, count);
        double[] uvw = column("uvw_array", from, count);
        double[] declinations = declinations(from, count);
        double[] centres = unphased.isEmpty() ? new double[count] : column("phase_center_id_array", from, count);
        return IntStream.range(0, count)
                .mapToObj(k -> new Row(
                        Visibilities.secondsOfJulianDay(days[k]),
                        exposures[k],
                        -uvw[3 * k + 1] * Math.cos(declinations[k]) - uvw[3 * k + 2] * Math.sin(declinations[k]),
                        rowOfNumber.getOrDefault((int) first[k], -1),
                        rowOfNumber.getOrDefault((int) second[k], -1),
                        drifting || unphased.contains((int) centres[k])
                                ? 0
                                : -uvw[3 * k + 2] / SensorArray.SPEED_OF_LIGHT))
                .toList();
    }

    @Override
    public double[] values(long from, int count, int firstChannel, int channels) throws IOException {
        Box box = Box.rows(data.shape(), from, count);
        box.start()[box.start().length - 2] = firstChannel;
        box.size()[box.size().length - 2] = channels;
        double[] values = Hdf5Visibilities.weighted(Hdf5Visibilities.read(data, box));
        double[] flagged = Hdf5Visibilities.read(flags, box);
        double[] shares = Hdf5Visibilities.read(samples, box);
        for (int k = 0; k < shares.length; k++) {
            values[3 * k] *= scale;
            values[3 * k + 1] *= -scale;
            values[3 * k + 2] = flagged[k] == 0 ? shares[k] : 0;
        }
        return values;
    }
}
