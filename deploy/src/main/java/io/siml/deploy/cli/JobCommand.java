package io.siml.deploy.cli;

import io.siml.deploy.job.ClusterJob;
import io.siml.deploy.job.JobSettings;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.FrontendOptions;
import io.siml.deploy.options.array.ImagingOptions;
import io.siml.deploy.options.stream.JobOptions;
import io.siml.deploy.options.stream.KafkaOptions;
import io.siml.deploy.options.stream.SpanOptions;
import io.siml.deploy.options.values.Location;
import io.siml.deploy.process.StopSignal;
import java.util.Optional;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the job jar runs. Layouts, gains and catalogues are read here, and travel inside the job. */
@Command(
        name = "job",
        hidden = true,
        description = "Submit the job to a Flink cluster: flink run siml-job.jar FILE.yaml")
final class JobCommand extends Subcommand {
    @Mixin
    KafkaOptions kafka;

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    FrontendOptions frontendOptions;

    @Mixin
    ImagingOptions imagingOptions;

    @Mixin
    JobOptions job;

    @Mixin
    SpanOptions span;

    @Option(
            names = "--checkpoints",
            paramLabel = "DIR",
            description = "A folder or URL that all machines reach. The job resumes from it.")
    private @Nullable Location checkpoints;

    @Override
    int run(StopSignal stop) throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        JobSettings settings =
                job.onCluster(kafka.access(), kafka.topic(), config.setups(), span, env.getParallelism());
        Optional<String> location = Optional.ofNullable(checkpoints)
                .map(place -> place.path()
                        .map(path -> "file://" + path.toAbsolutePath())
                        .orElse(place.text()));
        ClusterJob.submit(env, settings, location, job.archiveOptions().flinkProperties());
        return CommandLine.ExitCode.OK;
    }
}
