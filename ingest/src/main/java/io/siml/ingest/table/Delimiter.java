package io.siml.ingest.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The ways to separate cells, in the order in which they are tried. */
enum Delimiter {
    TAB('\t'),
    SEMICOLON(';'),
    BAR('|'),
    COMMA(','),
    SPACES(' ');

    private final char separator;

    Delimiter(char separator) {
        this.separator = separator;
    }

    /** The trimmed cells without empty ones at the end, or nothing if the line's quotes do not match up. */
    Optional<List<String>> split(String line) {
        // Between spaces, a unit in brackets stays with its column's name.
        String text =
                this == SPACES ? line.strip().replaceAll("\\s+(?=[(\\[])", "").replaceAll("\\s+", " ") : line;
        try {
            ObjectReader reader = Mapper.CSV
                    .readerFor(String[].class)
                    .with(CsvSchema.emptySchema().withColumnSeparator(separator));
            String[] raw = reader.readValue(text.replaceAll("(^|[,;|\t]) +\"", "$1\""));
            List<String> cells =
                    new ArrayList<>(Arrays.stream(raw).map(String::strip).toList());
            while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                cells.remove(cells.size() - 1);
            }
            return Optional.of(cells);
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    /** An enum's constants cannot share a static field of its own. */
    private static final class Mapper {
        static final CsvMapper CSV = new CsvMapper();
    }
}
