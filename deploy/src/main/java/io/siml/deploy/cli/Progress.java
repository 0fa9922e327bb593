package io.siml.deploy.cli;

import java.time.Duration;
import java.util.OptionalLong;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A bar on standard error for work that turns out long. Where that is no terminal, it is a line now and then. */
final class Progress implements AutoCloseable {
    private static final boolean TERMINAL = Boolean.getBoolean("siml.terminal");
    private static final Duration INTERVAL = TERMINAL ? Duration.ofMillis(250) : Duration.ofSeconds(5);
    private static final int WIDTH = 78;

    private final long started = System.nanoTime();
    private final ProgressBar bar;
    private boolean showing;
    private boolean closed;

    Progress(String task, OptionalLong total) {
        bar = new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total.orElse(-1))
                .setStyle(ProgressBarStyle.ASCII)
                .continuousUpdate()
                .setUpdateIntervalMillis((int) INTERVAL.toMillis())
                .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
                .build();
    }

    void advance(long snapshots) {
        bar.stepBy(snapshots);
    }

    void advanceTo(long done) {
        bar.stepTo(done);
    }

    /** The cursor goes back to the start, so that a result's longer line replaces the bar. */
    private synchronized void show(String text) {
        if (!closed && System.nanoTime() - started >= INTERVAL.toNanos()) {
            System.err.print(TERMINAL ? text + "\r" : text + System.lineSeparator());
            showing = TERMINAL;
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            if (showing) {
                System.err.print(" ".repeat(WIDTH) + "\r");
            }
        }
        bar.close();
    }

    /** A length of 0 is one that is not known. */
    static OptionalLong ofLength(long length) {
        return length > 0 ? OptionalLong.of(length) : OptionalLong.empty();
    }
}
