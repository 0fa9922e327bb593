package io.siml.deploy.job;

import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.Alert;
import io.siml.core.window.Windows;
import io.siml.ingest.fetch.FinishLine;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.source.ObservationSource;
import io.siml.pipeline.stage.Imaging;
import io.siml.pipeline.stage.Integration;
import io.siml.pipeline.stage.Monitoring;
import io.siml.pipeline.stage.Spreading;
import io.siml.pipeline.stage.Summing;
import io.siml.pipeline.state.StreamTypes;
import io.siml.sinks.text.WarningLog;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The topology. */
final class SimlJob {
    private SimlJob() {}

    /** Builds the job on the environment. The input topic must exist; the others are created. */
    static void build(
            StreamExecutionEnvironment env,
            Outputs outputs,
            FinishLine finishLine,
            ObservationSource.FreshStart freshStart) {
        JobSettings settings = outputs.settings();
        Topics topics = outputs.kafka();

        env.setParallelism(settings.parallelism()).setMaxParallelism(JobSettings.MAX_PARALLELISM);
        ObservationSource source = new ObservationSource(settings.input(), settings.rules(), finishLine, freshStart);
        // Of several readers that end by themselves, one could be missing after a restart.
        int readers = finishLine.endsTheJob()
                ? 1
                : Math.min(
                        settings.parallelism(),
                        topics.partitions(settings.input().topic()));
        Windows windows = settings.rules().windows();

        Summing summing = new Summing(
                windows,
                settings.arrays(),
                settings.calibrations().checked(),
                settings.rules().span(),
                settings.premises(topics));
        Destinations to = settings.destinations();

        ObservationSource.Intake intake = source.attachTo(env, StreamTypes.OBSERVATION, readers);
        Integration integration = Integration.over(intake.observations(), summing);
        Imaging.Imaged imaged = Imaging.of(integration.covariances(), settings.arrays(), windows);
        Monitoring monitoring = Monitoring.of(
                imaged,
                integration.frequencies(),
                intake.setBacks(StreamTypes.SET_BACK),
                settings.arrays(),
                windows,
                settings.quietAfter());
        DataStream<WindowResult> archived = to.archive()
                .map(archive -> archive.attachTo(
                        archive.cubes() || settings.parallelism() == 1
                                ? monitoring.results()
                                : Spreading.evenly(monitoring.results()),
                        settings.arrays().keySet(),
                        to.retention(),
                        windows))
                .orElse(monitoring.results());

        outputs.results().attachTo(archived);
        to.terminal().ifPresent(terminal -> terminal.attachTo(archived));
        to.history().ifPresent(history -> history.attachTo(archived));
        to.gains().ifPresent(gains -> gains.attachTo(archived));
        new WarningLog().attachTo(archived);
        if (!settings.isReprocessing()) {
            // To one task, so that an alert never overtakes its own end where reactive mode adds more.
            DataStream<Alert> alerts = monitoring.alerts().global();
            outputs.alerts().attachToAlerts(alerts);
            to.history().ifPresent(history -> history.attachToAlerts(alerts));
            to.webhook().ifPresent(webhook -> webhook.attachToAlerts(alerts));
        }
        outputs.deadLetters().attachTo(intake.deadLetters(), integration.late());
        Vacancy.fill(to, archived);
    }
}
