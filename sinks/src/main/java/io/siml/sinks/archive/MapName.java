package io.siml.sinks.archive;

import io.siml.core.imaging.Method;
import io.siml.core.imaging.WindowResult;
import io.siml.core.observation.Channel;
import java.time.Instant;

/** What identifies an archived map, and so fixes its file's name. */
public record MapName(Channel channel, Instant start, Method method) implements FileName {

    public static MapName of(WindowResult result) {
        return new MapName(result.channel(), result.window().start(), result.method());
    }

    /** The cube that would hold it. */
    public CubeName cube() {
        return new CubeName(channel.array(), start, method);
    }

    @Override
    public String array() {
        return channel.array();
    }

    @Override
    public String content() {
        return channel.frequencyText() + "Hz";
    }
}
