package io.siml.ingest.table;

import io.siml.core.InputException;
import io.siml.core.array.Vector3;
import io.siml.core.sky.NamedSource;
import io.siml.ingest.file.UserFiles;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Reads a user's list of sources: a name, a place on the sky or at the array, and perhaps a power. */
public final class CatalogueFile {
    private static final String UNIT = "(_?j2000)?(_(deg|degrees?|°|h|hours?|hms|dms|rad))?";
    private static final Pattern SEXAGESIMAL =
            Pattern.compile("([-+−–]?) ?(\\d+) ?([:hd°º ]) *([0-5]?\\d(?:[.,]\\d*)?)(?: ?[m'′’]| ?[:m'′’ ]"
                    + " *([0-5]?\\d(?:[.,]\\d*)?) ?(?:[s\"″”]|'')?)?");
    private static final Pattern WITH_UNIT = Pattern.compile("(.*\\d) ?(h|d|deg|°|º)");

    private CatalogueFile() {}

    public static List<NamedSource> read(Path path) {
        UserFiles.Text content = UserFiles.read(path);
        if (content.guessed()) {
            LoggerFactory.getLogger(CatalogueFile.class)
                    .warn("{}: it is not Unicode, so its names are read as Windows-1252.", path);
        }
        List<NamedSource> sources = UserFiles.naming(
                path,
                () -> HeadedTable.read(
                                content.text(),
                                "name|power|[xyz]|(ra|dec|az|el)" + UNIT,
                                "name,ra,dec or name,az,el or name,x,y,z")
                        .stream()
                        .map(row -> row.as(CatalogueFile::source))
                        .toList());
        if (sources.isEmpty()) {
            LoggerFactory.getLogger(CatalogueFile.class).warn("{}: it lists no source.", path);
        }
        return sources;
    }

    private static NamedSource source(HeadedTable.Row row) {
        return place(row).withPower(isFilled(row, "power") ? row.number("power") : 1);
    }

    /** A table may have several kinds of columns, of which each row fills one. */
    private static NamedSource place(HeadedTable.Row row) {
        String name = row.text("name");
        if (Stream.of("ra", "dec").noneMatch(angle -> isFilled(row, angle))) {
            if (isFilled(row, "az") || isFilled(row, "el")) {
                if (Math.abs(degrees(row, "el")) > 90) {
                    throw new InputException("an elevation must be from -90 to 90.");
                }
                return NamedSource.toward(name, Vector3.toward(degrees(row, "az"), degrees(row, "el")));
            }
            if (Stream.of("x", "y", "z").anyMatch(axis -> isFilled(row, axis))) {
                return NamedSource.at(name, new Vector3(row.number("x"), row.number("y"), row.number("z")));
            }
        }
        return new NamedSource(name, degrees(row, "ra"), degrees(row, "dec"));
    }

    private static boolean isFilled(HeadedTable.Row row, String heading) {
        return row.cells().entrySet().stream()
                .anyMatch(cell -> cell.getKey().matches(heading + UNIT)
                        && !cell.getValue().isEmpty());
    }

    /** A mark in the cell gives its unit, or else the heading. Without either, a sexagesimal ra is in hours. */
    private static double degrees(HeadedTable.Row row, String angle) {
        String heading = row.cells().keySet().stream()
                .filter(each -> each.matches(angle + UNIT))
                .min(Comparator.comparingInt(String::length).thenComparing(each -> each))
                .orElse(angle);
        String text = row.text(heading).toLowerCase(Locale.ROOT);
        Matcher parts = SEXAGESIMAL.matcher(text);
        Matcher marked = WITH_UNIT.matcher(text);
        boolean hours = heading.matches(".*_(h|hours?|hms)");
        if (parts.matches()) {
            double size = Cells.number(parts.group(2))
                    + Cells.number(parts.group(4)) / 60
                    + Cells.number(Objects.requireNonNullElse(parts.group(5), "0")) / 3600;
            boolean bare = parts.group(3).matches("[: ]");
            return inDegrees(
                    parts.group(1).matches("[-−–]") ? -size : size,
                    bare
                            ? angle.equals("ra") && !heading.matches(".*_(d.*|°)")
                            : parts.group(3).equals("h"),
                    text,
                    angle);
        }
        if (marked.matches() && Cells.isNumber(marked.group(1))) {
            return inDegrees(Cells.number(marked.group(1)), marked.group(2).equals("h"), text, angle);
        }
        return heading.endsWith("_rad")
                ? Math.toDegrees(row.number(heading))
                : inDegrees(row.number(heading), hours, text, angle);
    }

    private static double inDegrees(double value, boolean hours, String text, String angle) {
        if (hours && (!angle.equals("ra") || value > 24)) {
            throw new InputException("'" + Cells.shortened(text) + "' in column " + angle
                    + " cannot be in hours. Write degrees as in 262d30m00s, or call the column " + angle + "_deg.");
        }
        return hours ? 15 * value : value;
    }
}
