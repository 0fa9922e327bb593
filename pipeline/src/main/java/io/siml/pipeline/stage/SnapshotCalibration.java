package io.siml.pipeline.stage;

import io.siml.core.frontend.Calibrated;
import io.siml.core.observation.Observation;
import io.siml.core.observation.TimeSamples;
import io.siml.pipeline.state.StreamTypes;
import java.util.List;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.util.Collector;

/** Selects and calibrates snapshots and covariances. Time samples go their own way. */
final class SnapshotCalibration extends RichFlatMapFunction<Observation, Calibrated> implements CheckpointedFunction {
    private static final long serialVersionUID = 1L;

    private final Summing summing;
    private transient Calibrator calibrator;

    SnapshotCalibration(Summing summing) {
        this.summing = summing;
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        calibrator = new Calibrator(
                summing,
                SharedState.ofOne(context.getOperatorStateStore(), "calibrations", StreamTypes.CALIBRATION_LOG),
                getRuntimeContext());
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
        // Any task's state may become another's, so an idle one must know them all too.
        calibrator.catchUp();
        calibrator.snapshot();
    }

    @Override
    public void flatMap(Observation observation, Collector<Calibrated> out) {
        if (!(observation instanceof TimeSamples)) {
            calibrator.prepare(observation.stamp().channel().array(), List.of(observation), out);
        }
    }

    @Override
    public void close() {
        if (calibrator != null) {
            calibrator.close();
        }
    }
}
