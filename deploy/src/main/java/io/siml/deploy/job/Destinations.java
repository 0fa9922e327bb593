package io.siml.deploy.job;

import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.GainsCsv;
import io.siml.sinks.archive.Retention;
import io.siml.sinks.history.History;
import io.siml.sinks.text.StandardOutput;
import io.siml.sinks.webhook.Webhook;
import java.util.Optional;

/** Where results and alerts go beside Kafka. */
public record Destinations(
        Optional<Archive> archive,
        Retention retention,
        Optional<History> history,
        Optional<Webhook> webhook,
        Optional<StandardOutput> terminal,
        Optional<GainsCsv> gains) {}
