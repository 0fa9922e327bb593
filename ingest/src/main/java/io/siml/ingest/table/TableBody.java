package io.siml.ingest.table;

import io.siml.core.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * The rows below a header, without what people put around them.
 *
 * @param header with the units of a row of units, as if they had been written behind each heading
 */
record TableBody(List<String> header, List<Line> rows) {
    private static final String UNIT = "[cmk]?m|ft|[munµp]?s|deg|rad|°|h|hms|dms|[kmg]?hz";
    private static final Pattern IN_HEADING = Pattern.compile(".*[_ (\\[/](" + UNIT + ")[)\\]]?(_[xy])?");
    private static final Pattern IN_CELL = Pattern.compile("[-–—:]*|[(\\[]?(?:jy|(" + UNIT + "))[)\\]]?");
    private static final int MAX_LINES_OF_A_ROW = 20;

    /** A row, and the number of the line that it starts on. */
    record Line(int number, List<String> cells) {}

    /** With {@code namesFirst}, a row may start with a name such as "#1". */
    static TableBody of(List<String> lines, int first, Delimiter delimiter, List<String> header, boolean namesFirst) {
        List<Line> rows = new ArrayList<>();
        int index = first;
        while (index < lines.size()) {
            String line = lines.get(index);
            boolean named = namesFirst && line.matches("\\s*\"?#\\d.*") && isRow(line, delimiter);
            index += Cells.isBlank(line) || (Cells.isComment(line) && !named)
                    ? 1
                    : addRow(lines, index, delimiter, rows);
        }
        if (rows.size() > 1 && isTotal(rows.get(rows.size() - 1))) {
            LoggerFactory.getLogger(TableBody.class)
                    .warn(
                            "Line {} of a table is passed over, as a row of totals.",
                            rows.remove(rows.size() - 1).number);
        }
        return !header.isEmpty() && !rows.isEmpty() && holdsUnits(rows.get(0))
                ? new TableBody(withUnits(header, rows.get(0)), rows.subList(1, rows.size()))
                : new TableBody(header, rows);
    }

    /** Converts each row, and puts its line in front of any fault. */
    <T> List<T> map(int width, Function<Line, T> convert) {
        List<T> converted = new ArrayList<>();
        for (Line row : rows) {
            try {
                if (row.cells.size() > width) {
                    throw new InputException(
                            "it has " + row.cells.size() + " cells, but there are " + width + " columns.");
                }
                converted.add(convert.apply(row));
            } catch (InputException e) {
                throw e.in("line " + row.number);
            }
        }
        return converted;
    }

    private static boolean isRow(String line, Delimiter delimiter) {
        return line.matches("\\s*\"?#\\d+\"?\\s*[,;|\t].*")
                || delimiter
                        .split(line)
                        .filter(cells -> Cells.numbersIn(cells) >= 2)
                        .isPresent();
    }

    /** Returns how many lines it took, since a quoted cell may hold line breaks. */
    private static int addRow(List<String> lines, int index, Delimiter delimiter, List<Line> rows) {
        for (int count = 1; count <= Math.min(MAX_LINES_OF_A_ROW, lines.size() - index); count++) {
            Optional<List<String>> cells = delimiter.split(String.join(" ", lines.subList(index, index + count)));
            if (cells.isPresent() && !swallowsARow(cells.get(), count)) {
                rows.add(new Line(index + 1, cells.get()));
                return count;
            }
        }
        throw new InputException("its quotes do not match up.").in("line " + (index + 1));
    }

    /** Two stray quotes would make one name of the rows between them. */
    private static boolean swallowsARow(List<String> cells, int lineCount) {
        return lineCount > 1 && cells.stream().anyMatch(cell -> cell.matches(".*\\d[,;|\t ]+[-+]?\\.?\\d.*"));
    }

    private static boolean isTotal(Line row) {
        return !row.cells.isEmpty() && row.cells.get(0).matches("(?i)((grand )?totals?|sum):?");
    }

    private static boolean holdsUnits(Line row) {
        return row.cells.stream()
                .allMatch(cell -> IN_CELL.matcher(cell.toLowerCase(Locale.ROOT)).matches());
    }

    private static List<String> withUnits(List<String> header, Line units) {
        List<String> headings = new ArrayList<>(header);
        for (int k = 0; k < Math.min(header.size(), units.cells.size()); k++) {
            Matcher below = IN_CELL.matcher(units.cells.get(k).toLowerCase(Locale.ROOT));
            Matcher above = IN_HEADING.matcher(header.get(k).toLowerCase(Locale.ROOT));
            if (!below.matches() || below.group(1) == null) {
                continue;
            }
            if (!above.matches()) {
                headings.set(k, header.get(k) + " (" + below.group(1) + ")");
            } else if (!above.group(1).equals(below.group(1))) {
                throw new InputException("the column '" + header.get(k) + "' cannot also be in " + below.group(1) + ".")
                        .in("line " + units.number);
            }
        }
        return headings;
    }
}
