package io.siml.ingest.visibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.sky.Site;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import io.siml.ingest.numeric.NumberType;
import io.siml.ingest.numeric.PackedArray;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import nom.tam.util.ArrayFuncs;

/**
 * AIPS's random groups. The library reads the headers and tables, and the groups are read from the file as they are
 * needed.
 */
public final class UvFits implements Visibilities {
    private static final int CARD_BYTES = 80;

    private final nom.tam.fits.Header cards;
    private final Header header;
    private final NumberArray groups;
    private final int parameters;
    private final double aheadOfUtc;

    /** For each kind of parameter, the places of those that add up to it. */
    private final Map<String, List<Integer>> places = new HashMap<>();

    /** For each axis, its number, and how many values lie between its entries. */
    private final Map<String, int[]> axes = new HashMap<>();

    private final Map<Integer, Integer> rowOfNumber = new HashMap<>();

    public static boolean isOne(FileChannel file) throws IOException {
        String start = new String(UserFiles.bytesAt(file, 0, 72 * CARD_BYTES), ISO_8859_1);
        return start.startsWith("SIMPLE  =")
                && Pattern.compile("GROUPS  = +T").matcher(start).find();
    }

    public static UvFits open(Path path, FileChannel file) throws IOException {
        try (Fits fits = new Fits(path.toFile())) {
            return new UvFits(List.of(fits.read()), file);
        } catch (RuntimeException | OutOfMemoryError e) {
            throw e instanceof InputException refusal
                    ? refusal
                    : new InputException("this UVFITS file is damaged or cut off (" + e + ").", e);
        }
    }

    private UvFits(List<BasicHDU<?>> units, FileChannel file) {
        cards = units.get(0).getHeader();
        parameters = cards.getIntValue("PCOUNT");
        for (int k = 0; k < parameters; k++) {
            places.computeIfAbsent(
                            cards.getStringValue("PTYPE" + (k + 1), "")
                                    .replaceFirst("-.*", "")
                                    .strip(),
                            name -> new ArrayList<>())
                    .add(k);
        }
        int step = 1;
        for (int axis = 2; axis <= cards.getIntValue("NAXIS"); axis++) {
            axes.put(cards.getStringValue("CTYPE" + axis, "").strip(), new int[] {axis, step});
            step = Math.multiplyExact(step, cards.getIntValue("NAXIS" + axis));
        }
        if (!axes.keySet().containsAll(List.of("COMPLEX", "STOKES", "FREQ"))
                || !places.keySet().containsAll(List.of("WW", "DATE"))) {
            throw new InputException("UVFITS needs the axes COMPLEX, STOKES and FREQ, and the parameters WW and DATE.");
        }
        int bits = cards.getIntValue("BITPIX");
        groups = new PackedArray(
                file,
                units.get(0).getData().getFileOffset(),
                NumberType.of(
                        bits < 0 ? NumberType.Kind.FLOAT : NumberType.Kind.SIGNED,
                        Math.abs(bits) / 8,
                        ByteOrder.BIG_ENDIAN,
                        false),
                new long[] {cards.getLongValue("GCOUNT"), (long) parameters + step});
        List<BinaryTableHDU> arrays = tables(units, "AIPS AN");
        if (arrays.size() != 1) {
            throw new InputException("it has " + arrays.size()
                    + " antenna tables, but must have one. If it is cut off, copy it again; if it holds"
                    + " several arrays, split it.");
        }
        nom.tam.fits.Header own = arrays.get(0).getHeader();
        aheadOfUtc = own.getStringValue("TIMSYS", own.getStringValue("TIMESYS", ""))
                        .strip()
                        .equals("IAT")
                ? own.getDoubleValue("IATUTC")
                : 0;
        LayoutCsv.Placed antennas = antennas(arrays.get(0));
        header = new Header(
                Optional.of(antennas.layout()),
                antennas.layout().size(),
                antennas.site(),
                frequencies(tables(units, "AIPS FQ")),
                widths(tables(units, "AIPS FQ")),
                IntStream.range(0, length("STOKES"))
                        .map(k -> (int) Math.round(coordinate("STOKES", k)))
                        .toArray(),
                groups.shape()[0],
                false);
    }

    private static List<BinaryTableHDU> tables(List<BasicHDU<?>> units, String name) {
        return units.stream()
                .filter(unit -> name.equals(unit.getTrimmedString("EXTNAME")))
                .map(BinaryTableHDU.class::cast)
                .toList();
    }

    private static double[] numbers(BinaryTableHDU table, String column) {
        return (double[]) ArrayFuncs.convertArray(ArrayFuncs.flatten(table.getColumn(column)), double.class);
    }

    /** Offsets from a centre are in axes that are turned to its meridian. Without one, they are Earth-centred. */
    private LayoutCsv.Placed antennas(BinaryTableHDU table) {
        double[] xyz = numbers(table, "STABXYZ");
        double[] numbers = numbers(table, "NOSTA");
        double hand = table.getHeader().getStringValue("XYZHAND", "").strip().equals("LEFT") ? -1 : 1;
        List<Vector3> stated = IntStream.range(0, numbers.length)
                .mapToObj(row -> new Vector3(xyz[3 * row], hand * xyz[3 * row + 1], xyz[3 * row + 2]))
                .toList();
        Vector3 centre = new Vector3(
                table.getHeader().getDoubleValue("ARRAYX"),
                table.getHeader().getDoubleValue("ARRAYY"),
                table.getHeader().getDoubleValue("ARRAYZ"));
        boolean absolute = centre.dot(centre) == 0;
        // An antenna that is not there may stand at the Earth's centre.
        Vector3 origin = stated.stream()
                .filter(place -> absolute && place.dot(place) > 0)
                .findFirst()
                .orElse(new Vector3(0, 0, 0));
        Site site = Site.at(absolute ? origin : centre);
        Site axesOf = absolute ? site : new Site(site.latitude(), 0, site.height());
        IntStream.range(0, numbers.length).forEach(row -> rowOfNumber.put((int) numbers[row], row));
        return new LayoutCsv.Placed(
                new Layout(IntStream.range(0, numbers.length)
                        .mapToObj(row -> new Sensor(
                                table.getData()
                                        .getString(row, table.findColumn("ANNAME"))
                                        .strip(),
                                axesOf.toLocal(stated.get(row).plus(origin.times(-1))),
                                true))
                        .toList()),
                Optional.of(site));
    }

    /** Each band's channels in turn. */
    private double[] frequencies(List<BinaryTableHDU> setups) {
        double[] offsets = setups.isEmpty() ? new double[1] : numbers(setups.get(0), "IF FREQ");
        double[] widths = steps(setups);
        if (offsets.length != length("IF")) {
            throw new InputException("it has " + length("IF") + " bands, but frequencies for " + offsets.length
                    + ". Split it by setup first.");
        }
        return IntStream.range(0, offsets.length * length("FREQ"))
                .mapToDouble(k -> card("CRVAL", "FREQ", 0)
                        + offsets[k / length("FREQ")]
                        + (k % length("FREQ") + 1 - card("CRPIX", "FREQ", 1)) * widths[k / length("FREQ")])
                .toArray();
    }

    /** Of each band, from one channel to the next. */
    private double[] steps(List<BinaryTableHDU> setups) {
        return setups.isEmpty() || length("IF") == 1
                ? new double[] {card("CDELT", "FREQ", 1)}
                : numbers(setups.get(0), "CH WIDTH");
    }

    private double[] widths(List<BinaryTableHDU> setups) {
        return Arrays.stream(steps(setups))
                .flatMap(step -> DoubleStream.generate(() -> Math.abs(step)).limit(length("FREQ")))
                .toArray();
    }

    private double card(String key, String axis, double otherwise) {
        return axes.containsKey(axis) ? cards.getDoubleValue(key + axes.get(axis)[0], otherwise) : otherwise;
    }

    private int length(String axis) {
        return (int) card("NAXIS", axis, 1);
    }

    private int step(String axis) {
        return axes.containsKey(axis) ? axes.get(axis)[1] : 0;
    }

    private double coordinate(String axis, int index) {
        return card("CRVAL", axis, 0) + (index + 1 - card("CRPIX", axis, 1)) * card("CDELT", axis, 1);
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<Row> rows(long from, int count) throws IOException {
        double[] stored =
                groups.type().values(groups.read(new Box(new long[] {from, 0}, new long[] {count, parameters})));
        double[] scales = IntStream.rangeClosed(1, parameters)
                .mapToDouble(k -> cards.getDoubleValue("PSCAL" + k, 1))
                .toArray();
        double[] zeros = IntStream.rangeClosed(1, parameters)
                .mapToDouble(k -> cards.getDoubleValue("PZERO" + k, 0))
                .toArray();
        double declination = Math.toRadians(card("CRVAL", "DEC", Double.NaN));
        return IntStream.range(0, count)
                .mapToObj(row -> row(
                        name -> places.containsKey(name)
                                ? places.get(name).stream()
                                        .mapToDouble(k -> stored[row * parameters + k] * scales[k] + zeros[k])
                                        .sum()
                                : Double.NaN,
                        declination))
                .toList();
    }

    private Row row(ToDoubleFunction<String> parameter, double declination) {
        double baseline = parameter.applyAsDouble("BASELINE");
        if (parameter.applyAsDouble("SUBARRAY") > 1 || baseline % 1 > 0.005) {
            throw new InputException("it holds several arrays. Split it first.");
        }
        // Antennas past 255 have a wider code.
        int base = baseline > 65_535 ? 2048 : 256;
        int code = (int) baseline - (base == 256 ? 0 : 65_536);
        boolean apart = places.containsKey("ANTENNA1");
        return new Row(
                Visibilities.secondsOfJulianDay(parameter.applyAsDouble("DATE")) - aheadOfUtc,
                parameter.applyAsDouble("INTTIM"),
                SensorArray.SPEED_OF_LIGHT
                        * (parameter.applyAsDouble("VV") * Math.cos(declination)
                                + parameter.applyAsDouble("WW") * Math.sin(declination)),
                rowOfNumber.getOrDefault(apart ? (int) parameter.applyAsDouble("ANTENNA1") : code / base, -1),
                rowOfNumber.getOrDefault(apart ? (int) parameter.applyAsDouble("ANTENNA2") : code % base, -1),
                parameter.applyAsDouble("WW"));
    }

    /** A weight has no fixed scale here, so it only flags. */
    @Override
    public double[] values(long from, int count, int firstChannel, int channels) throws IOException {
        double[] stored = groups.type().values(groups.read(Box.rows(groups.shape(), from, count)));
        int products = header.products().length;
        int perBand = length("FREQ");
        int[] offsets = IntStream.range(0, channels * products)
                .map(k -> parameters
                        + (firstChannel + k / products) / perBand * step("IF")
                        + (firstChannel + k / products) % perBand * step("FREQ")
                        + k % products * step("STOKES"))
                .toArray();
        int part = step("COMPLEX");
        boolean weighted = length("COMPLEX") > 2;
        // XX and YY are added here, so those of a file that means them to be averaged are halved.
        double half = cards.getStringValue("POLCONV", "").strip().equals("avg")
                        && Dump.polarisationsOf(header.products()) == 2
                ? 0.5
                : 1;
        double scale = half * cards.getDoubleValue("BSCALE", 1);
        double zero = half * cards.getDoubleValue("BZERO", 0);
        double[] values = new double[3 * count * offsets.length];
        for (int row = 0, to = 0; row < count; row++) {
            for (int offset : offsets) {
                int at = row * (stored.length / count) + offset;
                values[to++] = scale * stored[at] + zero;
                values[to++] = scale * stored[at + part] + zero;
                values[to++] = !weighted || scale * stored[at + 2 * part] + zero > 0 ? 1 : 0;
            }
        }
        return values;
    }
}
