package io.siml.ingest.table;

import java.util.List;
import java.util.regex.Pattern;

/** Numbers and blank space as spreadsheets and web pages write them. */
final class Cells {
    private static final String EXPONENT = "([eE][-+−]?\\d{1,3})?";
    private static final Pattern PLAIN = Pattern.compile("[-+−]?(\\d+[.,]?\\d*|[.,]\\d+)" + EXPONENT);

    /** Thousands are set apart by something that cannot be the decimal mark. */
    private static final Pattern GROUPED = Pattern.compile(
            "[-+−]?[1-9]\\d{0,2}(([ '’]\\d{3}){1,5}([.,]\\d*)?|(,\\d{3}){1,5}\\.\\d*|(\\.\\d{3}){1,5},\\d*)");

    private Cells() {}

    /** Every kind of space becomes a plain one, and what has no width goes. */
    static List<String> lines(String text) {
        return text.replaceAll("\\p{Zs}", " ")
                .replaceAll("[\u200B\u200E\u200F\u2060\uFEFF]", "")
                .lines()
                .toList();
    }

    static boolean isNumber(String cell) {
        return PLAIN.matcher(cell).matches() || GROUPED.matcher(cell).matches();
    }

    /** Without what sets its thousands apart. */
    static String ungrouped(String number) {
        return number.replaceAll("[ '’]|[.,](?=.*[.,])", "");
    }

    static double number(String cell) {
        return Double.parseDouble(ungrouped(cell).replace(',', '.').replace('−', '-'));
    }

    static String shortened(String text) {
        return text.length() <= 60 ? text : text.substring(0, 60) + "…";
    }
}
