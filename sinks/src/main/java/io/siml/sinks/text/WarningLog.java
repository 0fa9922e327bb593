package io.siml.sinks.text;

import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Channel;
import io.siml.sinks.ResultSink;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.slf4j.LoggerFactory;

/** Tells each kind of warning once for each array, on standard error or in a cluster's log. */
public final class WarningLog implements ResultSink, Sink<String> {
    private static final long serialVersionUID = 1L;

    /** Parts a warning's array and kind from its sentence. Neither holds a control character. */
    private static final String SEPARATOR = "\n";

    private final Set<String> told = new HashSet<>();

    public void tell(WindowResult result) {
        sentences(result).forEach(this::tell);
    }

    private static Stream<String> sentences(WindowResult result) {
        String array = result.channel().array().replaceAll("\\p{Cc}", " ");
        return result.warnings().stream()
                .map(warning -> array + "/" + warning.kind().id() + SEPARATOR + "Warning for " + array + " at "
                        + Channel.label(result.channel().frequencyHz()) + " ("
                        + warning.kind().id() + "): " + warning.message());
    }

    private void tell(String keyed) {
        String[] parts = keyed.split(SEPARATOR, 2);
        if (told.add(parts[0])) {
            LoggerFactory.getLogger(WarningLog.class).info("{}", parts[1]);
        }
    }

    @Override
    public void attachTo(DataStream<WindowResult> results) {
        results.<String>flatMap((result, out) -> sentences(result).forEach(out::collect), Types.STRING)
                .name("warnings")
                .uid("warnings")
                .global()
                .sinkTo(this)
                .name("warning log")
                .uid("warning-log")
                .setParallelism(1);
    }

    @Override
    public SinkWriter<String> createWriter(WriterInitContext context) {
        return new SinkWriter<>() {
            @Override
            public void write(String keyed, Context element) {
                tell(keyed);
            }

            @Override
            public void flush(boolean endOfInput) {}

            @Override
            public void close() {}
        };
    }
}
