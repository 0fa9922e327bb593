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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads and writes layouts, one sensor a row. docs/configuration.md lists the forms that are understood. */
public final class LayoutCsv {

    private static final Pattern BLANK = Pattern.compile("[\\s,;|\"]*");
    private static final Pattern COMMENT = Pattern.compile("\\s*\"?#.*");
    /** No array stands this far above its own origin, while Earth-centred coordinates almost always do. */
    private static final double MAX_HEIGHT_METRES = 1e5;

    /** How the rows are written, and the index of the first line that can hold one. */
    private record Table(Delimiter delimiter, LayoutColumns columns, int firstLine) {}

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
        List<Sensor> sensors = new ArrayList<>();
        for (int index = table.firstLine(); index < lines.size(); index++) {
            String line = lines.get(index);
            try {
                if (holdsRow(line, table)) {
                    List<String> cells = table.delimiter()
                            .split(line)
                            .orElseThrow(() -> new InputException("its quotes do not match up."));
                    sensors.add(sensor(cells, table.columns(), sensors.size()));
                }
            } catch (InputException e) {
                throw e.in("line " + (index + 1));
            }
        }
        Layout layout = new Layout(sensors);
        if (!table.columns().passedOver().isEmpty()) {
            LoggerFactory.getLogger(LayoutCsv.class)
                    .warn(
                            "{}: the columns {} are not used.",
                            file,
                            table.columns().passedOver());
        }
        return table.columns().earthCentred() ? toLocal(layout) : new Placed(layout, Optional.empty());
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

    private static boolean holdsRow(String line, Table table) {
        if (!COMMENT.matcher(line).matches()) {
            return !BLANK.matcher(line).matches();
        }
        // A sensor may be called "#1". Dropping it would shift every later row.
        Column name = table.columns().columns().get(Role.NAME);
        return name != null
                && name.index() == 0
                && line.matches("\\s*\"?#\\d.*")
                && table.delimiter()
                        .split(line)
                        .filter(cells -> numbersIn(cells) >= 2)
                        .isPresent();
    }

    private Optional<Table> findHeader() {
        Optional<Table> commented = Optional.empty();
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            boolean comment = COMMENT.matcher(line).matches();
            for (Delimiter delimiter : Delimiter.values()) {
                // NumPy's savetxt writes the header as a comment.
                List<String> cells = delimiter
                        .split(line.replaceFirst("^\\s*#(?!\\s*[,;|\t])", ""))
                        .orElse(List.of());
                if (LayoutColumns.isHeader(cells) && nextRowFits(index, delimiter, cells.size())) {
                    Table table = new Table(delimiter, LayoutColumns.fromHeader(cells), index + 1);
                    if (!comment) {
                        return Optional.of(table);
                    }
                    commented = Optional.of(table);
                    break;
                }
                if (!comment && numbersIn(cells) >= 3) {
                    return commented;
                }
            }
        }
        return commented;
    }

    /** Tells a header from a title or comment that merely mentions east and north. */
    private boolean nextRowFits(int header, Delimiter delimiter, int width) {
        boolean prose = delimiter == Delimiter.SPACES
                || COMMENT.matcher(lines.get(header)).matches();
        return !prose
                || lines.stream()
                        .skip(header + 1L)
                        .filter(line -> !BLANK.matcher(line).matches()
                                && !COMMENT.matcher(line).matches())
                        .findFirst()
                        .flatMap(delimiter::split)
                        .filter(cells -> cells.size() == width && numbersIn(cells) >= 2)
                        .isPresent();
    }

    /** Without a header, only a short title may come first: a longer line may be a header that means something else. */
    private Table findFirstRow() {
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            if (BLANK.matcher(line).matches() || COMMENT.matcher(line).matches()) {
                continue;
            }
            for (Delimiter delimiter : Delimiter.values()) {
                List<String> cells = delimiter.split(line).orElse(List.of());
                if (numbersIn(cells) == 3
                        && (cells.size() == 3 || (cells.size() == 4 && !Cells.isNumber(cells.get(0))))) {
                    return new Table(delimiter, LayoutColumns.headerless(cells.size()), index);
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
        if (cells.size() > layout.width()) {
            throw new InputException(
                    "it has " + cells.size() + " cells, but there are " + layout.width() + " columns.");
        }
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
                isTrue(cell(cells, columns.get(Role.USE)), "use", true)
                        && !isTrue(cell(cells, columns.get(Role.FLAGGED)), "flagged", false),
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

    private static boolean isTrue(String cell, String heading, boolean ifEmpty) {
        String word = cell.toLowerCase(Locale.ROOT);
        if (!word.matches("|[01]([.,]0*)?|true|false|yes|no|y|n")) {
            throw new InputException(
                    "'" + Cells.shortened(cell) + "' in column '" + heading + "' is not 1, 0, true, false, yes or no.");
        }
        return word.isEmpty() ? ifEmpty : !word.matches("0.*|false|no?");
    }

    private static String cell(List<String> cells, @Nullable Column column) {
        return column == null || column.index() >= cells.size() ? "" : cells.get(column.index());
    }

    private static long numbersIn(List<String> cells) {
        return cells.stream().filter(Cells::isNumber).count();
    }
}
