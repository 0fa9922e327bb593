package io.siml.deploy.job;

import io.siml.core.InputException;
import java.nio.file.Path;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;

/** Flink's settings for a job in this process. */
final class LocalConfiguration {
    private static final String LOOPBACK = "127.0.0.1";

    private LocalConfiguration() {}

    static Configuration of(Path scratch, CheckpointFolder checkpoints) {
        return JobConfiguration.defaults()
                .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, checkpoints.location())
                .set(
                        ConfigOptions.key("metrics.reporter.siml.factory.class")
                                .stringType()
                                .noDefaultValue(),
                        LocalMetrics.class.getName())
                .set(CoreOptions.TMP_DIRS, scratch.toString())
                .set(WebOptions.TMP_DIR, scratch.toString())
                .set(WebOptions.SUBMIT_ENABLE, false)
                .set(RestOptions.ADDRESS, LOOPBACK)
                .set(RestOptions.BIND_ADDRESS, LOOPBACK)
                .set(RestOptions.BIND_PORT, "0")
                .set(JobManagerOptions.BIND_HOST, LOOPBACK)
                .set(TaskManagerOptions.BIND_HOST, LOOPBACK);
    }

    static void check(Configuration configuration) {
        String backend = configuration.get(StateBackendOptions.STATE_BACKEND);
        if (!backend.equalsIgnoreCase("hashmap")) {
            throw new InputException("state.backend.type " + backend
                    + " needs a Flink cluster and the job jar. Here the state is on the heap.");
        }
    }
}
