package io.siml.pipeline.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.siml.core.Scenes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Subspace;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.Watch;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Peak;
import io.siml.core.map.PlaneGrid;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.ArrayAlarm;
import io.siml.core.monitor.ArrayReport;
import io.siml.core.monitor.Monitor;
import io.siml.core.monitor.MonitorMemory;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.window.PaneSum;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.util.InstantiationUtil;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class StreamTypesTest {
    private static final Layout LAYOUT = Scenes.disc(5, 2, 0, 1);
    private static final ZMatrixRMaj SNAPSHOTS = Scenes.gaussian(20, 5, 1, new Random(1));

    static Stream<Arguments> values() {
        WindowCovariance window = Scenes.window(SNAPSHOTS);
        ImagingSettings everything = ImagingSettings.defaults()
                .withGrid(new PlaneGrid(4, 0, 1, 2, 3, 4))
                .withBicProfile(true)
                .withWatches(List.of(new Watch.Local("w", new Vector3(0, 2, 4))))
                .withCoherence(new Vector3(0, 2, 4))
                .withMethods(List.of(Method.SIML, Method.REFINED));
        Imager.Step step = new Imager(SensorArray.radio(LAYOUT), everything).image(window, ChannelMemory.EMPTY);
        Subspace subspace =
                new Subspace(LinearAlgebra.fastest().eigen(window.sum().mean()), 2, 3, 4);
        return Stream.of(
                Arguments.of(StreamTypes.WINDOW_RESULT, step.results().get(0)),
                Arguments.of(StreamTypes.WINDOW_RESULT, step.results().get(1)),
                Arguments.of(
                        StreamTypes.CHANNEL_MEMORY,
                        new ChannelMemory(
                                step.memory().used(),
                                Optional.of(subspace),
                                step.memory().sky())),
                Arguments.of(
                        StreamTypes.OBSERVATION,
                        new CovarianceBlock(
                                new Stamp(Scenes.CHANNEL, "y", 5, 0),
                                20,
                                window.sum().mean())),
                Arguments.of(StreamTypes.PANE_SUM, new PaneSum(window.channel(), window.window(), window.sum())),
                Arguments.of(StreamTypes.WINDOW_COVARIANCE, window),
                Arguments.of(StreamTypes.CHANNEL_MEMORY, step.memory()),
                Arguments.of(
                        StreamTypes.WINDOW_RESULT,
                        Scenes.image(LAYOUT, SNAPSHOTS, 8).archivedAt("a.fits")),
                Arguments.of(StreamTypes.WINDOW_RESULT, Scenes.image(LAYOUT, new ZMatrixRMaj(3, 5), 8)));
    }

    static Stream<Arguments> monitorValues() {
        WindowResult result =
                Scenes.image(LAYOUT, Scenes.snapshots(LAYOUT, List.of(Scenes.Source.at(9, 50, 9)), 1, 200, 1), 16);
        Monitor.Step step = new Monitor(new ArraySetup(SensorArray.radio(LAYOUT), ImagingSettings.defaults()))
                .step(result, Optional.empty());
        MonitorMemory memory = step.memory().orElseThrow();
        ArraySetup setup = new ArraySetup(
                SensorArray.radio(LAYOUT), ImagingSettings.defaults().withDetection(AlertRules.DEFAULT));
        Imager imager = new Imager(setup.array(), setup.imaging());
        WindowCovariance later = new WindowCovariance(
                Scenes.CHANNEL,
                new Window(9, 10),
                Scenes.window(Scenes.snapshots(LAYOUT, List.of(Scenes.Source.at(9, 50, 900)), 1, 200, 1))
                        .sum());
        Imager.Step second = imager.image(
                later,
                imager.image(Scenes.window(SNAPSHOTS), ChannelMemory.EMPTY).memory());
        Alert alert = new Alert(
                "a", OptionalDouble.of(3), Alert.Kind.QUIET, "s", 4, "m", Optional.of(new Alert.Clearing(5, "c")));
        assertThat(memory.tracks().get(Method.SIML)).isNotEmpty();
        return Stream.of(
                Arguments.of(StreamTypes.WINDOW_RESULT, step.result()),
                Arguments.of(StreamTypes.MONITOR_MEMORY, new MonitorMemory(memory.tracks(), 5, 6, List.of(alert))),
                Arguments.of(
                        StreamTypes.ARRAY_REPORT,
                        new ArrayReport(
                                "a",
                                result.window(),
                                new TreeMap<>(Map.of(2, SensorHealth.Reason.LOUD)),
                                ArrayReport.of(step.result(), setup).readings(),
                                List.of(second.change().orElseThrow()))),
                Arguments.of(StreamTypes.CHANNEL_MEMORY, second.memory()),
                Arguments.of(
                        StreamTypes.ARRAY_ALARM,
                        ArrayAlarm.fresh("array", 0)
                                .step(
                                        ArrayReport.of(step.result(), setup)
                                                .plus(ArrayReport.of(
                                                        later, second.change().orElseThrow())),
                                        setup,
                                        any -> {})),
                Arguments.of(
                        StreamTypes.ARRAY_ALARM,
                        new ArrayAlarm("a", Map.of(1, new ArrayAlarm.Failure(alert, 2)), Optional.of(alert), 3)));
    }

    /** As after a restore: the reader comes from the writer's stored snapshot. */
    private static <T> T restored(TypeInformation<T> type, T value) throws Exception {
        TypeSerializer<T> writer = InstantiationUtil.clone(type.createSerializer(new SerializerConfigImpl()));
        DataOutputSerializer out = new DataOutputSerializer(64);
        TypeSerializerSnapshot.writeVersionedSnapshot(out, writer.snapshotConfiguration());
        writer.serialize(value, out);
        DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
        TypeSerializerSnapshot<T> stored =
                TypeSerializerSnapshot.readVersionedSnapshot(in, StreamTypesTest.class.getClassLoader());
        assertThat(writer.snapshotConfiguration()
                        .resolveSchemaCompatibility(stored)
                        .isCompatibleAsIs())
                .isTrue();
        T read = stored.restoreSerializer().deserialize(in);
        assertThat(in.available()).isZero();
        return read;
    }

    @ParameterizedTest
    @MethodSource({"values", "monitorValues"})
    <T> void valueSurvivesACheckpoint(TypeInformation<T> type, T value) throws Exception {
        assertThat(restored(type, value))
                .usingRecursiveComparison()
                .withEqualsForType(Arrays::equals, float[].class)
                .isEqualTo(value);
    }

    @Test
    void sliceOfABlockKeepsItsOwnSamples() throws Exception {
        SnapshotBlock slice = Scenes.block(SNAPSHOTS, 7, 100).slice(3, 9);
        SnapshotBlock read = (SnapshotBlock) restored(StreamTypes.OBSERVATION, slice);
        assertThat(read.stamp()).isEqualTo(slice.stamp());
        assertThat(read.samples().bytes()).isEqualTo(slice.samples().bytes());
    }

    private static Object stored(String fixture) throws IOException {
        try (InputStream bytes = StreamTypesTest.class.getResourceAsStream("/formats/" + fixture)) {
            DataInputDeserializer in = new DataInputDeserializer(bytes.readAllBytes());
            Object value = TypeSerializerSnapshot.readVersionedSnapshot(in, StreamTypesTest.class.getClassLoader())
                    .restoreSerializer()
                    .deserialize(in);
            assertThat(in.available()).isZero();
            return value;
        }
    }

    @Test
    void resultAndWarmStartOfFormatTwoAreReadWhole() throws Exception {
        WindowResult result = restored(StreamTypes.WINDOW_RESULT, (WindowResult) stored("window-result-2"));
        Outcome.Estimate estimate = result.estimate().orElseThrow();

        assertThat(result.health().flags()).isEqualTo(Map.of(4, SensorHealth.Reason.DEAD));
        assertThat(result.calibration()).hasValue("gains");
        assertThat(estimate.noiseFloor()).isEqualTo(1.0101013312034735);
        assertThat(estimate.peaks()).hasSize(5).first().extracting(Peak::track).isEqualTo(OptionalLong.of(0));
        assertThat(estimate.diagnostics().watched())
                .extracting(Watch.Reading::name)
                .containsExactly("w");
        ChannelMemory memory = restored(StreamTypes.CHANNEL_MEMORY, (ChannelMemory) stored("channel-memory-1"));
        assertThat(memory.used()).containsExactly(0, 1, 2, 3);
        assertThat(memory.sky().orElseThrow().fit().rounds()).isEqualTo(20);
    }

    public record Before(String name, int count) {}

    public record After(int count, Optional<String> note, List<Integer> rows, double size, String name) {}

    @Test
    void componentThatARecordGainsReadsAsEmpty() throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(64);
        RecordFormat.of("x", 1, Before.class).writer().write(new Before("a", 2), out);

        assertThat(RecordFormat.of("x", 1, After.class).reader().read(new DataInputDeserializer(out.getCopyOfBuffer())))
                .isEqualTo(new After(2, Optional.empty(), List.of(), 0, "a"));
    }

    @Test
    void stateOfANewerReleaseIsRefused() {
        assertThatThrownBy(() -> Format.find("pane-sum", 99)).hasMessageContaining("newer release");
    }
}
