package io.siml.ingest.table;

import io.siml.core.InputException;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers and blank space as spreadsheets and web pages write them. */
final class Cells {
    private static final String EXPONENT = "([eE][-+−]?\\d{1,3})?";
    private static final Pattern PLAIN = Pattern.compile("[-+−]?(\\d+[.,]?\\d*|[.,]\\d+)" + EXPONENT);

    /** Thousands are set apart by something that cannot be the decimal mark. */
    private static final Pattern GROUPED = Pattern.compile(
            "[-+−]?[1-9]\\d{0,2}(([ '’]\\d{3}){1,5}([.,]\\d*)?|(,\\d{3}){1,5}\\.\\d*|(\\.\\d{3}){1,5},\\d*)");

    /** Accountants' ways to write a negative number. */
    private static final Pattern NEGATIVE = Pattern.compile("\\(([\\d.,][^()]*)\\)|([\\d.,].*)[-−]");

    private static final Pattern BLANK = Pattern.compile("[\\s,;|\"]*|\\s*```\\w*\\s*");

    /**
     * What a spreadsheet puts in a cell that it cannot compute or fit is no comment: dropping it would shift the rows.
     */
    private static final Pattern COMMENT =
            Pattern.compile("\\s*\"?#(?!N/A|NAME\\?|[A-Z/0]{3,12}!|#{2,}\"?[,;|\t]\\s*\"?[-+#\\d]).*");

    private Cells() {}

    /** Every kind of space becomes a plain one, what has no width goes, and an accent has one spelling. */
    static List<String> lines(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("\\p{Zs}", " ")
                .replaceAll("[\u200B\u200E\u200F\u2060\uFEFF]", "")
                .lines()
                .toList();
    }

    /** Also the fence around a table that was copied from Markdown. */
    static boolean isBlank(String line) {
        return BLANK.matcher(line).matches();
    }

    static boolean isComment(String line) {
        return COMMENT.matcher(line).matches();
    }

    static boolean isNumber(String cell) {
        String text = plain(cell);
        return PLAIN.matcher(text).matches() || GROUPED.matcher(text).matches();
    }

    static long numbersIn(List<String> cells) {
        return cells.stream().filter(Cells::isNumber).count();
    }

    /** With digits of ordinary width, and the sign in front. Unicode's own folding would also turn 10² into 102. */
    private static String plain(String cell) {
        StringBuilder text = new StringBuilder();
        cell.chars().forEach(c -> text.append((char) (c >= '！' && c <= '～' ? c - '！' + '!' : c)));
        Matcher negative = NEGATIVE.matcher(text);
        return negative.matches()
                ? "-" + Objects.requireNonNullElse(negative.group(1), negative.group(2))
                : text.toString();
    }

    /** Without what sets its thousands apart. */
    static String ungrouped(String number) {
        return plain(number).replaceAll("[ '’]|[.,](?=.*[.,])", "");
    }

    static double number(String cell) {
        return Double.parseDouble(ungrouped(cell).replace(',', '.').replace('−', '-'));
    }

    static String shortened(String text) {
        return text.length() <= 60 ? text : text.substring(0, 60) + "…";
    }

    static boolean isTrue(String cell, String heading, boolean ifEmpty) {
        String word = cell.toLowerCase(Locale.ROOT);
        if (!word.matches("|[01]([.,]0*)?|true|false|yes|no|y|n")) {
            throw new InputException(
                    "'" + shortened(cell) + "' in column '" + heading + "' is not 1, 0, true, false, yes or no.");
        }
        return word.isEmpty() ? ifEmpty : !word.matches("0.*|false|no?");
    }
}
