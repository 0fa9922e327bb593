package io.siml.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Observatory;
import io.siml.core.Scenes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.observation.CovarianceBlock;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.table.LayoutCsv;
import io.siml.sinks.wire.ResultProto;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Data that comes as it is taken. */
class LiveTelescopeIT extends JobOnKafka {
    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
    }

    @Test
    void solutionSurvivesAKill() throws Exception {
        Observatory station = new Observatory(96, false, 4);
        Scenes.Source unknown = Scenes.Source.at(140, 50, 0.5);
        LayoutCsv.write(station.layout, folder.resolve("station.csv"));
        String command =
                "run --json --pixels 48 --array station.csv --site=52.9,6.9,50 --selfcal --save-gains gains.csv"
                        + " --checkpoints state --silence 1h --topic "
                        + topic + " --kafka " + broker.address();
        try (ObservationProducer producer = ObservationProducer.open(KafkaAccess.at(broker.address()), topic)) {
            IntStream.range(0, 8).forEach(second -> producer.send(station.block(second, unknown)));
            producer.flush();
            try (Invocation job = Invocation.spawn(folder, command)) {
                job.awaitResults(6);
                await().atMost(Invocation.PATIENCE)
                        .until(() -> keysOf(".results").size() >= 6);
            }
            // No solution could come from this sky, so only the stored one shows its source.
            ZMatrixRMaj beam = new Manifold(station.layout.positions(), SensorArray.SPEED_OF_LIGHT / 60e6)
                    .steering(List.of(unknown.direction()));
            ZMatrixRMaj alone = Matrices.scaled(CommonOps_ZDRM.identity(96), 70);
            LinearAlgebra.fastest().addOuterProducts(beam, alone);
            producer.send(new CovarianceBlock(
                    station.block(8).stamp(),
                    Observatory.SNAPSHOTS,
                    Observatory.withGains(
                            Observatory.drawn(alone, Observatory.SNAPSHOTS, new Random(1)), station.gains)));
        }
        try (Invocation job = Invocation.spawn(folder, command, "--until-end")) {
            assertThat(job.status()).as(job::err).isZero();
        }

        List<ResultProto.Result> results = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : Fixtures.committed(broker.address(), topic + ".results")) {
            results.add(ResultProto.Result.parseFrom(record.value()));
        }
        assertThat(results).hasSize(9);
        assertThat(results.subList(3, 9))
                .allSatisfy(result -> assertThat(result.getSourcesList())
                        .anyMatch(source ->
                                Vector3.toward(source.getAz(), source.getEl()).degreesFrom(unknown.direction()) < 0.3));
        assertThat(results.get(8).getSelfcal().getAgeS()).isEqualTo(1);
        assertThat(Files.readAllLines(folder.resolve("gains.csv"))).hasSize(97);
    }

    @Test
    void stationsOwnFileGivesTheSameStokesParametersThroughKafka() {
        Path file = RealData.find("ska-low/aavs3.uvh5");
        String options = "--json --pixels 64 --window 1s --stokes I,Q,U,V";
        JsonNode expected =
                Invocation.run("image", file, options).finalResults().get(0);
        assertThat(Invocation.run("replay", file, "--kafka", broker.address(), "--topic", topic)
                        .status())
                .isZero();

        JsonNode actual = Invocation.run(
                        "run --until-end --array", file, options, "--kafka", broker.address(), "--topic", topic)
                .finalResults()
                .get(0);

        for (String name : List.of("I", "Q", "U", "V")) {
            assertThat(actual.at("/sources/0/stokes").get(name).asDouble())
                    .isCloseTo(
                            expected.at("/sources/0/stokes").get(name).asDouble(),
                            within(1e-3 * expected.at("/sources/0/power").asDouble()));
        }
    }

    @Test
    void pipedSoundIsImagedAndSentWhileItStillRuns() throws Exception {
        Files.copy(RealData.find("respeaker/array.csv"), folder.resolve("array.csv"));
        byte[] wav = Files.readAllBytes(RealData.find("respeaker/one-source.wav"));
        // A recorder on a pipe cannot know its length.
        ByteBuffer.wrap(wav)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(new String(wav, ISO_8859_1).indexOf("data") + 4, 0x8000_0000);
        String command = Manual.command("instruments.md", "arecord -").replaceFirst(".*\\| siml ", "");
        try (Invocation image = Invocation.spawn(folder, command, "--json");
                Invocation replay = Invocation.spawn(folder, "replay - --topic", topic, "--kafka", broker.address())) {
            for (Invocation each : List.of(image, replay)) {
                each.in().write(wav);
                each.in().flush();
            }
            image.awaitResults(1);
            await().atMost(Invocation.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> keysOf("").size() > 10);
            image.in().close();
            replay.in().close();
            assertThat(image.finalResults())
                    .anyMatch(result -> result.has("sources")
                            && !result.get("sources").isEmpty()
                            && Fixtures.direction(result.at("/sources/0")).degreesFrom(RealData.SPEAKER) < 10);
            assertThat(replay.status()).isZero();
        }
    }
}
