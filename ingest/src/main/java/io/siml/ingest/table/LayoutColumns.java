package io.siml.ingest.table;

import io.siml.core.InputException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What each column of a layout holds.
 *
 * @param width the number of columns
 * @param passedOver the headings that mean nothing here
 */
record LayoutColumns(Map<Role, Column> columns, int width, List<String> passedOver, boolean earthCentred) {
    private static final String EARTH = "(?:etrs|itrf|ecef)[_ -]?";

    /** What a column can hold. */
    enum Role {
        EAST("east", "x", "e", "easting", EARTH + "x"),
        NORTH("north", "y", "n", "northing", EARTH + "y"),
        UP("up", "z", "u", "height", EARTH + "z"),
        DELAY("delay"),
        DELAY_X("delay[_ ]x"),
        DELAY_Y("delay[_ ]y"),
        NAME("name"),
        USE("use"),
        FLAGGED("flagged"),
        INDEX("idx");

        private final String headings;

        Role(String... headings) {
            this.headings = String.join("|", headings);
        }
    }

    /** A column's place, and its unit in metres or seconds. */
    record Column(int index, double unit) {}

    private static final Map<String, Double> METRES_PER_UNIT =
            Map.of("m", 1.0, "metres", 1.0, "meters", 1.0, "cm", 0.01, "mm", 0.001, "km", 1000.0, "ft", 0.3048);
    private static final Map<String, Double> SECONDS_PER_UNIT =
            Map.of("s", 1.0, "ms", 1e-3, "us", 1e-6, "µs", 1e-6, "ns", 1e-9, "ps", 1e-12);
    private static final String UNIT =
            "(?:\\s*[(\\[]\\s*(.*?)\\s*[)\\]]|(?:_|\\s*/\\s*|\\s+in\\s+|\\s+)([cmk]?m|ft|[munµp]?s))?";

    /** East, north and up in metres, after a name if there are four columns. */
    static LayoutColumns headerless(int width) {
        Map<Role, Column> columns = new EnumMap<>(Role.class);
        columns.put(Role.EAST, new Column(width - 3, 1));
        columns.put(Role.NORTH, new Column(width - 2, 1));
        columns.put(Role.UP, new Column(width - 1, 1));
        if (width == 4) {
            columns.put(Role.NAME, new Column(0, 1));
        }
        return new LayoutColumns(columns, width, List.of(), false);
    }

    static boolean isHeader(List<String> cells) {
        return Stream.of(Role.EAST, Role.NORTH)
                .allMatch(role ->
                        cells.stream().anyMatch(cell -> match(role, cell).matches()));
    }

    static LayoutColumns fromHeader(List<String> cells) {
        Map<Role, Column> columns = new EnumMap<>(Role.class);
        for (int index = 0; index < cells.size(); index++) {
            for (Role role : Role.values()) {
                Matcher heading = match(role, cells.get(index));
                if (heading.matches() && columns.put(role, new Column(index, unitOf(role, heading))) != null) {
                    throw new InputException(
                            "two columns stand for " + role.name().toLowerCase(Locale.ROOT) + "; the second is '"
                                    + cells.get(index) + "'. Rename or remove one.");
                }
            }
        }
        // A column that is not understood might be the height, so it cannot be taken as 0.
        if (!columns.containsKey(Role.UP) && columns.size() < cells.size()) {
            throw new InputException("the header " + cells
                    + " has no column 'up' or 'z', and one that is not understood might be it."
                    + " Add one, or remove the others.");
        }
        long earthCentred = cells.stream()
                .filter(cell -> cell.toLowerCase(Locale.ROOT).matches(EARTH + "[xyz].*"))
                .count();
        if (earthCentred % 3 != 0) {
            throw new InputException(
                    "the header " + cells + " needs all of x, y and z as Earth-centred coordinates, or none.");
        }
        if (columns.containsKey(Role.DELAY_X) != columns.containsKey(Role.DELAY_Y)
                || columns.keySet().containsAll(Set.of(Role.DELAY, Role.DELAY_X))) {
            throw new InputException("the header " + cells + " needs one delay, or a delay_x and a delay_y.");
        }
        return new LayoutColumns(
                columns,
                cells.size(),
                cells.stream()
                        .filter(cell -> !cell.isEmpty()
                                && Arrays.stream(Role.values())
                                        .noneMatch(role -> match(role, cell).matches()))
                        .toList(),
                earthCentred > 0);
    }

    private static Matcher match(Role role, String cell) {
        return Pattern.compile("(?:" + role.headings + ")" + UNIT).matcher(cell.toLowerCase(Locale.ROOT));
    }

    /** A length is in metres unless it says otherwise. A delay must say. */
    private static double unitOf(Role role, Matcher heading) {
        boolean delay = role == Role.DELAY || role == Role.DELAY_X || role == Role.DELAY_Y;
        Map<String, Double> units = delay ? SECONDS_PER_UNIT : METRES_PER_UNIT;
        Double unit = units.get(
                Objects.requireNonNullElse(heading.group(1), Objects.requireNonNullElse(heading.group(2), "m")));
        if (unit == null) {
            throw new InputException("the unit of column '" + heading.group() + "' must be one of "
                    + new TreeSet<>(units.keySet()) + ".");
        }
        return unit;
    }
}
