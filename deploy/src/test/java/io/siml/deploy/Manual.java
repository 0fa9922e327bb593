package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The docs' own words, for tests to run. */
final class Manual {
    private Manual() {}

    static String text(String file) {
        try {
            return Files.readString(Path.of("..", file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The one command of the page that starts so, in a block or between backticks. */
    static String command(String page, String start) {
        List<String> found = Pattern.compile("(?m)(?<=^    |`)" + Pattern.quote(start) + "[^`\n]*")
                .matcher(text("docs/" + page))
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
        assertThat(found).as(start).hasSize(1);
        return found.get(0);
    }

    /** The cells of the table that has this header. */
    static List<List<String>> table(String page, String header) {
        return text("docs/" + page)
                .lines()
                .dropWhile(line -> !line.equals(header))
                .skip(2)
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> Arrays.stream(line.substring(1).split("\\|"))
                        .map(String::strip)
                        .toList())
                .toList();
    }
}
