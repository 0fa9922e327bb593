package io.siml.deploy.job;

import io.siml.core.InputException;
import io.siml.ingest.deadletter.DeadLetterTopic;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.kafka.Written;
import io.siml.ingest.source.ObservationSource;
import io.siml.sinks.wire.AlertTopic;
import io.siml.sinks.wire.ResultTopic;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * What a job without state finds in its output topics. It reads its input from the start, and would double them.
 *
 * @param arrays the names of the job's
 */
record EarlierOutput(InputTopic input, OutputTopics topics, Set<String> arrays)
        implements ObservationSource.FreshStart {
    private static final String FILE = "already-written";

    /** Of each output topic. */
    record Held(Written results, Written alerts, Written deadLetters) {
        static final Held NOTHING = new Held(Written.NOTHING, Written.NOTHING, Written.NOTHING);
    }

    private static final List<Written.Identity> IDENTITIES = List.of(
            (key, value, headers) -> ResultTopic.identity(key, value),
            (key, value, headers) -> AlertTopic.identity(key, value),
            (key, value, headers) -> DeadLetterTopic.identity(key, headers));

    static EarlierOutput of(JobSettings settings) {
        return new EarlierOutput(
                settings.input(),
                settings.topics(),
                Set.copyOf(settings.arrays().keySet()));
    }

    /** For a cluster, where lost state is nearly always a savepoint that lies elsewhere. */
    @Override
    public void check() {
        try (Topics kafka = new Topics(input.access())) {
            if (isThere(kafka)) {
                throw refusal();
            }
        }
    }

    private boolean isThere(Topics kafka) {
        return !topics.rewrite()
                && kafka.isInUse(topics.results())
                && (!input.notes(kafka).isEmpty()
                        || Written.hasKey(
                                input.access(),
                                topics.results(),
                                key -> arrays.stream().anyMatch(array -> key.startsWith(array + "/"))));
    }

    private InputException refusal() {
        return new InputException("the job lacks its newest state, but topic " + topics.results()
                + " holds results already, which it would write again. Resume it from its --checkpoints"
                + " or with Flink's --fromSavepoint, or give it other output topics, or add --rewrite.");
    }

    /**
     * For a job in this process, which passes over what they hold. A resumed one goes by what its first run found,
     * unless another job has written since.
     */
    Held held(Topics kafka, Path folder, Optional<Long> checkpoint, String job) throws IOException {
        Path file = folder.resolve(FILE);
        RunLog runs = new RunLog(folder);
        List<InputTopic.Note> notes = input.notes(kafka);
        Held held;
        if (checkpoint.isPresent() && !runs.isOvertaken(checkpoint.get(), notes)) {
            held = Files.exists(file) && !topics.rewrite() ? read(file) : Held.NOTHING;
        } else {
            held = lookUp(kafka, file);
        }
        runs.begin(job, notes);
        return held;
    }

    private Held lookUp(Topics kafka, Path file) throws IOException {
        Files.deleteIfExists(file);
        List<String> names = List.of(topics.results(), topics.alerts(), topics.deadLetters());
        if (topics.rewrite() || names.stream().noneMatch(kafka::isInUse)) {
            return Held.NOTHING;
        }
        names.forEach(name -> kafka.abortTransactions(topics.transactionalIdPrefixFor(name)));
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int k = 0; k < names.size(); k++) {
                Optional<Written> written = Written.in(input.access(), names.get(k), IDENTITIES.get(k));
                if (written.isEmpty() && isThere(kafka)) {
                    throw refusal();
                }
                out.writeInt(written.orElse(Written.NOTHING).hashes().length);
                for (long hash : written.orElse(Written.NOTHING).hashes()) {
                    out.writeLong(hash);
                }
            }
        }
        Held held = read(file);
        if (held.results.hashes().length > 0) {
            LoggerFactory.getLogger(EarlierOutput.class)
                    .info(
                            "Topic {} holds {} results of an earlier run. Those windows are not written to it"
                                    + " again, unless you add --rewrite.",
                            topics.results(),
                            held.results.hashes().length);
        }
        return held;
    }

    private static Held read(Path file) throws IOException {
        List<Written> all = new ArrayList<>();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (Written.Identity identity : IDENTITIES) {
                long[] hashes = new long[in.readInt()];
                for (int k = 0; k < hashes.length; k++) {
                    hashes[k] = in.readLong();
                }
                all.add(new Written(identity, hashes));
            }
        }
        return new Held(all.get(0), all.get(1), all.get(2));
    }
}
