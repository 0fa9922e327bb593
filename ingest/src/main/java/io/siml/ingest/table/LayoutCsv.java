package io.siml.ingest.table;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import io.siml.core.sky.Site;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.lofar.AntennaField;
import io.siml.ingest.table.LayoutColumns.Column;
import io.siml.ingest.table.LayoutColumns.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads and writes layouts, one sensor a row. docs/configuration.md lists the forms that are understood. */
public final class LayoutCsv {

    /** No array stands this far above its own origin, while Earth-centred coordinates almost always do. */
    private static final double MAX_HEIGHT_METRES = 1e5;

    /** How the rows are written, the header if there is one, and the index of the first line that can hold a row. */
    private record Table(Delimiter delimiter, LayoutColumns columns, List<String> header, int firstLine) {}

    private final Path file;
    private final List<String> lines;
    private final Set<Character> decimalMarks = new HashSet<>();

    private LayoutCsv(Path file, String text) {
        this.file = file;
        lines = Cells.lines(text);
    }

    /** A layout, and its site if it came in Earth-centred coordinates. */
    public record Placed(Layout layout, Optional<Site> site) {}

    public static Layout read(Path file) {
        return readPlaced(file).layout();
    }

    public static Placed readPlaced(Path file) {
        return readPlaced(file, any -> Optional.empty());
    }

    /**
     * Also reads Acoular's XML and LOFAR's AntennaField.conf.
     *
     * @param antennaSet which of the latter's antennas to take, given how many its low band has
     */
    public static Placed readPlaced(Path file, IntFunction<Optional<String>> antennaSet) {
        String text = UserFiles.read(file).text();
        return UserFiles.naming(file, () -> {
            if (text.stripLeading().startsWith("<")) {
                return new Placed(AcoularXml.layout(text), Optional.empty());
            }
            return AntennaField.isOne(text)
                    ? toLocal(AntennaField.parse(text, antennaSet))
                    : new LayoutCsv(file, text).parse();
        });
    }

    /** Writes the positions and {@code use}. Sensors are then known by their row. */
    public static void write(Layout layout, Path file) {
        String rows = layout.sensors().stream()
                .map(s -> s.position().east() + "," + s.position().north() + ","
                        + s.position().up() + "," + (s.use() ? 1 : 0))
                .collect(Collectors.joining("\n", "east,north,up,use\n", "\n"));
        try {
            Files.writeString(file, rows);
        } catch (IOException e) {
            throw UserFiles.failure(file, e);
        }
    }

    private Placed parse() {
        Table table = findHeader().orElseGet(this::findFirstRow);
        Column name = table.columns().columns().get(Role.NAME);
        TableBody body = TableBody.of(
                lines, table.firstLine(), table.delimiter(), table.header(), name != null && name.index() == 0);
        LayoutColumns columns = body.header().isEmpty() ? table.columns() : LayoutColumns.fromHeader(body.header());
        AtomicInteger row = new AtomicInteger();
        Layout layout =
                new Layout(body.map(columns.width(), line -> sensor(line.cells(), columns, row.getAndIncrement())));
        if (!columns.passedOver().isEmpty()) {
            LoggerFactory.getLogger(LayoutCsv.class)
                    .warn("{}: the columns {} are not used.", file, columns.passedOver());
        }
        if (body.header().isEmpty() && countsItsRows(layout)) {
            LoggerFactory.getLogger(LayoutCsv.class)
                    .warn(
                            "{}: the first column counts the rows, but is taken as east. If it is an index,"
                                    + " add the header idx,east,north.",
                            file);
        }
        return columns.earthCentred() ? toLocal(layout) : new Placed(layout, Optional.empty());
    }

    /** A line of sensors a metre apart has no depth or height. */
    private static boolean countsItsRows(Layout layout) {
        List<Vector3> places = layout.positions();
        return places.stream().anyMatch(place -> place.up() != places.get(0).up())
                && IntStream.range(0, places.size())
                        .allMatch(row -> places.get(row).east() - places.get(0).east() == row);
    }

    /** East, north and up at the sensors' centroid. */
    private static Placed toLocal(Layout earthCentred) {
        Vector3 centroid = earthCentred.positions().stream()
                .reduce(Vector3::plus)
                .orElseThrow()
                .times(1.0 / earthCentred.size());
        Site site = Site.at(centroid);
        return new Placed(
                new Layout(earthCentred.sensors().stream()
                        .map(s -> new Sensor(
                                s.name(),
                                site.toLocal(s.position().plus(centroid.times(-1))),
                                s.use(),
                                s.delayXSeconds(),
                                s.delayYSeconds()))
                        .toList()),
                Optional.of(site));
    }

    private Optional<Table> findHeader() {
        Optional<Table> commented = Optional.empty();
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            boolean comment = Cells.isComment(line);
            for (Delimiter delimiter : Delimiter.values()) {
                // NumPy's savetxt writes the header as a comment.
                List<String> cells = delimiter
                        .split(line.replaceFirst("^\\s*#(?!\\s*[,;|\t])", ""))
                        .orElse(List.of());
                if (LayoutColumns.isHeader(cells) && nextRowFits(index, delimiter, cells.size())) {
                    Table table = new Table(delimiter, LayoutColumns.fromHeader(cells), cells, index + 1);
                    if (!comment) {
                        return Optional.of(table);
                    }
                    commented = Optional.of(table);
                    break;
                }
                if (!comment && Cells.numbersIn(cells) >= 3) {
                    return commented;
                }
            }
        }
        return commented;
    }

    /** Tells a header from a title or comment that merely mentions east and north. */
    private boolean nextRowFits(int header, Delimiter delimiter, int width) {
        boolean prose = delimiter == Delimiter.SPACES || Cells.isComment(lines.get(header));
        return !prose
                || lines.stream()
                        .skip(header + 1L)
                        .filter(line -> !Cells.isBlank(line) && !Cells.isComment(line))
                        .findFirst()
                        .flatMap(delimiter::split)
                        .filter(cells -> cells.size() == width && Cells.numbersIn(cells) >= 2)
                        .isPresent();
    }

    /** Without a header, only a short title may come first: a longer line may be a header that means something else. */
    private Table findFirstRow() {
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            if (Cells.isBlank(line) || Cells.isComment(line)) {
                continue;
            }
            for (Delimiter delimiter : Delimiter.values()) {
                List<String> cells = delimiter.split(line).orElse(List.of());
                if (Cells.numbersIn(cells) == 3
                        && (cells.size() == 3 || (cells.size() == 4 && !Cells.isNumber(cells.get(0))))) {
                    return new Table(delimiter, LayoutColumns.headerless(cells.size()), List.of(), index);
                }
            }
            if (!line.matches("sep=.") && !isTitle(line)) {
                throw new InputException("line " + (index + 1) + " is neither three coordinates nor a header with "
                        + "east,north,up or x,y,z: '" + Cells.shortened(line) + "'.");
            }
        }
        throw new InputException("there are no sensors. A layout has a row of east,north,up for each, in metres.");
    }

    private static boolean isTitle(String line) {
        return line.strip().matches("\"?\\p{L}[^,;|\t]*[,;|\t]*")
                && !line.strip().matches("\\S+\\s+\\S+\\s+\\S+");
    }

    private Sensor sensor(List<String> cells, LayoutColumns layout, int row) {

        Map<Role, Column> columns = layout.columns();
        Vector3 position = new Vector3(
                quantity(cells, columns.get(Role.EAST)),
                quantity(cells, columns.get(Role.NORTH)),
                quantity(cells, columns.get(Role.UP)));
        if (!layout.earthCentred() && Math.abs(position.up()) > MAX_HEIGHT_METRES) {
            throw new InputException(
                    "these look like Earth-centred coordinates. Name their columns ecef_x, ecef_y and ecef_z.");
        }
        String name = cell(cells, columns.get(Role.NAME));
        return new Sensor(
                name.isEmpty() ? Integer.toString(row) : name,
                position,
                Cells.isTrue(cell(cells, columns.get(Role.USE)), "use", true)
                        && !Cells.isTrue(cell(cells, columns.get(Role.FLAGGED)), "flagged", false),
                quantity(cells, columns.getOrDefault(Role.DELAY_X, columns.get(Role.DELAY))),
                quantity(cells, columns.getOrDefault(Role.DELAY_Y, columns.get(Role.DELAY))));
    }

    private double quantity(List<String> cells, @Nullable Column column) {
        if (column == null) {
            return 0;
        }
        String text = cell(cells, column);
        if (!Cells.isNumber(text)) {
            throw new InputException(
                    "'" + Cells.shortened(text) + "' in column " + (column.index() + 1) + " is not a number.");
        }
        Cells.ungrouped(text).chars().filter(c -> c == '.' || c == ',').forEach(c -> decimalMarks.add((char) c));
        if (decimalMarks.size() > 1) {
            throw new InputException("'" + text + "' mixes decimal points and commas with earlier numbers. Use one of "
                    + "them, and no thousands separator.");
        }
        return Cells.number(text) * column.unit();
    }

    private static String cell(List<String> cells, @Nullable Column column) {
        return column == null || column.index() >= cells.size() ? "" : cells.get(column.index());
    }
}
