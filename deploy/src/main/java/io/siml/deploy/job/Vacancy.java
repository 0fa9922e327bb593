package io.siml.deploy.job;

import io.siml.core.imaging.WindowResult;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.history.History;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Takes the place of a sink that is gone, and drops its writer's state, which would be stale if the sink came back. */
final class Vacancy implements FilterFunction<WindowResult>, CheckpointedFunction {
    private static final long serialVersionUID = 1L;

    /**
     * Flink refuses a checkpoint that has state of an operator which is gone. Neither of these holds a result at a
     * checkpoint, since a window's watermark reaches every task before the next barrier does.
     */
    static void fill(Destinations to, DataStream<WindowResult> results) {
        if (to.archive().filter(Archive::cubes).isEmpty()) {
            results.filter(new Vacancy()).name("no cubes").uid(Archive.CUBES_ID);
        }
        if (to.history().isEmpty()) {
            results.filter(new Vacancy()).name("no history").uid(History.ALERTS_ID);
        }
    }

    @Override
    public boolean filter(WindowResult result) {
        return false;
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        context.getOperatorStateStore()
                .getListState(new ListStateDescriptor<>("writer_raw_states", BytePrimitiveArraySerializer.INSTANCE))
                .clear();
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) {}
}
