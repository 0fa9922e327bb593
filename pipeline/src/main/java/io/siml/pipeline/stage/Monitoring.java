package io.siml.pipeline.stage;

import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.FrequencyWatch;
import io.siml.core.monitor.SetBack;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import java.time.Duration;
import java.util.Map;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The results with their sources' tracks, and all alerts. */
public record Monitoring(DataStream<WindowResult> results, DataStream<Alert> alerts) {
    /** {@code quietAfter} is how long an array may give no window before that is an alert. */
    public static Monitoring of(
            Imaging.Imaged imaged,
            DataStream<FrequencyWatch.Seen> frequencies,
            DataStream<SetBack> setBacks,
            Map<String, ArraySetup> arrays,
            Windows windows,
            Duration quietAfter) {
        SingleOutputStreamOperator<WindowResult> tracked = imaged.results()
                .keyBy(result -> result.channel().key(), Types.STRING)
                .connect(frequencies.broadcast(new MapStateDescriptor<?, ?>[0]))
                .process(new ChannelWatcher(arrays, windows), StreamTypes.WINDOW_RESULT)
                .name("watch channels")
                .uid("watch-channels");
        DataStream<Alert> ofArrays = tracked.getSideOutput(ChannelWatcher.REPORTS)
                .union(imaged.changes())
                .global()
                .connect(setBacks.global())
                .transform("watch arrays", StreamTypes.ALERT, new ArrayWatcher(arrays, quietAfter))
                .uid("watch-arrays")
                .setParallelism(1);
        return new Monitoring(
                tracked, tracked.getSideOutput(ChannelWatcher.ALERTS).union(ofArrays));
    }
}
