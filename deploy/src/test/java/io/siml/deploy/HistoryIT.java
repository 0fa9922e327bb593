package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.siml.core.imaging.Method;
import io.siml.core.observation.Channel;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.HistoryReader;
import io.siml.sinks.history.HistoryWriter;
import io.siml.sinks.history.Selection;
import io.siml.sinks.history.Series;
import io.siml.sinks.history.Trends;
import io.siml.sinks.text.ResultJson;
import io.siml.sinks.wire.ResultProto;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same facts on SQLite and on PostgreSQL. */
@ParameterizedClass
@ValueSource(strings = {"SQLite", "PostgreSQL"})
class HistoryIT {
    private static final long SECOND = 1_000_000_000;
    private static final String NAME = "x'); DROP TABLE windows; --望";
    private static final Series SERIES = new Series(new Channel(NAME, 1e6), Method.SIML);

    private static Postgres postgres;

    @Parameter
    String engine;

    private Database database;
    private HistoryWriter writer;
    private HistoryReader reader;

    @BeforeEach
    void open(@TempDir Path folder) throws Exception {
        if (engine.equals("PostgreSQL") && postgres == null) {
            postgres = new Postgres();
        }
        database = engine.equals("SQLite") ? Database.inFile(folder.resolve("a?b #%20.db")) : postgres.newDatabase();
        database.prepare();
        writer = new HistoryWriter(database);
        reader = new HistoryReader(database);
    }

    @AfterEach
    void close() throws Exception {
        if (writer != null) {
            writer.close();
        }
    }

    @AfterAll
    static void stop() throws Exception {
        if (postgres != null) {
            postgres.close();
        }
    }

    private static ResultProto.Result.Builder result(long second, double power) {
        return ResultProto.Result.newBuilder()
                .setArray(NAME)
                .setFrequencyHz(1e6)
                .setMethod("siml")
                .setStartNs(second * SECOND)
                .setEndNs((second + 1) * SECOND)
                .setSnapshots(100)
                .setSensors(1)
                .setNoiseFloor(power / 10)
                .addFlagged(1)
                .addFlagReasons("dead")
                .addSensorPower(2)
                .addSensorPower(Double.NaN)
                .addLayout(ResultProto.Sensor.newBuilder().setName("nul\0").setEast(1.5f))
                .addPeaks(ResultProto.Peak.newBuilder()
                        .setAz(10)
                        .setEl(20)
                        .setValue(1)
                        .setPower(power)
                        .setTrack(7))
                .addWatched(ResultProto.Peak.newBuilder().setName(NAME).setPower(power));
    }

    @Test
    void windowThatIsWrittenAgainReplacesAllOfItsRows() throws Exception {
        writer.writeResults(List.of(result(5, 90)
                .addPeaks(ResultProto.Peak.newBuilder().setTrack(8))
                .build()));
        writer.writeResults(List.of(result(5, 50).build(), result(5, 30).build()));

        String joined = """
                SELECT array_name, start_ns, CAST(power AS INTEGER), reason FROM series JOIN windows ON id = series_id
                JOIN peaks USING (series_id, start_ns) JOIN sensor_flags USING (series_id, start_ns)""";
        assertThat(Postgres.rows(database, joined)).containsExactly(NAME + "|5000000000|30|dead");
        assertThat(Postgres.rows(database, "SELECT curve, CAST(high AS INTEGER), count FROM minutes ORDER BY 1"))
                .containsExactly("noise_floor|3|1", "track:7|30|1", "watch:" + NAME + "|30|1");
        assertThat(reader.results(Selection.ALL, HistoryReader.Cursor.NEWEST, 10, 0))
                .extracting(HistoryReader.Row::json)
                .containsExactly(ResultJson.of(result(5, 30)).toString());
        assertThat(reader.layout(NAME)).extracting(ResultProto.Sensor::getEast).containsExactly(1.5f);
    }

    @Test
    void pagesGoBackInTimeAndMissNothingWhileMoreComes() throws Exception {
        writer.writeResults(LongStream.range(-3, 4)
                .boxed()
                .flatMap(second -> Stream.of("siml", "mb", "aar")
                        .map(method -> result(second, 1).setMethod(method).build()))
                .toList());
        List<HistoryReader.Cursor> seen = new ArrayList<>();
        for (int page = 0; page < 6; page++) {
            reader.results(Selection.ALL, page == 0 ? HistoryReader.Cursor.NEWEST : seen.get(seen.size() - 1), 4, 0)
                    .forEach(row -> seen.add(row.cursor()));
            writer.writeResults(List.of(result(10 + page, 1).build()));
        }

        assertThat(seen)
                .hasSize(21)
                .doesNotHaveDuplicates()
                .isSortedAccordingTo(Comparator.comparingLong(HistoryReader.Cursor::startNanos)
                        .reversed());
        assertThat(reader.results(Selection.of(SERIES, -SECOND, 2 * SECOND), HistoryReader.Cursor.NEWEST, 9, 1))
                .extracting(row -> row.cursor().startNanos())
                .containsExactly(0L, -SECOND);
    }

    @ParameterizedTest
    @ValueSource(longs = {3000, 86_400})
    void flareOfOneWindowShowsInAPlotOfAnyLength(long seconds) throws Exception {
        writer.writeResults(LongStream.range(0, 1500)
                .mapToObj(second -> result(second, second == 777 ? 500 : 1).build())
                .toList());

        Trends trends = reader.trends(SERIES, 0, seconds * SECOND);

        assertThat(trends.curves().get("track:7"))
                .hasSizeLessThan(721)
                .filteredOn(point -> point.high() > 1)
                .singleElement()
                .satisfies(point -> {
                    assertThat(point.high()).isEqualTo(500);
                    assertThat(point.low()).isEqualTo(1);
                    assertThat(777_000 - point.millis()).isBetween(0L, trends.stepMillis());
                });
        assertThat(trends.places()).containsEntry("track:7", "az 10° el 20°");
    }

    @Test
    void alertIsOneRowFromRaisingToClearing() throws Exception {
        ResultProto.Alert raised = ResultProto.Alert.newBuilder()
                .setId("a")
                .setArray(NAME)
                .setKind("quiet")
                .setMessage("m")
                .build();
        ResultProto.Alert other =
                raised.toBuilder().setId("b").setFrequencyHz(5).build();
        ResultProto.Alert cleared =
                raised.toBuilder().setClearedNs(9).setClearedMessage("c").build();
        writer.writeAlerts(List.of(raised, other, cleared));

        assertThat(reader.alerts(10, 0)).containsExactly(other, cleared);
        assertThat(reader.openAlerts()).isEqualTo(Map.of(List.of(NAME, "quiet"), 1L));
    }

    @Test
    void retentionForgetsOnlyTheOldWindowsOfItsOwnArrays() throws Exception {
        writer.writeResults(List.of(
                result(0, 1).build(),
                result(130, 1).build(),
                result(0, 1).setArray("other").build()));

        writer.forgetBefore(125 * SECOND, Set.of(NAME));

        for (String table : List.of("windows", "results", "peaks", "watched", "sensor_flags", "minutes")) {
            assertThat(Postgres.rows(
                            database,
                            "SELECT DISTINCT array_name, start_ns / 60000000000 FROM series JOIN " + table
                                    + " ON id = series_id"))
                    .containsExactlyInAnyOrder("other|0", NAME + "|2");
        }
    }

    @Test
    void tablesOfANewerReleaseAreRefused() throws Exception {
        Postgres.rows(database, "INSERT INTO siml_schema VALUES (99)");

        assertThatThrownBy(database::prepare).hasMessageContaining("newer release");
    }

    @Test
    void tablesOfSchemaOneKeepTheirCurvesAndGainSources(@TempDir Path folder) throws Exception {
        boolean sqlite = engine.equals("SQLite");
        Database old = sqlite ? Database.inFile(folder.resolve("old.db")) : postgres.newDatabase();
        try (InputStream script = Database.class.getResourceAsStream("schema-1.sql")) {
            for (String sql : new String(script.readAllBytes(), UTF_8).split(";\\s*\n")) {
                Postgres.rows(old, sql);
            }
        }
        long seriesId = UUID.nameUUIDFromBytes(
                        (SERIES.channel().key() + "/" + SERIES.method().id()).getBytes(UTF_8))
                .getMostSignificantBits();
        for (String sql : List.of(
                "CREATE TABLE siml_schema (version INTEGER PRIMARY KEY)",
                "INSERT INTO siml_schema VALUES (1)",
                "CREATE VIEW users_own AS SELECT * FROM readings",
                "INSERT INTO peaks (series_id, start_ns, rank, power, track) VALUES (" + seriesId + ", 0, 0, 4, 7)")) {
            Postgres.rows(old, sql);
        }

        try (HistoryWriter later = new HistoryWriter(old)) {
            later.writeResults(List.of(result(1, 5)
                    .setCompact(true)
                    .addSources(ResultProto.Source.newBuilder().setPower(6).setTrack(7))
                    .build()));
        }

        assertThat(Postgres.rows(
                        old, "SELECT CAST(value AS INTEGER) FROM users_own WHERE curve = 'track:7' ORDER BY start_ns"))
                .containsExactly("4", "6");
        assertThat(Postgres.rows(old, "SELECT start_ns FROM windows WHERE compact"))
                .containsExactly("1000000000");
    }
}
