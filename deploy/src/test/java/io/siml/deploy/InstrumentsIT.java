package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.observation.Observation;
import io.siml.core.observation.TimeSamples;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.wire.ObservationCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Instruments' own files give the same maps through Kafka. */
class InstrumentsIT extends JobOnKafka {
    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    private List<JsonNode> sameThroughKafka(Path recording, Path layout, String replayOptions, String options)
            throws IOException {
        List<JsonNode> expected = Invocation.run(
                        "image --json --pixels 24 --no-png --window 1s",
                        recording,
                        "--array",
                        layout,
                        "--out",
                        folder.resolve("file"),
                        options)
                .finalResults();
        assertThat(Invocation.run(
                                "replay",
                                recording,
                                "--array",
                                layout,
                                "--kafka",
                                broker.address(),
                                "--topic",
                                topic,
                                replayOptions)
                        .status())
                .isZero();

        List<JsonNode> actual = run("--until-end --parallelism 2 --array " + layout + " " + options)
                .finalResults();

        assertSameResults(actual, expected);
        assertThat(deadLetters()).isEmpty();
        return actual;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void lofarGainsAreAppliedOnceWhereverTheyAreGiven(boolean toReplayToo) throws IOException {
        String gains = "--gains " + RealData.find(RealData.CAL_TABLE);
        RealData.assertLofar(sameThroughKafka(
                RealData.find(RealData.XST),
                RealData.find("lofar-rs509/array-etrs.csv"),
                toReplayToo ? gains : "",
                gains));
    }

    @Test
    void lwaCaptureIsPooledOnItsWay() throws IOException {
        assertThat(sameThroughKafka(
                        RealData.find("lwa-na/capture.tbx"),
                        RealData.find("lwa-na/array-all.csv"),
                        "",
                        "--site=34.247,-107.640,2133.6"))
                .singleElement()
                .extracting(result -> result.at("/sources/0/name").asText())
                .isEqualTo("Sun");
    }

    @Test
    void loudspeakersAreListedOnTheirPlane() throws IOException {
        Path recording = RealData.find("mics-128/snapshots.npy");
        String describing = "--frequency 1818.84765625 --rate 196";
        assertThat(Invocation.run("replay", recording, "--kafka", broker.address(), "--topic", topic, describing)
                        .status())
                .isZero();
        String options = "--speed 344 --plane=-2,1,-1.5,0.5,4.6 --array " + recording.resolveSibling("array.csv");

        RealData.assertLoudspeakers(Invocation.run("image --json", recording, describing, options)
                .finalResults()
                .get(0));
        RealData.assertLoudspeakers(run("--until-end " + options).finalResults().get(0));
    }

    @Test
    void soundIsTransformedAndSummedInTheJob() throws IOException {
        List<JsonNode> results = sameThroughKafka(
                RealData.find("respeaker/one-source.wav"),
                RealData.find("respeaker/array.csv"),
                "",
                "--band 1000,4000 --speed 343");
        JsonNode loudest = Collections.max(
                results,
                Comparator.comparingDouble(result -> result.at("/peaks/0/value").asDouble()));
        assertThat(loudest.at("/peaks/0/az").asDouble()).isCloseTo(270, within(10.0));
        assertThat(Fixtures.direction(loudest.at("/sources/0")).degreesFrom(RealData.SPEAKER))
                .isLessThan(6);
    }

    @Test
    void timeSamplesMayComeInAnyOrderAndSilenceIsSaidSo() throws Exception {
        Random random = new Random(1);
        float[] values = new float[16 * 24_000];
        IntStream.range(0, 16 * 15_000).forEach(i -> values[i] = (float) random.nextGaussian());
        TimeSamples sound = TimeSamples.of("array", Instant.EPOCH, 8000, 16, values);
        String options =
                "--until-end --speed 343 --band 1000,1100 --fft 128 --method siml,mvdr --window 1s --slide 500ms";
        createTopic(3);
        List<Observation> shuffled = new ArrayList<>(sound.cutInto(173));
        IntStream.range(0, shuffled.size() / 10)
                .forEach(ten -> Collections.shuffle(shuffled.subList(10 * ten, 10 * ten + 10), random));
        send(shuffled.stream()
                .map(block -> record(random.nextInt(3), ObservationCodec.encode(block)))
                .toList());
        try (ObservationProducer producer =
                ObservationProducer.open(KafkaAccess.at(broker.address()), topic + "-plain")) {
            producer.send(sound);
        }

        List<JsonNode> actual = run(options + " --parallelism 3").finalResults();

        List<JsonNode> expected = run(options + " --topic " + topic + "-plain --out " + folder.resolve("plain"))
                .finalResults();
        assertSameResults(
                actual.stream().filter(result -> !result.has("problem")).toList(),
                expected.stream().filter(result -> !result.has("problem")).toList());
        assertThat(actual)
                .hasSize(14)
                .filteredOn(result -> result.has("problem"))
                .hasSize(4);
        assertThat(deadLetters()).isEmpty();
    }
}
