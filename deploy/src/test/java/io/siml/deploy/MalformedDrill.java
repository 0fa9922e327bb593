package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.siml.deploy.broker.EmbeddedBroker;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A million records that are wrong in one way or another, among good ones. */
class MalformedDrill extends JobOnKafka {
    private static final int SECONDS = 100;
    private static final int BAD_A_SECOND = 10_000;

    private final Random random = new Random(Long.getLong("seed", 1));

    private byte[] malformed(byte[] good) {
        byte[] noise = new byte[1 + random.nextInt(200)];
        random.nextBytes(noise);
        String json = "{\"array\":\"%s\",\"frequency_hz\":%s,\"time_ns\":%s,"
                + "\"rate_hz\":10,\"sensors\":%d,\"snapshots\":{\"values\":[" + "1,".repeat(31) + "1]}}";
        return switch (random.nextInt(9)) {
            case 0 -> null;
            case 1 -> noise;
            case 2 -> Arrays.copyOf(good, random.nextInt(good.length));
            case 3 -> json.formatted("other" + random.nextInt(), "1e8", "0", 16).getBytes(UTF_8);
            case 4 ->
                json.formatted("array", List.of("\"NaN\"", "-1", "1e999").get(random.nextInt(3)), "0", 16)
                        .getBytes(UTF_8);
            case 5 ->
                json.formatted("array", "1e8", Long.MAX_VALUE - random.nextInt(1000), 16)
                        .getBytes(UTF_8);
            case 6 ->
                json.formatted("array", "1e8", "0", 17 + random.nextInt(1 << 30))
                        .getBytes(UTF_8);
            case 7 -> ("{\"snapshots\":" + "[".repeat(random.nextInt(200))).getBytes(UTF_8);
            default -> json.substring(0, random.nextInt(json.length())).getBytes(UTF_8);
        };
    }

    @Test
    void theyCauseNoRestartAndCostNoWindow() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
        createTopic(2);
        byte[] good = record(0, 0, 2).value();
        for (int second = 0; second < SECONDS; second++) {
            send(IntStream.range(0, BAD_A_SECOND)
                    .mapToObj(k -> record(k % 2, malformed(good)))
                    .toList());
            sendSeconds(second % 2, second, second + 1);
        }
        long started = System.nanoTime();

        Invocation job = spawn("--until-end --parallelism 2 --silence 1h");

        assertThat(job.finalResults())
                .hasSize(SECONDS)
                .allMatch(result -> result.get("snapshots").asInt() == 100);
        System.out.println(
                "The job took " + Duration.ofNanos(System.nanoTime() - started).toSeconds() + " s.");
        assertThat(job.err()).doesNotContain("restarts");
        assertThat(deadLetters().size()).isEqualTo(SECONDS * BAD_A_SECOND);
    }
}
