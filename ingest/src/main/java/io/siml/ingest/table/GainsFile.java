package io.siml.ingest.table;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.frontend.Gains;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.lofar.CalTable;
import io.siml.ingest.numeric.NpyFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.slf4j.LoggerFactory;

/** Reads complex gains from a LOFAR CalTable, a NumPy file, Acoular's XML or a CSV. */
public final class GainsFile {
    private static final String HEADINGS = "name|(real|re|imag|im|amplitude|phase(_deg|_rad)?)(_[xy])?";
    private static final String FREQUENCY = "freq(uency)?(_.*)?";
    private static final Pattern MISSING = Pattern.compile("(?i)[-+]?(nan|inf|infinity)|na|n/a|#n/a|#num!|null|none|");

    private GainsFile() {}

    public static Gains read(Path path, Layout layout) {
        Optional<CalTable> table = CalTable.at(path);
        if (table.isPresent()) {
            return table.get().gains(layout.size());
        }
        if (UserFiles.naming(path, () -> NpyFile.isOne(path))) {
            ZMatrixRMaj matrix = NpyFile.readMatrix(path);
            return UserFiles.naming(path, () -> ofMatrix(matrix, layout.size()));
        }
        String text = UserFiles.read(path).text();
        return UserFiles.naming(path, () -> {
            if (text.stripLeading().startsWith("<")) { // Acoular multiplies the samples by its factor.
                return GainRows.gains(
                        path,
                        AcoularXml.read(text, row -> named(row, "name", 1 / number(row, "factor"), 0)),
                        layout,
                        true);
            }
            return GainRows.gains(path, rowsOf(path, text, layout), layout, false);
        });
    }

    private static List<GainRows.Row> rowsOf(Path path, String text, Layout layout) {
        List<HeadedTable.Row> rows = HeadedTable.read(
                text, HEADINGS, "real,imag or amplitude,phase_deg, with _x and _y for two polarisations");
        List<String> others = rows.stream()
                .limit(1)
                .flatMap(row -> row.cells().keySet().stream())
                .filter(heading -> !heading.matches(HEADINGS + "|use|flagged|" + FREQUENCY))
                .sorted()
                .collect(Collectors.toCollection(ArrayList::new));
        if (others.stream().anyMatch(heading -> heading.startsWith("amplitude_db"))) {
            throw new InputException("an amplitude in dB is not read. Give 10^(dB/20) in a column 'amplitude'.");
        }
        String names = others.stream()
                .filter(heading -> !rows.get(0).has("name")
                        && !heading.isEmpty()
                        && GainRows.namesTheSensors(
                                rows.stream().map(row -> row.text(heading)).toList(), layout))
                .findFirst()
                .orElse("name");
        others.removeAll(List.of(names, ""));
        if (!others.isEmpty()) {
            LoggerFactory.getLogger(GainsFile.class).warn("{}: the columns {} are not used.", path, others);
        }
        return rows.stream()
                .map(row -> row.as(
                        each -> named(each, names, isFlagged(each) ? new double[parts(each).length] : parts(each))))
                .toList();
    }

    private static boolean isFlagged(HeadedTable.Row row) {
        return (row.has("use") && !Cells.isTrue(row.text("use"), "use", true))
                || (row.has("flagged") && Cells.isTrue(row.text("flagged"), "flagged", false));
    }

    private static Gains ofMatrix(ZMatrixRMaj table, int sensors) {
        if (table.numCols == 2 && table.numRows > 1 && table.numRows != sensors && sensors > 2) {
            throw new InputException(
                    "there are gains for " + table.numRows + " sensors, but the layout lists " + sensors + ".");
        }
        // A row per sensor, with a column per polarisation, lies in memory as one row of inputs.
        if (table.numCols <= 2) {
            table.reshape(1, table.numRows * table.numCols);
        }
        return Gains.forArray(table, sensors);
    }

    private static GainRows.Row named(HeadedTable.Row row, String names, double... parts) {
        return new GainRows.Row(row.has(names) ? row.text(names) : "", frequencyHz(row), parts);
    }

    /** NaN if the table has no such column. */
    private static double frequencyHz(HeadedTable.Row row) {
        for (String heading : row.cells().keySet()) {
            if (heading.matches(FREQUENCY)) {
                int unit = List.of("hz", "khz", "mhz", "ghz").indexOf(heading.replaceFirst(".*_", ""));
                if (unit < 0) {
                    throw new InputException(
                            "the column '" + heading + "' needs a unit, as in frequency_hz or frequency_mhz.");
                }
                return row.number(heading) * Math.pow(1000, unit);
            }
        }
        return Double.NaN;
    }

    private static double[] parts(HeadedTable.Row row) {
        boolean two = row.cells().keySet().stream()
                .anyMatch(heading -> heading.matches(HEADINGS) && heading.matches(".*_[xy]"));
        return (two ? Stream.of("_x", "_y") : Stream.of(""))
                .flatMapToDouble(suffix -> {
                    if (row.has("amplitude" + suffix)
                            || (row.has("phase_deg" + suffix)
                                    && !row.has("real" + suffix)
                                    && !row.has("re" + suffix))) {
                        double phase = row.has("phase_rad" + suffix) && !row.has("phase_deg" + suffix)
                                ? number(row, "phase_rad" + suffix)
                                : Math.toRadians(number(row, "phase_deg" + suffix));
                        return DoubleStream.of(Math.cos(phase), Math.sin(phase))
                                .map(part -> part * number(row, "amplitude" + suffix));
                    }
                    return Stream.of("real", "imag")
                            .map(part -> row.has(part.substring(0, 2) + suffix) ? part.substring(0, 2) : part)
                            .mapToDouble(part -> number(row, part + suffix));
                })
                .toArray();
    }

    /** A dead sensor has no gain at all. One empty cell beside a number is a slip. */
    private static double number(HeadedTable.Row row, String heading) {
        boolean slip = row.text(heading).isEmpty()
                && row.cells().entrySet().stream()
                        .anyMatch(cell -> !cell.getKey().equals("name")
                                && cell.getKey().matches(HEADINGS)
                                && cell.getKey().endsWith("_y") == heading.endsWith("_y")
                                && Cells.isNumber(cell.getValue()));
        return MISSING.matcher(row.text(heading)).matches() && !slip ? Double.NaN : row.number(heading);
    }
}
