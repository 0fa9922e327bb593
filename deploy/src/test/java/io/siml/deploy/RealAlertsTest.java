package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.map.SkyGrid;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.Watchman;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import io.siml.ingest.lofar.Tuning;
import io.siml.ingest.recording.Recording;
import io.siml.ingest.recording.RecordingHints;
import io.siml.ingest.recording.Recordings;
import io.siml.ingest.table.CatalogueFile;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealAlertsTest {
    private final RecordingHints hints = new RecordingHints(
            "array",
            new Tuning(OptionalDouble.empty(), Optional.empty()),
            Optional.empty(),
            Instant.EPOCH,
            OptionalDouble.empty(),
            OptionalInt.empty(),
            OptionalLong.empty(),
            1,
            Optional.empty(),
            Optional.empty());

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void tartsSatellitesAreNotNewButASourceOfATenthOfTheBrightestIs(boolean solving) throws IOException {
        Path file = RealData.find(RealData.TART);
        Path satellites = RealData.find("tart/satellites.csv");
        Invocation quiet = Invocation.run(
                "image --window 1s --pixels 32 --peaks 0", file, "--catalogue", satellites, solving ? "--selfcal" : "");
        assertThat(quiet.out().lines()).hasSizeGreaterThan(55);
        assertThat(quiet.err()).doesNotContain("Alert");

        JsonNode whole = Invocation.run("image --json --selfcal --catalogue", satellites, file)
                .finalResults()
                .get(0);
        Vector3 place = Vector3.toward(200, 40);

        List<Alert> alerts = new ArrayList<>();
        try (Recording recording = Recordings.open(file, hints)) {
            LayoutCsv.Placed own = recording.summary().own().orElseThrow();
            ArraySetup setup = new ArraySetup(
                    SensorArray.radio(own.layout()),
                    ImagingSettings.defaults()
                            .withGrid(new SkyGrid(32, 1))
                            .withPeaks(0)
                            .withSelfcal(solving)
                            .withCatalogue(CatalogueFile.read(satellites))
                            .withDetection(AlertRules.DEFAULT));
            ZMatrixRMaj added = new ZMatrixRMaj(24, 24);
            LinearAlgebra.fastest()
                    .addOuterProducts(setup.array().manifoldAt(1575.42e6).steering(List.of(place)), added);
            Matrices.turn(
                    added,
                    IntStream.range(0, 48)
                            .mapToDouble(at -> Math.cos(Math.toRadians((solving
                                            ? whole.at("/sensor_phase/" + at / 2)
                                                    .asDouble()
                                            : 0)
                                    - 90 * (at % 2))))
                            .toArray());
            Imager imager = new Imager(setup.array(), setup.imaging());
            Watchman watchman = new Watchman(setup, alerts::add);
            ChannelMemory memory = ChannelMemory.EMPTY;
            for (int frame = 0; frame < 60; frame++) {
                CovarianceBlock block = (CovarianceBlock) recording.next().get(0);
                ZMatrixRMaj mean = Matrices.combine(
                        block.mean(),
                        frame >= 30 && frame < 35 ? whole.at("/sources/0/power").asDouble() / 10 : 0,
                        added);
                WindowCovariance window = new WindowCovariance(
                        block.stamp().channel(),
                        new Window(block.stamp().timeNanos(), block.endNanos()),
                        new CovarianceSum(Matrices.scaled(mean, 1e5), 100_000, 0, Map.of()));
                Imager.Step step = imager.image(window, memory);
                memory = step.memory();
                watchman.see(window, step);
            }
        }
        assertThat(alerts)
                .hasSize(2)
                .allSatisfy(alert -> assertThat(
                                alert.details().point().orElseThrow().degreesFrom(place))
                        .isLessThan(2));
    }
}
