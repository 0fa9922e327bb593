package io.siml.sinks.archive;

import io.siml.core.imaging.Method;
import io.siml.core.observation.Channel;
import java.time.Instant;

/** What identifies the file of all channels of a window. */
public record CubeName(String array, Instant start, Method method) implements FileName {
    static final String CONTENT = "cube";

    public MapName at(double frequencyHz) {
        return new MapName(new Channel(array, frequencyHz), start, method);
    }

    @Override
    public String content() {
        return CONTENT;
    }
}
