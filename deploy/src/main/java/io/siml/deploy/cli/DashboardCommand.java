package io.siml.deploy.cli;

import io.siml.deploy.options.output.ArchiveOptions;
import io.siml.deploy.options.output.DatabaseOptions;
import io.siml.deploy.options.output.ServerOptions;
import io.siml.deploy.options.stream.KafkaOptions;
import io.siml.deploy.options.stream.TopicOptions;
import io.siml.deploy.options.values.Location;
import io.siml.deploy.process.Resources;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.doctor.Doctor;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.Topics;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.dashboard.Dashboard;
import io.siml.sinks.dashboard.DashboardSettings;
import io.siml.sinks.history.Database;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The page, for a job that runs elsewhere or for an archive. */
@Command(name = "dashboard", description = "Serve the page for a job that runs elsewhere, or for an archive.")
final class DashboardCommand extends Subcommand {
    @Mixin
    KafkaOptions kafka;

    @Mixin
    TopicOptions topicOptions;

    @Mixin
    ArchiveOptions archive;

    @Mixin
    DatabaseOptions databaseOptions;

    @Mixin
    ServerOptions server;

    @Override
    int run(StopSignal stop) throws Exception {
        server.check();
        boolean recorded = !kafka.isGiven() && archive.location().isPresent();
        try (Resources resources = new Resources()) {
            Optional<Database> shared = databaseOptions.database(archive.location()
                    .flatMap(Location::path)
                    .filter(folder -> Files.exists(folder.resolve(DatabaseOptions.FILE))));
            Optional<DashboardSettings.Job> job =
                    recorded ? Optional.empty() : Optional.of(job(shared.isEmpty(), resources));
            Database database = DatabaseOptions.prepared(
                    shared.isPresent()
                            ? shared.get()
                            : Database.inFile(resources.temporaryFolder().resolve(DatabaseOptions.FILE)));
            Optional<Archive> maps = archive.open(false);
            if (recorded) {
                ArchiveIndex.update(maps.orElseThrow(), database, stop);
            }
            Dashboard dashboard = resources.add(new Dashboard(server.settings(job, database, maps)));
            tell("The dashboard is at " + dashboard.url() + " Ctrl-C stops.");
            stop.await();
        }
        return CommandLine.ExitCode.OK;
    }

    private DashboardSettings.Job job(boolean mirrored, Resources resources) {
        KafkaAccess access = kafka.access();
        String topic = kafka.topic();
        String results = topicOptions.results(topic);
        if (resources.add(new Topics(access)).partitions(results) == 0) {
            tell("Waiting for topic " + results + ", which does not exist yet.");
        }
        if (mirrored) {
            tell("Without the job's --database, the history is what " + results + " still holds.");
        }
        Doctor doctor = resources.add(new Doctor(
                new InputTopic(access, topic, topicOptions.group(topic), results),
                topicOptions.deadLetters(topic),
                Duration.ZERO,
                Subcommand::tell));
        return new DashboardSettings.Job(
                access.clientProperties(Map.of()), results, topicOptions.alerts(topic), mirrored, doctor::finding);
    }
}
