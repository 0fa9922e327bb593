package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.map.IntensityMap;
import io.siml.core.observation.TimeSamples;
import io.siml.core.observation.Times;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.wire.ObservationCodec;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.archive.MapName;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.history.Selection;
import io.siml.sinks.history.Series;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each earlier release stored: its Kafka records, savepoint, archive and database. The script "make" adds one. */
class FormatsIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"1.zip,2,0", "2.zip,4,1"})
    void releaseGoesOnWhereAnEarlierOneStopped(String fixture, int windowsInSql, int alerts) throws Exception {
        unpack(fixture);
        Path out = folder.resolve("out");
        try (EmbeddedBroker broker = new EmbeddedBroker(0, Optional.of(folder), Map.of("log.retention.ms", "-1"))) {
            String input = "--topic t --kafka " + broker.address() + " --array " + folder.resolve("array.csv");
            Invocation.run(
                    "simulate --rate 100 --for 1300ms --start 1970-01-01T00:00:02.7Z --source az=70,el=50,power=9",
                    input);

            List<JsonNode> results = Invocation.run(
                            "run --json --until-end --pixels 16 --no-png --method siml,refined",
                            input,
                            "--out",
                            out,
                            "--checkpoints",
                            folder.resolve("state"))
                    .finalResults();

            assertThat(JobOnKafka.counts(results)).containsExactly("2: 100", "2: 100", "3: 100", "3: 100");
            assertThat(Fixtures.brightest(results.get(0)).degreesFrom(Vector3.toward(70, 50)))
                    .isLessThan(5);
            assertThat(Fixtures.committed(broker.address(), "t").stream()
                            .mapToLong(record ->
                                    ObservationCodec.decode(record.value()).count())
                            .sum())
                    .isEqualTo(400);
            assertThat(Fixtures.committed(broker.address(), "t.alerts")).hasSize(alerts);
            Archive archive = new Archive(out.toString(), false);
            List<ConsumerRecord<byte[], byte[]>> records = Fixtures.committed(broker.address(), "t.results");
            assertThat(records).hasSize(8);
            for (ConsumerRecord<byte[], byte[]> record : records) {
                ResultProto.Result result = ResultProto.Result.parseFrom(record.value());
                Series series = Series.of(result);
                IntensityMap stored = archive.map(
                                new MapName(series.channel(), Times.instant(result.getStartNs()), series.method()))
                        .orElseThrow()
                        .map();
                assertThat(ResultCodec.encode(stored).build()).isEqualTo(result.getMap());
            }
        }
        HistoryReader history = new HistoryReader(Database.inFile(out.resolve("history.db")));
        assertThat(history.results(Selection.ALL, HistoryReader.Cursor.NEWEST, 100, 0))
                .hasSize(2 * windowsInSql);
        assertThat(history.alerts(100, 0)).hasSize(alerts).noneMatch(ResultProto.Alert::hasClearedNs);
    }

    private void unpack(String fixture) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(FormatsIT.class.getResourceAsStream("/formats/" + fixture))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.isDirectory()) {
                    Files.createDirectories(folder.resolve(entry.getName()).getParent());
                    Files.copy(zip, folder.resolve(entry.getName()));
                }
            }
        }
    }

    @Test
    void soundGoesOnWithinItsFrame() throws Exception {
        unpack("2-sound.zip");
        Layout layout = LayoutCsv.readPlaced(folder.resolve("array.csv")).layout();
        Vector3 speaker = new Vector3(0.6, 0, 0.8);
        try (EmbeddedBroker broker = new EmbeddedBroker(0, Optional.of(folder), Map.of("log.retention.ms", "-1"))) {
            try (ObservationProducer producer = ObservationProducer.open(KafkaAccess.at(broker.address()), "t")) {
                producer.send(TimeSamples.of(
                        "array",
                        Instant.ofEpochMilli(2700),
                        4000,
                        4,
                        Sounds.tone(layout, speaker, 1000, 0.1, 4000, 10_800, 5200)));
            }
            List<JsonNode> results = Invocation.run(
                            "run --json --until-end --topic t --speed 343 --band 900,1100 --fft 64 --pixels 16"
                                    + " --no-png --kafka",
                            broker.address(),
                            "--array",
                            folder.resolve("array.csv"),
                            "--out",
                            folder.resolve("out"),
                            "--checkpoints",
                            folder.resolve("state"))
                    .finalResults();

            assertThat(JobOnKafka.counts(results)).containsExactly("2: 125", "3: 125");
            assertThat(results).allSatisfy(result -> {
                assertThat(Fixtures.direction(result.at("/sources/0")).degreesFrom(speaker))
                        .isLessThan(1);
                assertThat(result.at("/sources/0/level_db").asDouble()).isCloseTo(-23.01, within(0.2));
            });
            assertThat(Fixtures.committed(broker.address(), "t.results")).hasSize(4);
        }
    }
}
