package io.siml.ingest.numeric;

import io.siml.core.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Picks the data among the named arrays of a file. */
public final class Variables {
    public static final String ACOULARS = "time_data";

    private Variables() {}

    /** The wanted one, or else the only one that has rows and columns. */
    public static String choose(Map<String, long[]> shapes, Optional<String> wanted) {
        List<String> fitting = wanted.isPresent()
                ? wanted.filter(shapes::containsKey).stream().toList()
                : shapes.containsKey(ACOULARS)
                        ? List.of(ACOULARS)
                        : shapes.entrySet().stream()
                                .filter(entry -> Arrays.stream(entry.getValue())
                                                .filter(side -> side > 1)
                                                .count()
                                        >= 2)
                                .map(Map.Entry::getKey)
                                .toList();
        if (fitting.size() == 1) {
            return fitting.get(0);
        }
        String listing = new TreeMap<>(shapes)
                .entrySet().stream()
                        .limit(20)
                        .map(entry -> entry.getKey() + " " + NumberArray.describe(entry.getValue()))
                        .collect(Collectors.joining(", "));
        throw new InputException(wanted.map(name -> "it has no data set '" + name + "'")
                        .orElse(
                                fitting.isEmpty()
                                        ? "it has no array of numbers with rows and columns, outside any struct or cell"
                                        : "it has several arrays")
                + (shapes.isEmpty() ? "." : ". Pick one with --dataset: " + listing + "."));
    }
}
