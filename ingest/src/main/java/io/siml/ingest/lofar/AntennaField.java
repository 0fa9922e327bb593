package io.siml.ingest.lofar;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A station's AntennaField.conf: for each field, its centre and its dipoles' offsets, in Earth-centred axes. */
public final class AntennaField {
    public static final List<String> SETS = List.of("LBA", "LBA_INNER", "LBA_OUTER", "LBA_SPARSE_EVEN", "HBA");

    /** Each side is a count, or a range such as (0,95). */
    private static final String SIDE = "(?:\\d+|\\(0,\\d+\\))";

    private static final Pattern FIELD = Pattern.compile("(?m)^[ \t]*([LH]BA)\\s+" + SIDE + "\\s*\\[([^\\]]*)]\\s*"
            + SIDE + "\\s*x\\s*" + SIDE + "\\s*x\\s*" + SIDE + "\\s*\\[([^\\]]*)]");

    private AntennaField() {}

    public static boolean isOne(String text) {
        return FIELD.matcher(withoutComments(text)).find();
    }

    /**
     * The Earth-centred places of the set that is chosen from the low band's size. Without one, there must be one
     * field.
     */
    public static Layout parse(String text, IntFunction<Optional<String>> chosen) {
        Map<String, MatchResult> fields = new TreeMap<>();
        FIELD.matcher(withoutComments(text)).results().forEach(field -> fields.put(field.group(1), field));
        int lowBand = fields.containsKey("LBA") ? numbers(fields.get("LBA").group(3)).length / 6 : 0;
        String wanted = chosen.apply(lowBand)
                .or(() -> fields.keySet().stream().findFirst().filter(any -> fields.size() == 1))
                .orElse("");
        MatchResult field = fields.get(wanted.replaceFirst("_.*", ""));
        if (field == null) {
            throw new InputException("it holds the fields " + fields.keySet()
                    + ". Say which antennas recorded, with --antenna-set " + String.join(", ", SETS) + ".");
        }
        double[] centre = numbers(field.group(2));
        double[] offsets = numbers(field.group(3));
        if (centre.length != 3 || offsets.length % 6 != 0) {
            throw new InputException(
                    "the field " + field.group(1) + " needs 3 numbers for its centre, and 6 for each antenna.");
        }
        return new Layout(rowsOf(wanted, offsets.length / 6)
                .mapToObj(row -> new Sensor(
                        field.group(1) + row,
                        new Vector3(
                                centre[0] + offsets[6 * row],
                                centre[1] + offsets[6 * row + 1],
                                centre[2] + offsets[6 * row + 2]),
                        true))
                .toList());
    }

    /** A Dutch station has an inner and an outer antenna on each receiver, and listens to one of them. */
    private static IntStream rowsOf(String set, int antennas) {
        int half = antennas / 2;
        return switch (set) {
            case "LBA_INNER" -> IntStream.range(0, half);
            case "LBA_OUTER" -> IntStream.range(half, antennas);
            case "LBA_SPARSE_EVEN" -> IntStream.range(0, half).map(receiver -> receiver + receiver % 2 * half);

            default -> IntStream.range(0, antennas);
        };
    }

    private static double[] numbers(String text) {
        try {
            return Arrays.stream(text.strip().split("\\s+"))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } catch (NumberFormatException e) {
            throw new InputException("a position is not a number (" + e.getMessage() + ").", e);
        }
    }

    private static String withoutComments(String text) {
        return text.replaceAll("#.*", "");
    }
}
