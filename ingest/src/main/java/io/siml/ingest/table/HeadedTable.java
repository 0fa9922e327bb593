package io.siml.ingest.table;

import io.siml.core.InputException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A small table whose columns are known by a header, with any delimiter and either decimal mark. */
final class HeadedTable {
    /** One row's cells by heading. That is in lower case, with an underscore before a unit or a polarisation. */
    record Row(Map<String, String> cells, int line) {
        /** Puts the line in front of any fault. */
        <T> T as(Function<Row, T> convert) {
            try {
                return convert.apply(this);
            } catch (InputException e) {
                throw e.in("line " + line);
            }
        }

        boolean has(String heading) {
            return cells.containsKey(heading);
        }

        String text(String heading) {
            String cell = cells.get(heading);
            if (cell == null) {
                throw new InputException(
                        "there is no column '" + heading + "'. The header has " + new TreeSet<>(cells.keySet()) + ".");
            }
            return cell;
        }

        double number(String heading) {
            if (!Cells.isNumber(text(heading))) {
                throw new InputException(
                        "'" + Cells.shortened(text(heading)) + "' in column " + heading + " is not a number.");
            }
            return Cells.number(text(heading));
        }
    }

    private static final int MAX_LINES_ABOVE = 1000;

    private HeadedTable() {}

    /** The header is the line with the most cells that match the pattern. {@code expected} describes it to the user. */
    static List<Row> read(String text, String headingPattern, String expected) {
        List<String> lines = Cells.lines(text);
        int header = -1;
        long best = 0;
        Delimiter chosen = Delimiter.COMMA;
        for (int index = 0; index < Math.min(lines.size(), MAX_LINES_ABOVE); index++) {
            for (Delimiter delimiter : Delimiter.values()) {
                List<String> headings = headings(lines.get(index), delimiter);
                long known = headings.stream()
                        .filter(heading -> heading.matches(headingPattern))
                        .count();
                // A title or a comment may mention the columns too, among other words.
                long score = known == 0
                        ? 0
                        : 100 * known
                                + Math.max(0, 50 + known - headings.size())
                                + (lines.get(index).strip().startsWith("#") ? 0 : 1);
                if (score > best) {
                    best = score;
                    header = index;
                    chosen = delimiter;
                }
            }
        }
        if (header < 0) {
            throw new InputException("there is no header with the columns " + expected + ".");
        }
        List<String> written = headings(lines.get(header), chosen);
        return rows(
                TableBody.of(lines, header + 1, chosen, written, written.get(0).equals("name")), headingPattern);
    }

    private static List<Row> rows(TableBody body, String headingPattern) {
        List<String> headings = body.header().stream().map(HeadedTable::key).toList();
        headings.stream()
                .filter(heading -> heading.matches(headingPattern) && Collections.frequency(headings, heading) > 1)
                .findFirst()
                .ifPresent(heading -> {
                    throw new InputException("two columns are called '" + heading + "'. Rename or remove one.");
                });
        return body.map(headings.size(), line -> {
            List<String> cells = line.cells();
            Map<String, String> named = new HashMap<>();
            IntStream.range(0, headings.size())
                    .forEach(i -> named.put(headings.get(i), i < cells.size() ? cells.get(i) : ""));
            return new Row(named, line.number());
        });
    }

    private static List<String> headings(String line, Delimiter delimiter) {
        return delimiter
                .split(line.replaceFirst("^\\s*#(?!\\s*[,;|\t])", "").toLowerCase(Locale.ROOT))
                .orElse(List.of())
                .stream()
                .map(HeadedTable::key)
                .toList();
    }

    private static String key(String heading) {
        return heading.replaceAll("[)\\]]$", "").replaceAll("[\\s(\\[/-]+", "_");
    }
}
