package io.siml.ingest.lofar;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.frontend.Calibration;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.core.frontend.Gains;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.ingest.table.GainsFile;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.wire.CalibrationCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StationFilesTest {
    private static final String FIELDS = """
            # A station on the equator
            NORMAL_VECTOR LBA
            3 [ 1 0 0 ]
            LBA
            3 [ 6378137 0 0 ]
            4 x 2 x 3 [ 0 0 0 0 0 0   0 1 0 0 1 0   0 10 0 0 10 0   0 30 0 0 30 0 ]
            HBA
            (0,2) [ 6378137 50 0 ]
            (0,1) x (0,1) x (0,2) [ 0 0 0 0 0 0   0 5 0 0 5 0 ]
            HBA0
            3 [ 6378137 40 0 ]
            """;

    @TempDir
    Path folder;

    /** Each gain is its subband's number. */
    private Path table(String header, int antennas) throws IOException {
        byte[] start = ("HeaderStart\nCalTableHeader.Observation." + header + "\nHeaderStop\n").getBytes(US_ASCII);
        ByteBuffer file = ByteBuffer.allocate(start.length + 512 * 32 * antennas)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(start);
        IntStream.range(0, 512 * 2 * antennas)
                .forEach(input -> file.putDouble(input / (2 * antennas)).putDouble(0));
        return Files.write(folder.resolve("CalTable.dat"), file.array());
    }

    private static Observation ones(double hertz) {
        return new SnapshotBlock(
                new Stamp(new Channel("array", hertz), "x", 0, 1), 2, Samples.of(new double[] {1, 0, 1, 0}));
    }

    @ParameterizedTest
    @CsvSource({
        "Mode = 3,39062500",
        "Mode = 5,139062500",
        "Mode = 6,191250000",
        "Mode = 7,239062500",
        "Band = 170_230,191250000"
    })
    void subbandAndItsGainFollowTheReceiverMode(String header, double hertz) throws IOException {
        Layout layout = Scenes.disc(2, 1, 0, 1);
        Path file = table(header, 2);
        Gains sent = CalibrationCodec.decode(CalibrationCodec.encode(new CalibrationUpdates.Update(
                        "array", 0, "table", layout, Optional.of(GainsFile.read(file, layout)))))
                .gains()
                .orElseThrow();
        Calibration calibration = new Calibration(SensorArray.radio(layout), Optional.of(sent));

        assertThat(Tuning.of(
                                "xst.dat",
                                OptionalDouble.empty(),
                                OptionalInt.of(200),
                                CalTable.at(file).orElseThrow().subbands())
                        .frequencyHz())
                .hasValue(hertz);
        assertThat(((SnapshotBlock) calibration.apply(ones(hertz)))
                        .samples()
                        .toMatrix(2)
                        .getReal(0, 0))
                .isEqualTo(1.0 / 200);
        assertThatThrownBy(() -> calibration.apply(ones(hertz + 100e6))).hasMessageContaining("receiver mode");
    }

    @Test
    void modeMayStandInTheName() {
        assertThat(Tuning.of(
                                "20240921_mode_5_sb200_xst.dat",
                                OptionalDouble.empty(),
                                OptionalInt.empty(),
                                Optional.empty())
                        .frequencyHz())
                .hasValue(139_062_500);
        assertThatThrownBy(
                        () -> Tuning.of("HBA_xst.dat", OptionalDouble.empty(), OptionalInt.of(200), Optional.empty()))
                .hasMessageContaining("--frequency");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8})
    void tableOfAnotherStationIsRefused(int antennas) {
        assertThatThrownBy(() -> GainsFile.read(table("Mode = 3", antennas), Scenes.disc(4, 1, 0, 1)))
                .hasMessageContainingAll(antennas + " antennas", "4 sensors");
    }

    @ParameterizedTest
    @CsvSource({"LBA,4,1", "LBA_INNER,2,1", "LBA_OUTER,2,20", "LBA_SPARSE_EVEN,2,30", "HBA,2,5"})
    void antennaFieldGivesTheSetThatRecorded(String set, int antennas, double firstBaseline) throws IOException {
        Path file = Files.writeString(folder.resolve("AntennaField.conf"), FIELDS);
        List<Vector3> places =
                LayoutCsv.readPlaced(file, any -> Optional.of(set)).layout().positions();

        assertThat(places).hasSize(antennas);
        assertThat(places.get(1).east() - places.get(0).east()).isCloseTo(firstBaseline, within(1e-6));
        assertThatThrownBy(() -> LayoutCsv.read(file)).hasMessageContaining("--antenna-set");
    }
}
