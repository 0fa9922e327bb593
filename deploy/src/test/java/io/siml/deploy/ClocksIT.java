package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.array.SensorArray;
import io.siml.core.observation.Channel;
import io.siml.core.observation.TimeSamples;
import io.siml.core.observation.Times;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.wire.ObservationCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clocks and frequencies as real instruments have them. */
class ClocksIT extends JobOnKafka {
    private static final long MINUTE = 60_000;

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    @ParameterizedTest
    @CsvSource({"800,300,0", "80,-500,0", "800,300,1"})
    void jitteringAndDriftingStampsLoseNoFrameButAGapIsAGap(int block, double ppm, int dropped) throws Exception {
        int rate = 16_000;
        int samples = 20 * rate;
        Random random = new Random(1);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (int first = 0; first < samples; first += block) {
            double seconds = 100 + first * (1 + ppm * 1e-6) / rate + (first == 0 ? 0 : 1.5e-3 * random.nextGaussian());
            float[] values = Sounds.tone(Fixtures.LAYOUT, Fixtures.SOURCE, 375, 0.1, rate, first, block);
            if (dropped == 0 || first != 10 * rate) {
                records.add(record(
                        0,
                        ObservationCodec.encode(
                                TimeSamples.of("array", Times.instant(Math.round(seconds * 1e9)), rate, 16, values))));
            }
        }
        createTopic(1);
        send(records);

        List<JsonNode> results =
                run("--until-end --speed 343 --band 370,380 --fft 128").finalResults();

        // Past a gap the frames start anew, at most a hop later.
        long whole = (samples - dropped * block) / 64 - 1 - dropped;
        assertThat(results.stream()
                        .mapToLong(result -> result.get("snapshots").asLong())
                        .sum())
                .isBetween(whole - dropped, whole);
        assertThat(results.subList(1, 19))
                .filteredOn(result -> Math.abs(result.get("fill").asDouble() - 1) > 0.015)
                .hasSize(dropped);
        assertThat(results.get(5).at("/sources/0/level_db").isNumber()).isTrue();
        assertThat(deadLetters()).isEmpty();
    }

    /** A record for each second. */
    private void sendSeconds(long fromMillis, int seconds) {
        send(LongStream.range(0, seconds)
                .mapToObj(second -> record(0, fromMillis + 1000 * second, 100))
                .toList());
    }

    private List<Long> storedSeconds() throws IOException {
        List<Long> seconds = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : Fixtures.committed(broker.address(), topic + ".results")) {
            ResultProto.Result result = ResultProto.Result.parseFrom(record.value());
            assertThat(result.getSnapshots()).isEqualTo(100);
            seconds.add(result.getStartNs() / 1_000_000_000);
        }
        return seconds;
    }

    private List<ResultProto.Alert> clockAlerts() throws IOException {
        List<ResultProto.Alert> alerts = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : Fixtures.committed(broker.address(), topic + ".alerts")) {
            alerts.add(ResultProto.Alert.parseFrom(record.value()));
        }
        return alerts.stream().filter(alert -> alert.getKind().equals("clock")).toList();
    }

    private static List<Long> spans(long... edges) {
        return IntStream.range(0, edges.length / 2)
                .boxed()
                .flatMap(k -> LongStream.range(edges[2 * k], edges[2 * k + 1]).boxed())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--band 1,1GHz --parallelism 2"})
    void clockThatRanFastIsFollowedBackAndNoWindowIsStoredTwice(String options) throws Exception {
        createTopic(1);
        sendSeconds(0, 5);
        sendSeconds(20 * MINUTE + 5000, 15);
        sendSeconds(20_000, 10);
        sendSeconds(20 * MINUTE, 30);

        Invocation job = spawn("--until-end " + options);

        assertThat(job.status()).as(job::err).isZero();
        assertThat(job.err()).contains("has been set back");
        assertThat(storedSeconds()).containsExactlyInAnyOrderElementsOf(spans(0, 5, 20, 30, 1200, 1230));
        assertThat(deadLetters()).hasSize(15);
        assertThat(clockAlerts()).extracting(ResultProto.Alert::hasClearedNs).containsExactly(false, true);
    }

    @Test
    void liveJobThatStartsOnAFastClockFollowsItBack() throws Exception {
        long now = System.currentTimeMillis() / 1000;
        createTopic(3);
        sendSeconds(1000 * now + 20 * MINUTE, 4);
        try (Invocation job = run("--silence 500ms")) {
            job.awaitResults(4);
            sendSeconds(1000 * now + 4000, 6);
            job.awaitResults(10);
        }

        assertThat(storedSeconds())
                .containsExactlyInAnyOrderElementsOf(spans(now + 1200, now + 1204, now + 4, now + 10));
    }

    @Test
    void clockThatGoesBackOverStoredWindowsRaisesOneAlertThatSaysWhatToDo() throws Exception {
        createTopic(1);
        sendSeconds(0, 40);
        sendSeconds(10_000, 10);

        assertThat(run("--until-end").finalResults()).hasSize(40);
        assertThat(deadLetters()).hasSize(10);
        assertThat(clockAlerts())
                .singleElement()
                .satisfies(alert -> assertThat(alert.getMessage()).contains("gone back", "00:00:40Z", "dead letters"));
    }

    @Test
    void frequenciesThatDifferInTheirLastDigitsAreToldOnce() throws Exception {
        createTopic(2);
        double[] frequencies = {SensorArray.SPEED_OF_LIGHT, (float) SensorArray.SPEED_OF_LIGHT, 3.1e8};
        send(IntStream.range(0, 24)
                .mapToObj(k -> record(
                        k % 3 % 2,
                        ObservationCodec.encode(Fixtures.sky(
                                new Channel("array", frequencies[k % 3]), k / 3 * 1000 * MILLI, 100, 100, k))))
                .toList());

        Invocation job = spawn("--until-end --parallelism 2");

        assertThat(job.finalResults())
                .filteredOn(result -> !result.get("start").asText().contains("00:00:00"))
                .allMatch(result -> result.at("/warnings/0/kind").asText().equals("frequency-split")
                        == (result.get("frequency_hz").asDouble() < 3e8));
        assertThat(job.err().lines())
                .filteredOn(line -> line.contains("frequency-split"))
                .singleElement()
                .asString()
                .contains("299792448 Hz and 299792458 Hz");
    }
}
