package io.siml.pipeline.stage;

import io.siml.core.window.Window;
import io.siml.core.window.Windows;
import java.io.IOException;
import java.util.Optional;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.TimerService;

/** Tells when a channel has not been live for so long that its state can go. Otherwise every stray frequency stays. */
final class Expiry {
    private final long liveMillis;
    private final ValueState<Long> deadline;

    Expiry(RuntimeContext context, Windows windows) {
        this.liveMillis = Windows.watermarkFor(windows.liveNanos());
        this.deadline = context.getState(new ValueStateDescriptor<>("expiry", Types.LONG));
    }

    /** Returns the time of the timer that it has deleted. Flink has one for each key and time, whoever asked for it. */
    Optional<Long> postpone(Window seen, TimerService timers) throws IOException {
        Long before = deadline.value();
        if (before != null) {
            timers.deleteEventTimeTimer(before);
        }
        deadline.update(Windows.watermarkFor(seen.endNanos()) + liveMillis);
        timers.registerEventTimeTimer(deadline.value());
        return Optional.ofNullable(before);
    }

    /** For the timer. The last watermark of --until-end expires nothing, since the job may be resumed. */
    boolean isDue(TimerService timers) {
        deadline.clear();
        return timers.currentWatermark() != Long.MAX_VALUE;
    }
}
