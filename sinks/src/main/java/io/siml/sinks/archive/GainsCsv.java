package io.siml.sinks.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.WindowResult;
import io.siml.sinks.ResultSink;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.ejml.data.Complex_F64;

/**
 * Keeps the last solution of each of an array's channels, times the gains that it is on top of, as a CSV for --gains.
 */
public final class GainsCsv implements ResultSink, Sink<WindowResult> {
    private static final long serialVersionUID = 1L;

    private final String location;
    private final String array;
    private final ArraySetup setup;
    private final TreeMap<Double, double[]> solutions = new TreeMap<>();
    private boolean changed;

    public GainsCsv(String location, String array, ArraySetup setup) {
        this.location = location;
        this.array = array;
        this.setup = setup;
    }

    /** A solution on top of another calibration than the setup's own is passed over. */
    public void add(WindowResult result) {
        boolean own = result.channel().array().equals(array)
                && result.calibration().stream()
                        .allMatch(setup.frontend().calibration().name()::equals);
        result.estimate()
                .flatMap(estimate -> estimate.diagnostics().selfcal())
                .filter(selfcal -> own && selfcal.gains().length > 0)
                .ifPresent(selfcal -> {
                    solutions.put(result.channel().frequencyHz(), selfcal.gains());
                    changed = true;
                });
    }

    /** Returns false if there is nothing new to write. */
    public boolean write() throws IOException {
        if (!changed) {
            return false;
        }
        int polarisations = solutions.values().stream()
                        .mapToInt(gains -> gains.length)
                        .max()
                        .orElseThrow()
                / 2
                / setup.array().layout().size();
        StringBuilder text = new StringBuilder(
                "name,frequency_hz," + (polarisations == 1 ? "real,imag" : "real_x,imag_x,real_y,imag_y") + "\n");
        solutions.forEach(
                (hertz, gains) -> IntStream.range(0, setup.array().layout().size())
                        .forEach(row -> text.append(line(row, hertz, gains, polarisations))));
        int cut = Math.max(location.lastIndexOf('/'), location.lastIndexOf(File.separatorChar));
        Store store = new Store(location.substring(0, cut + 1));
        store.replace(store.file(location.substring(cut + 1)), text.toString().getBytes(UTF_8));
        changed = false;
        return true;
    }

    private String line(int row, double hertz, double[] gains, int polarisations) {
        int own = gains.length / 2 / setup.array().layout().size();
        String name = setup.array().layout().sensors().get(row).name();
        // A spreadsheet would run a name that starts like a formula. Blank space in front is read as nothing.
        return "\"" + (name.matches("(?s)[-=+@].*") ? " " : "") + name.replace("\"", "\"\"") + "\","
                + BigDecimal.valueOf(hertz).toPlainString()
                + IntStream.range(0, polarisations)
                        .mapToObj(p -> {
                            int at = 2 * (own * row + Math.min(p, own - 1));
                            Complex_F64 gain = setup.frontend()
                                    .calibration()
                                    .gains()
                                    .map(table -> table.at(hertz, polarisations * row + p, polarisations))
                                    .orElse(new Complex_F64(1, 0))
                                    .times(new Complex_F64(gains[at], gains[at + 1]));
                            return "," + (float) gain.real + "," + (float) gain.imaginary;
                        })
                        .collect(Collectors.joining())
                + "\n";
    }

    @Override
    public void attachTo(DataStream<WindowResult> results) {
        results.global().sinkTo(this).name("save gains").uid("save-gains").setParallelism(1);
    }

    /** It writes at each checkpoint. */
    @Override
    public SinkWriter<WindowResult> createWriter(WriterInitContext context) {
        return new SinkWriter<>() {
            @Override
            public void write(WindowResult result, Context element) {
                add(result);
            }

            @Override
            public void flush(boolean endOfInput) throws IOException {
                GainsCsv.this.write();
            }

            @Override
            public void close() {}
        };
    }
}
