package io.siml.sinks.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.SkyGrid;
import io.siml.core.observation.Channel;
import io.siml.core.sky.Site;
import io.siml.core.window.WindowCovariance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CubeTest {
    private static final Layout LAYOUT = Scenes.disc(12, 5, 0.1, 1);

    @TempDir
    Path folder;

    private Archive archive() {
        return new Archive(folder.toString(), true, true);
    }

    private static WindowResult image(double megahertz, int pixels) {
        return image(megahertz, pixels, -26.704078123456789);
    }

    private static WindowResult image(double megahertz, int pixels, double latitude) {
        WindowCovariance window =
                Scenes.window(Scenes.snapshots(LAYOUT, List.of(Scenes.Source.at(megahertz, 60, 1)), 1, 200, 1));
        return new Imager(
                        SensorArray.radio(LAYOUT),
                        ImagingSettings.defaults()
                                .withGrid(new SkyGrid(pixels, 1))
                                .withSite(new Site(latitude, 116.67023312345678, 359.51234567891234)))
                .image(new WindowCovariance(new Channel("array", megahertz * 1e6), window.window(), window.sum()))
                .get(0);
    }

    private List<WindowResult> store(WindowResult... results) throws IOException {
        return archive().storeCube(List.of(results), Set.of(), Optional.empty());
    }

    private void assertHolds(WindowResult... results) throws IOException {
        for (WindowResult result : results) {
            ArchivedMap read = archive().map(MapName.of(result)).orElseThrow();
            assertThat(Arrays.equals(read.map().values(), result.outcome().map().values()))
                    .isTrue();
            assertThat(read.fields()).isEqualTo(ArchivedMap.of(result).fields());
        }
    }

    @Test
    void channelsThatComeLaterJoinTheCubeAndReplaceOnlyThemselves() throws IOException {
        WindowResult[] results = {image(300, 8), image(301, 8), image(303, 8)};
        store(results[2], results[0]);
        store(results[1], results[2]);
        assertHolds(results);
        assertThat(archive().map(MapName.of(image(302, 8)))).isEmpty();
        assertThat(archive().fits(MapName.of(image(302, 8)))).isEmpty();
        assertThat(folder.resolve("array/1970-01-01").toFile().list())
                .containsExactlyInAnyOrder("19700101T000000.000Z_cube_siml.fits", "19700101T000000.000Z_cube_siml.png");
    }

    @Test
    void channelOnAnotherGridOrSiteGetsItsOwnFile() throws IOException {
        WindowResult[] results = {image(300, 8), image(301, 12), image(302, 12), image(303, 10)};
        assertThat(store(results[0], results[1], results[2]))
                .extracting(result -> result.fits().orElseThrow().contains("_cube_"))
                .containsExactly(false, true, true);
        store(results[3]);
        assertHolds(results);
        assertThat(store(image(304, 12, 10)).get(0).fits().orElseThrow()).doesNotContain("_cube_");
    }

    @Test
    void newerOfAMapAndItsCubeIsRead() throws IOException {
        Path single = Path.of(archive().store(image(300, 8)).fits().orElseThrow());
        store(image(300, 12));
        Files.setLastModifiedTime(single, FileTime.fromMillis(0));
        assertHolds(image(300, 12));
        Files.setLastModifiedTime(single, FileTime.from(Instant.now().plusSeconds(5)));
        assertHolds(image(300, 8));
    }

    @Test
    void anotherUndatedRecordingIsRefused() throws IOException {
        archive().storeCube(List.of(image(300, 8)), Set.of(), Optional.of("one"));
        assertThatThrownBy(() -> archive().storeCube(List.of(image(301, 8)), Set.of(), Optional.of("two")))
                .hasMessageContaining("another recording's");
    }

    @Test
    void retentionDeletesCubes() throws IOException {
        store(image(300, 8));
        new Sweeper(new Store(folder.toString()), Set.of("array"), new Retention(Long.MAX_VALUE, 1), 10).sweep(0);
        assertThat(folder.resolve("array/1970-01-01")).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({
        "5,1,true",
        "1 2 4,4,true",
        "0.1 0.2 0.3 0.4,4,true",
        "1 2 100,3,false",
        "2 4 7,3,false",
        "1 1.0000001 2,3,false"
    })
    void axisIsARasterWhereThatWastesLittle(String frequencies, int planes, boolean raster) {
        List<Double> hertz =
                Arrays.stream(frequencies.split(" ")).map(Double::valueOf).toList();
        FrequencyAxis axis = FrequencyAxis.of(hertz);
        assertThat(axis.hertz()).hasSize(planes);
        assertThat(axis.stepHz().isPresent()).isEqualTo(raster);
        assertThat(hertz)
                .allSatisfy(each -> assertThat(axis.hertz()[axis.planeOf(each)]).isCloseTo(each, within(1e-12)));
    }
}
