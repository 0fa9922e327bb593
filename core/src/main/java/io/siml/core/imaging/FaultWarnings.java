package io.siml.core.imaging;

import io.siml.core.array.SensorArray;
import io.siml.core.selfcal.Diagnosis;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts into words what the known sources have shown to be wrong, and its cure. */
final class FaultWarnings {
    private FaultWarnings() {}

    /** The findings of both polarisations, with or without self-calibration and a solution of it. */
    static List<Warning> of(List<Diagnosis.Finding> findings, boolean solving, boolean solved, SensorArray array) {
        Map<Diagnosis.Kind, Set<Integer>> byKind = new EnumMap<>(Diagnosis.Kind.class);
        findings.forEach(finding -> byKind.computeIfAbsent(finding.kind(), kind -> new LinkedHashSet<>())
                .addAll(finding.sensors()));
        return byKind.entrySet().stream()
                .map(entry -> {
                    List<Integer> rows = List.copyOf(entry.getValue());
                    return switch (entry.getKey()) {
                        case MIRRORED ->
                            Warning.of(
                                    Warning.Kind.MIRRORED,
                                    "The known sources fit far better with the other phase sign, so the map is"
                                            + " turned by 180°. %s --conjugate.",
                                    array.conjugated() ? "Leave out" : "Add");
                        case UNCALIBRATED ->
                            Warning.of(
                                    Warning.Kind.UNCALIBRATED,
                                    "Known sources are up and in the data, but the map does not show them,"
                                            + " since the sensors' phases are wrong. Add --selfcal, or give"
                                            + " --gains that fit.");
                        case NO_CALIBRATOR ->
                            Warning.of(
                                    Warning.Kind.UNCALIBRATED,
                                    "No known source is up, so no gains are solved yet. Check the time and the"
                                            + " site, or list sources in a --catalogue.");
                        case REFUSED ->
                            Warning.of(
                                    solved ? Warning.Kind.STALE_CALIBRATION : Warning.Kind.UNCALIBRATED,
                                    "The known sources do not fit the data, so this window's solution is"
                                            + " refused, and %s. If that lasts, check the time, the site and the"
                                            + " layout, or try longer windows.",
                                    solved ? "the last good one stays" : "the map is without one");
                        case REVERSED ->
                            new Warning(
                                    Warning.Kind.SENSOR_REVERSED,
                                    "About 180° out of phase with the rest: " + names(rows, array) + ". "
                                            + (solving
                                                    ? "The solution makes up for it. To mend it, turn"
                                                    : "Add --selfcal, or turn")
                                            + " the antenna or its leads round.",
                                    rows);
                        case SWAPPED ->
                            new Warning(
                                    Warning.Kind.SENSORS_SWAPPED,
                                    "Each of these pairs suits the other's place: "
                                            + IntStream.range(0, rows.size() / 2)
                                                    .mapToObj(
                                                            pair -> names(rows.subList(2 * pair, 2 * pair + 2), array))
                                                    .collect(Collectors.joining("; "))
                                            + ". Exchange their cables, or their rows in the layout.",
                                    rows);
                    };
                })
                .toList();
    }

    private static String names(List<Integer> rows, SensorArray array) {
        return rows.stream()
                .map(row -> {
                    String name = array.layout().sensors().get(row).name();
                    return "sensor " + row + (name.isEmpty() || name.equals(row.toString()) ? "" : " (" + name + ")");
                })
                .collect(Collectors.joining(", "));
    }
}
