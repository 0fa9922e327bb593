package io.siml.sinks.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Results as a table, each with its brightest peak and its strongest source. */
final class ResultCsv {
    private static final List<String> FIELDS = List.of(
            "array",
            "frequency_hz",
            "method",
            "start",
            "end",
            "snapshots",
            "fill",
            "sensors",
            "flagged",
            "sieve",
            "noise",
            "noise_floor",
            "calibration",
            "problem",
            "fits");
    private static final List<String> PEAK_FIELDS = List.of("az", "el", "x", "y", "value", "power", "name");

    private static final List<String> SOURCE_FIELDS =
            List.of("az", "el", "x", "y", "power", "power_error", "position_error", "level_db", "name");

    private final CSVPrinter printer;

    ResultCsv(OutputStream out) throws IOException {
        printer = new CSVPrinter(new OutputStreamWriter(out, UTF_8), CSVFormat.RFC4180);
        printer.printRecord(Stream.of(
                        FIELDS.stream(),
                        PEAK_FIELDS.stream().map(field -> "peak_" + field),
                        SOURCE_FIELDS.stream().map(field -> "source_" + field),
                        Stream.of("band", "warnings"))
                .flatMap(names -> names)
                .toList());
    }

    void add(JsonNode result) throws IOException {
        JsonNode peak = result.path("peaks").path(0);
        JsonNode source = result.path("sources").path(0);
        JsonNode warnings = JsonNodeFactory.instance
                .arrayNode()
                .addAll(result.path("warnings").findValues("kind"));
        printer.printRecord(Stream.of(
                        FIELDS.stream().map(result::path),
                        PEAK_FIELDS.stream().map(peak::path),
                        SOURCE_FIELDS.stream().map(source::path),
                        Stream.of(result.path("band"), warnings))
                .flatMap(cells -> cells)
                .map(ResultCsv::cell)
                .toList());
    }

    /** An apostrophe keeps a spreadsheet from running a name as a formula, also where it splits at semicolons. */
    private static String cell(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().map(JsonNode::asText).collect(Collectors.joining(" "));
        }
        return value.isTextual() ? value.asText().replaceAll("(^|[;\t\r\n])(?=[\\s\"]*[-=+@])", "$1'") : value.asText();
    }

    void flush() throws IOException {
        printer.flush();
    }
}
