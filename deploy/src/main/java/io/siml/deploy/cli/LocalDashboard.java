package io.siml.deploy.cli;

import io.siml.deploy.job.JobSettings;
import io.siml.deploy.options.output.DatabaseOptions;
import io.siml.deploy.options.output.ServerOptions;
import io.siml.deploy.process.Resources;
import io.siml.ingest.doctor.Doctor;
import io.siml.sinks.dashboard.Dashboard;
import io.siml.sinks.dashboard.DashboardSettings;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.History;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The dashboard beside a job in this process. */
final class LocalDashboard {
    private LocalDashboard() {}

    /** If the job keeps no history, the dashboard keeps one for as long as it runs. */
    static Dashboard start(ServerOptions server, JobSettings job, Doctor doctor, Resources resources)
            throws IOException {
        Optional<Database> shared = job.destinations().history().map(History::database);
        Database database = shared.isPresent()
                ? shared.get()
                : DatabaseOptions.prepared(
                        Database.inFile(resources.temporaryFolder().resolve(DatabaseOptions.FILE)));
        Dashboard dashboard = resources.add(new Dashboard(server.settings(
                Optional.of(new DashboardSettings.Job(
                        job.input().access().clientProperties(Map.of()),
                        job.topics().results(),
                        job.topics().alerts(),
                        shared.isEmpty(),
                        doctor::finding)),
                database,
                job.destinations().archive())));
        Subcommand.tell("The dashboard is at " + dashboard.url());
        return dashboard;
    }

    /** The terminal hears of a silent producer only if the job waits for one. */
    static Doctor doctor(JobSettings job, boolean awaitsProducer, Resources resources) {
        return resources.add(new Doctor(job.input(), job.topics().deadLetters(), Duration.ofMinutes(1), finding -> {
            if (awaitsProducer || !finding.startsWith(Doctor.NO_RECORDS)) {
                Subcommand.tell(finding);
            }
        }));
    }
}
