package io.siml.deploy.options.stream;

import io.siml.core.InputException;
import io.siml.core.window.Windows;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How time is cut into windows. */
public final class WindowOptions {
    private static final Duration STREAM_WINDOW = Duration.ofSeconds(1);

    @Option(
            names = "--window",
            paramLabel = "TIME",
            description = "The integration interval. Default: 1s in a stream, and all of a file.")
    private @Nullable Duration window;

    @Option(names = "--slide", paramLabel = "TIME", description = "The step between windows, if they overlap.")
    private @Nullable Duration slide;

    public Windows ofStream() {
        Duration size = Objects.requireNonNullElse(window, STREAM_WINDOW);
        return Windows.sliding(size, Objects.requireNonNullElse(slide, size));
    }

    public Optional<Windows> ofFile() {
        if (window == null && slide != null) {
            throw new InputException("--slide needs --window.");
        }
        return window == null ? Optional.empty() : Optional.of(ofStream());
    }
}
