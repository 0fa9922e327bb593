package io.siml.sinks.archive;

import io.siml.core.Stopwatch;
import io.siml.core.imaging.WindowResult;
import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.functions.RuntimeContext;

/** Stores each result in a file of its own. */
final class ArchiveWriter extends RichMapFunction<WindowResult, WindowResult> {
    private static final long serialVersionUID = 1L;

    private final Archive archive;
    private final Sweeping sweeping;
    private transient Stopwatch time;

    ArchiveWriter(Archive archive, Sweeping sweeping) {
        this.archive = archive;
        this.sweeping = sweeping;
    }

    static Stopwatch timeOf(RuntimeContext context) {
        Stopwatch time = new Stopwatch();
        context.getMetricGroup().addGroup("siml").addGroup("stage", "archive").gauge("seconds_total", time::seconds);
        return time;
    }

    @Override
    public void open(OpenContext context) throws IOException {
        time = timeOf(getRuntimeContext());
        sweeping.start(getRuntimeContext());
    }

    @Override
    public WindowResult map(WindowResult result) throws IOException {
        time.start();
        WindowResult stored = archive.store(result);
        time.stop();
        return stored;
    }

    @Override
    public void close() throws InterruptedException {
        sweeping.stop();
    }
}
