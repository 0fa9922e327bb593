package io.siml.ingest.table;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.frontend.Gains;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.slf4j.LoggerFactory;

/** Gives each sensor its row of a table of gains: by name where both have names, and otherwise in order. */
final class GainRows {
    /** Real and imaginary parts, of one polarisation or two. The name may be empty, and the frequency NaN. */
    record Row(String name, double frequencyHz, double[] parts) {}

    private GainRows() {}

    /** With {@code orderRules}, names that the layout does not know at all are mere labels. */
    static Gains gains(Path file, List<Row> rows, Layout layout, boolean orderRules) {
        SortedMap<Double, List<Row>> byFrequency =
                rows.stream().collect(Collectors.groupingBy(Row::frequencyHz, TreeMap::new, Collectors.toList()));
        if (byFrequency.isEmpty() || byFrequency.firstKey().isNaN()) {
            return ofOneFrequency(file, rows, layout, orderRules);
        }
        double[] parts = byFrequency.values().stream()
                .flatMapToDouble(own -> Arrays.stream(
                        ofOneFrequency(file, own, layout, orderRules).table().data))
                .toArray();
        if (parts.length % (2 * byFrequency.size() * layout.size()) != 0) {
            throw new InputException("its frequencies have different numbers of gains.");
        }
        return Gains.forArray(
                new ZMatrixRMaj(byFrequency.size(), parts.length / 2 / byFrequency.size(), true, parts),
                layout.size(),
                byFrequency.keySet().stream().mapToDouble(hertz -> hertz).toArray());
    }

    /** Whether a column holds the layout's names, or counts its rows where it has none. */
    static boolean namesTheSensors(List<String> cells, Layout layout) {
        Set<String> names = cells.stream().map(GainRows::key).collect(Collectors.toSet());
        List<String> sensors = keysOf(layout);
        return names.equals(Set.copyOf(sensors)) || (isNameless(sensors) && countsFromOne(names, sensors.size()));
    }

    private static List<String> keysOf(Layout layout) {
        return layout.sensors().stream().map(sensor -> key(sensor.name())).toList();
    }

    private static boolean isNameless(List<String> sensors) {
        return IntStream.range(0, sensors.size())
                .allMatch(row -> sensors.get(row).equals(Integer.toString(row)));
    }

    private static boolean countsFromOne(Set<String> names, int count) {
        return names.equals(
                IntStream.rangeClosed(1, count).mapToObj(Integer::toString).collect(Collectors.toSet()));
    }

    private static Gains ofOneFrequency(Path file, List<Row> rows, Layout layout, boolean orderRules) {
        double[] parts = inOrder(file, rows, layout, orderRules).stream()
                .flatMapToDouble(row -> Arrays.stream(row.parts))
                .toArray();
        if (parts.length == 4 * rows.size() && rows.size() != layout.size()) {
            throw new InputException(
                    "there are gains for " + rows.size() + " sensors, but the layout lists " + layout.size() + ".");
        }
        return Gains.forArray(new ZMatrixRMaj(1, parts.length / 2, true, parts), layout.size());
    }

    private static List<Row> inOrder(Path file, List<Row> rows, Layout layout, boolean orderRules) {
        List<String> sensors = keysOf(layout);
        List<String> names = rows.stream().map(row -> key(row.name)).toList();
        if (names.stream().allMatch(String::isEmpty) || names.equals(sensors)) {
            return rows;
        }
        boolean nameless = isNameless(sensors);
        if (nameless && countsFromOne(Set.copyOf(names), sensors.size())) {
            return rows.stream()
                    .sorted(Comparator.comparingInt(row -> Integer.parseInt(key(row.name))))
                    .toList();
        }
        if (Collections.disjoint(Set.copyOf(names), sensors) && (nameless || orderRules)) {
            if (!orderRules) {
                LoggerFactory.getLogger(GainRows.class)
                        .warn("{}: the layout has no names, so these gains are taken in their order.", file);
            }
            return rows;
        }
        checkNames(rows, layout);
        // Two rows of one name are its two polarisations.
        return rows.stream()
                .sorted(Comparator.comparingInt(row -> sensors.indexOf(key(row.name))))
                .toList();
    }

    private static void checkNames(List<Row> rows, Layout layout) {
        Map<String, Long> counts =
                rows.stream().collect(Collectors.groupingBy(row -> key(row.name), Collectors.counting()));
        Set<String> known = Set.copyOf(keysOf(layout));
        List<String> lacking = layout.sensors().stream()
                .map(Sensor::name)
                .filter(name -> !counts.containsKey(key(name)))
                .limit(5)
                .toList();
        List<String> unknown = rows.stream()
                .map(Row::name)
                .filter(name -> !known.contains(key(name)))
                .limit(5)
                .toList();
        if (!lacking.isEmpty() || !unknown.isEmpty()) {
            throw new InputException("the names do not match the layout's: "
                    + Stream.of(
                                    lacking.isEmpty() ? "" : "there is no gain for " + lacking,
                                    unknown.isEmpty() ? "" : "the layout has no sensor " + unknown)
                            .filter(part -> !part.isEmpty())
                            .collect(Collectors.joining(", and "))
                    + ". Without a column 'name', rows are taken in order.");
        }
        if (known.size() < layout.size() || Set.copyOf(counts.values()).size() > 1) {
            throw new InputException(
                    "a name occurs more often than the others, here or in the layout, so rows cannot be"
                            + " matched by it.");
        }
    }

    /** A spreadsheet drops the zeros in front of a number, and may add some behind it. */
    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT).replaceFirst("^0*(\\d+)([.,]0*)?$", "$1");
    }
}
