package io.siml.deploy.cli;

import io.siml.core.array.SensorArray;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.observation.Channel;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.deploy.job.JobSettings;
import io.siml.deploy.job.LocalJob;
import io.siml.deploy.options.array.ArrayChoice;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.ImagingOptions;
import io.siml.deploy.options.array.SkyOptions;
import io.siml.deploy.options.array.TimingOptions;
import io.siml.deploy.options.output.ServerOptions;
import io.siml.deploy.options.stream.JobOptions;
import io.siml.deploy.options.stream.SpanOptions;
import io.siml.deploy.options.values.Location;
import io.siml.deploy.process.Resources;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.simulate.DemoSky;
import io.siml.sinks.dashboard.Dashboard;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Everything in one process. */
@Command(name = "demo", description = "Image a simulated sky live, with Kafka and Flink in this process.")
final class DemoCommand extends Subcommand {
    private static final String TOPIC = "snapshots";
    /** The demo may run for days on a laptop. */
    private static final Map<String, String> SHORT_RETENTION =
            Map.of("retention.bytes", Integer.toString(128 << 20), "segment.bytes", Integer.toString(128 << 20));

    @Mixin
    SkyOptions sky;

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    ImagingOptions imagingOptions;

    @Mixin
    JobOptions job;

    @Mixin
    TimingOptions timing;

    @Mixin
    ServerOptions server;

    @Override
    int run(StopSignal stop) throws Exception {
        ArrayChoice choice = config.array();
        ArraySetup setup = withDemoWatches(choice.simulatedSetup());
        SensorArray array = setup.array();
        Channel channel = choice.array().simulatedChannel();
        Map<String, ArraySetup> arrays = Map.of(channel.array(), setup);
        OptionalLong snapshots =
                sky.snapshots(timing.stamp(channel, true, DemoSky.RATE_HZ).rateHz(), true);
        Location out = job.archiveOptions().locationOr("out");
        server.check();

        try (Resources resources = new Resources()) {
            KafkaAccess kafka = KafkaAccess.at(resources
                    .add(new EmbeddedBroker(0, Optional.empty(), Map.of()))
                    .address());
            Topics topics = resources.add(new Topics(kafka));
            JobSettings settings = job.local(kafka, TOPIC, arrays, new SpanOptions(), Optional.empty());
            tell("Kafka is at " + kafka + ". Starting Flink.");
            topics.ensure(TOPIC, SHORT_RETENTION);
            topics.ensure(settings.topics().results(), SHORT_RETENTION);
            server.fallBackOnAnyPort();
            Dashboard dashboard = LocalDashboard.start(
                    server, settings, LocalDashboard.doctor(settings, false, resources), resources);
            LocalJob running = resources.add(new LocalJob(
                    settings,
                    topics,
                    Optional.empty(),
                    false,
                    job.archiveOptions().flinkProperties()));
            dashboard.watch(running);
            ObservationProducer producer = resources.add(ObservationProducer.open(kafka, TOPIC));
            running.awaitRunning(stop);
            tell("Simulating " + array.layout().size() + " sensors. Maps go to " + out + ". Ctrl-C stops.");
            Stamp now = timing.stamp(channel, true, DemoSky.RATE_HZ);
            // From a window's start, so that the first one is full.
            Stamp first = new Stamp(
                    channel,
                    "",
                    settings.rules().windows().paneAt(now.timeNanos()).startNanos(),
                    now.rateHz());
            Stream<SnapshotBlock> blocks = sky.demoSimulator(array, first).blocks(snapshots.orElse(Long.MAX_VALUE));
            if (new Feeder(producer, first, true, stop).sendAll(blocks, sent -> running.check())) {
                running.finishAt(topics.committedEnds(TOPIC));
            }
            running.await(stop, share -> {});
        }
        return CommandLine.ExitCode.OK;
    }

    private ArraySetup withDemoWatches(ArraySetup setup) {
        ImagingSettings imaging = setup.imaging();
        return sky.isDemoSky() && imaging.watches().isEmpty() && !imaging.grid().nearField()
                ? new ArraySetup(setup.array(), setup.frontend(), imaging.withWatches(DemoSky.WATCHES))
                : setup;
    }
}
