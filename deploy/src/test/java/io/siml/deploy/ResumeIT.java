package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.core.Scenes;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.wire.ObservationCodec;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ResumeIT extends JobOnKafka {
    @Test
    void untilEndResumesFromItsCheckpointAtAnotherParallelism() throws Exception {
        String resume = "--until-end --checkpoints " + folder.resolve("state");
        createTopic(2);
        assertThat(run(resume).finalResults()).isEmpty();
        send(List.of(record(0, 0, 100), record(1, 1000, 50)));
        assertThat(counts(run(resume + " --parallelism 2").finalResults())).containsExactly("0: 100", "1: 50");
        assertThat(run(resume + " --parallelism 2").finalResults()).isEmpty();
        send(List.of(record(0, 1500, 50), record(1, 2000, 70)));

        assertThat(counts(run(resume).finalResults())).containsExactly("2: 70");

        assertThat(Fixtures.committed(broker.address(), topic + ".results")).hasSize(3);
        assertThat(deadLetters())
                .singleElement()
                .satisfies(letter -> assertThat(
                                ObservationCodec.decode(letter.value()).count())
                        .isEqualTo(50));
        run(resume + " --window 2s").assertRefused("--window 1s");
    }

    @Test
    void warmStartsSurviveAResume() throws Exception {
        Path layout = folder.resolve("large.csv");
        LayoutCsv.write(Scenes.disc(200, 15, 0, 1), layout);
        String options = " --until-end --method siml,refined --extent 0.2 --array " + layout + " --checkpoints "
                + folder.resolve("state");
        List<String> ways = new ArrayList<>();
        for (int second = 0; second < 2; second++) {
            assertThat(Invocation.run(
                                    "simulate --for 1s --frequency 300MHz --source az=0,el=87,width=2,power=4 --kafka",
                                    broker.address(),
                                    "--topic",
                                    topic,
                                    "--array",
                                    layout,
                                    "--seed",
                                    second,
                                    "--start",
                                    Instant.ofEpochSecond(second))
                            .status())
                    .isZero();
            run(options)
                    .finalResults()
                    .forEach(result -> ways.add(result.get("eigensolver").asText() + " "
                            + result.path("rounds").asInt()));
        }
        assertThat(ways).containsExactly("full 0", "full 20", "warm 0", "warm 8");
    }

    @Test
    void sinksThatHaveStateMayGoAndComeBack() throws Exception {
        createTopic(1);
        List<String> sinks = List.of("--cube", "--database none", "--cube");
        for (int second = 0; second < sinks.size(); second++) {
            sendSeconds(0, second, second + 1);
            assertThat(counts(run("--until-end --checkpoints " + folder.resolve("state") + " " + sinks.get(second))
                            .finalResults()))
                    .containsExactly(second + ": 100");
        }
    }

    @Test
    void checkpointOutlivesItsTransactionsButNotItsTopic() throws Exception {
        String resume = "--until-end --checkpoints " + folder.resolve("state");
        createTopic(1);
        send(List.of(record(0, 0, 100)));
        assertThat(run(resume).finalResults()).hasSize(1);
        try (Admin admin = Admin.create(KafkaAccess.at(broker.address()).clientProperties(Map.of()))) {
            await().atMost(Invocation.PATIENCE)
                    .until(() -> admin.listTransactions().all().get().stream()
                            .noneMatch(each -> each.transactionalId().contains(topic)));
            send(List.of(record(0, 1000, 100)));
            assertThat(counts(run(resume).finalResults())).containsExactly("1: 100");

            admin.deleteTopics(List.of(topic)).all().get();
            await().ignoreExceptions().untilAsserted(() -> createTopic(1));
        }
        run(resume).assertRefused("the topic of id");
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("kafka-admin-client"));
    }

    /** It forgets a transactional id in seconds, where a real one takes a week. */
    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(
                0,
                Optional.empty(),
                Map.of(
                        "transactional.id.expiration.ms",
                        "10000",
                        "transaction.remove.expired.transaction.cleanup.interval.ms",
                        "500"));
    }
}
