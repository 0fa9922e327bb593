package io.siml.deploy.options.stream;

import io.siml.core.InputException;
import io.siml.core.observation.Times;
import io.siml.core.window.Window;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A span of the data's time. */
public final class SpanOptions {
    @Option(names = "--from", paramLabel = "ISO", description = "Only windows that start at this time or later.")
    private @Nullable Instant from;

    @Option(names = "--to", paramLabel = "ISO", description = "Only windows that start before this time.")
    private @Nullable Instant to;

    public boolean hasEnd() {
        return to != null;
    }

    public Window span() {
        Window span = new Window(
                from == null ? Window.ALL.startNanos() : Times.nanos(from),
                to == null ? Window.ALL.endNanos() : Times.nanos(to));
        if (span.startNanos() >= span.endNanos()) {
            throw new InputException("--from must be before --to.");
        }
        return span;
    }
}
