package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.array.Vector3;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Real recordings, which belong to their authors and are not in this repository. */
final class RealData {
    static final Vector3 CAS_A = Vector3.toward(299.98, 68.94);

    static final Vector3 SUN_OVER_LWA = Vector3.toward(109.7, 65.3);
    static final Vector3 SPEAKER = Vector3.toward(270, 20);
    static final String XST = "lofar-rs509/20170621_072634_sb350_xst.dat";
    static final String TART = "tart/vis_2026-06-12_04_25_46.149086.hdf";
    static final String CAL_TABLE = "lofar-rs509/CalTable-509-LBA_SPARSE_EVEN-10_90.dat";

    private RealData() {}

    /** Skips the test if SIML_RECORDINGS is not set. */
    static Path find(String file) {
        String folder = System.getenv("SIML_RECORDINGS");
        assumeTrue(folder != null && !folder.isEmpty(), "Set SIML_RECORDINGS to the folder of real recordings");
        return Path.of(folder, file).toAbsolutePath();
    }

    /** Cas A and Cyg A come first, and every name is where that source is: for a peak, within a pixel of 24. */
    static void assertLofar(List<JsonNode> results) {
        Map<String, Vector3> truths =
                Map.of("Cas A", CAS_A, "Cyg A", Vector3.toward(296.00, 32.65), "Sun", Vector3.toward(97.63, 35.16));
        assertThat(results).hasSize(1);
        JsonNode result = results.get(0);
        assertThat(List.of(
                        result.at("/sources/0/name").asText(),
                        result.at("/sources/1/name").asText()))
                .containsExactly("Cas A", "Cyg A");
        assertThat(result.findParents("name"))
                .allSatisfy(named -> assertThat(Fixtures.direction(named)
                                .degreesFrom(truths.get(named.get("name").asText())))
                        .isLessThan(named.has("value") ? 5 : 2));
        assertThat(result.get("warnings").findValuesAsText("kind")).containsExactly("sensor-reversed");
    }

    /** The four strongest sources are within 3 cm of the author's estimates. */
    static void assertLoudspeakers(JsonNode result) {
        assertThat(new double[][] {{-1.606, -0.470}, {-0.833, -0.491}, {0.148, -0.497}, {-0.687, -0.725}})
                .satisfies(all -> Arrays.stream(all)
                        .forEach(speaker -> assertThat(
                                        result.get("sources").valueStream().limit(4))
                                .anyMatch(source -> Math.hypot(
                                                source.get("x").asDouble() - speaker[0],
                                                source.get("y").asDouble() - speaker[1])
                                        <= 0.03)));
    }
}
