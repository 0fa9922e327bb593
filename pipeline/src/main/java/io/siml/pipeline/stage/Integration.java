package io.siml.pipeline.stage;

import io.siml.core.frontend.Calibrated;
import io.siml.core.monitor.FrequencyWatch;
import io.siml.core.observation.Observation;
import io.siml.core.observation.TimeSamples;
import io.siml.core.window.PaneSum;
import io.siml.core.window.WindowCovariance;
import io.siml.core.window.Windows;
import io.siml.pipeline.state.StreamTypes;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/**
 * Event-time windows per array and frequency. Snapshots never cross the network, only their sums. Time samples do,
 * because frames span records.
 *
 * @param late data that found its place taken or its window fired only here; snapshots come as their covariance
 * @param frequencies those that have data, well ahead of their windows' results
 */
public record Integration(
        DataStream<WindowCovariance> covariances,
        DataStream<Observation> late,
        DataStream<FrequencyWatch.Seen> frequencies) {
    /** A window fires when the input's watermark reaches {@link Windows#watermarkFor} its end. */
    public static Integration over(DataStream<Observation> observations, Summing summing) {
        int readers = observations.getParallelism();
        DataStream<Calibrated> snapshots = observations
                .flatMap(new SnapshotCalibration(summing), StreamTypes.CALIBRATED)
                .name("calibrate")
                .uid("calibrate")
                .setParallelism(readers);
        SingleOutputStreamOperator<Calibrated> transformed = observations
                .filter(observation -> observation instanceof TimeSamples)
                .name("time samples")
                .uid("time-samples")
                .setParallelism(readers)
                .keyBy(samples -> samples.stamp().channel().key() + "/" + samples.stamp().stream(), Types.STRING)
                .process(new Channeliser(summing), StreamTypes.CALIBRATED)
                .name("channelise")
                .uid("channelise");

        DataStream<PaneSum> panes = sum(snapshots, "sum-panes", summing);
        DataStream<FrequencyWatch.Seen> frequencies = panes.map(
                        pane -> new FrequencyWatch.Seen(
                                pane.channel(), pane.pane().startNanos()),
                        StreamTypes.FREQUENCY_SEEN)
                .name("note frequencies")
                .uid("note-frequencies")
                .setParallelism(readers);
        SingleOutputStreamOperator<WindowCovariance> covariances =
                merge(panes.union(sum(transformed, "sum-transformed-panes", summing)), summing);
        return new Integration(
                covariances,
                covariances.getSideOutput(WindowMerger.LATE).union(transformed.getSideOutput(Channeliser.OVERTAKEN)),
                frequencies);
    }

    static SingleOutputStreamOperator<WindowCovariance> merge(DataStream<PaneSum> panes, Summing summing) {
        return panes.keyBy(pane -> pane.channel().key(), Types.STRING)
                .process(new WindowMerger(summing), StreamTypes.WINDOW_COVARIANCE)
                .name("merge windows")
                .uid("merge-windows");
    }

    static DataStream<PaneSum> sum(DataStream<Calibrated> observations, String id, Summing summing) {

        return observations
                .transform("sum panes", StreamTypes.PANE_SUM, new PaneSumOperator(summing))
                .uid(id)
                .setParallelism(observations.getParallelism());
    }
}
