package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.deploy.broker.EmbeddedBroker;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A broker that is far away, and one that has lost the end of its log. */
class FaultyBrokerIT extends JobOnKafka {
    /** A broker ends the whole JVM if its folder goes while it runs. */
    @AfterEach
    void stopThisBroker() throws IOException {
        broker.close();
    }

    @Test
    void slowBrokerWithAnEmptyPartitionStallsNothing() throws Exception {
        int port = Programs.freePort();
        try (SlowLink link = new SlowLink(port)) {
            broker = new EmbeddedBroker(
                    port, Optional.empty(), Map.of("advertised.listeners", "PLAINTEXT://" + link.address()));
            createTopic(2);
            sendSeconds(0, 0, 3);
            try (Invocation job = spawn("--silence 3s --quiet-after 1h")) {
                job.awaitMessage("Results go to");
                link.delayMillis = 350;

                job.awaitResults(3);
                assertThat(counts(job.results())).containsExactly("0: 100", "1: 100", "2: 100");
            }
            link.delayMillis = 0;
            broker.close();
        }
    }

    /** A broker that starts again has a new epoch, as a replica has after an election. */
    @ParameterizedTest
    @ValueSource(ints = {2, 6})
    void readingGoesOnFromWhereTheLogsDiverge(int secondsAfter) throws Exception {
        broker = new EmbeddedBroker(0, Optional.of(folder), Map.of());
        createTopic(1);
        sendSeconds(0, 0, 1);
        Path log = folder.resolve("kafka/" + topic + "-0/00000000000000000000.log");
        long kept = Files.size(log);
        sendSeconds(0, 1, 5);
        assertThat(spawn("--until-end --checkpoints state").finalResults()).hasSize(5);
        broker.close();
        try (FileChannel file = FileChannel.open(log, StandardOpenOption.WRITE)) {
            file.truncate(kept);
        }
        Files.delete(folder.resolve("kafka/.kafka_cleanshutdown"));
        Files.delete(folder.resolve("kafka/recovery-point-offset-checkpoint"));
        broker = new EmbeddedBroker(0, Optional.of(folder), Map.of());
        sendSeconds(0, 5, 5 + secondsAfter);

        assertThat(counts(spawn("--until-end --checkpoints state").finalResults()))
                .isEqualTo(IntStream.range(5, 5 + secondsAfter)
                        .mapToObj(second -> second + ": 100")
                        .toList());
        assertThat(deadLetters())
                .singleElement()
                .satisfies(letter -> assertThat(Fixtures.header(letter, "siml-reason"))
                        .contains("from offset 1 on", "The 4 offsets"));
    }
}
