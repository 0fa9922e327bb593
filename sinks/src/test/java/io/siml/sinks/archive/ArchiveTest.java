package io.siml.sinks.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import io.siml.core.observation.Channel;
import io.siml.core.sky.Site;
import io.siml.core.window.WindowCovariance;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ArchiveTest {
    private static final Layout LAYOUT = Scenes.disc(30, 5, 0.1, 1);

    @TempDir
    Path folder;

    private static WindowResult image(double azimuth, int pixels) {
        return Scenes.image(
                LAYOUT, Scenes.snapshots(LAYOUT, List.of(Scenes.Source.at(azimuth, 60, 1)), 1, 500, 1), pixels);
    }

    private Path store(WindowResult result) throws IOException {
        return Path.of(new Archive(folder.resolve("out").toString(), true)
                .store(result)
                .fits()
                .orElseThrow());
    }

    private static BasicHDU<?> read(Path file) throws IOException {
        try (Fits fits = new Fits(file.toFile())) {
            BasicHDU<?> image = fits.getHDU(0);
            assertThat(image.getKernel()).isNotNull();
            return image;
        }
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }

    @ParameterizedTest
    @CsvSource({"90,64,0.5,0,16,32", "0,64,0,0.5,32,48", "90,65,0.5,0,16,32", "0,65,0,0.5,32,48"})
    void eastIsInTheFirstColumnsAndNorthInTheLastRows(
            double azimuth, int pixels, double l, double m, int column, int row) throws IOException {
        BasicHDU<?> image = read(store(image(azimuth, pixels)));
        float[][] values = (float[][]) image.getKernel();
        Header header = image.getHeader();

        for (float[] each : values) {
            for (float value : each) {
                assertThat(value > values[row][column]).isFalse();
            }
        }
        assertThat(values[row][column]).isPositive();
        assertThat(values[0][0]).isNaN();
        assertThat((column + 1 - header.getDoubleValue("CRPIX1")) * header.getDoubleValue("CDELT1"))
                .isCloseTo(l, within(0.01));
        assertThat((row + 1 - header.getDoubleValue("CRPIX2")) * header.getDoubleValue("CDELT2"))
                .isCloseTo(m, within(0.01));
    }

    @Test
    void storingAgainReplacesTheFilesAndWhatACrashLeft() throws IOException {
        Path fits = store(image(90, 16));
        Files.writeString(fits.resolveSibling("." + fits.getFileName() + ".part"), "half");
        assertThat(store(image(0, 16))).isEqualTo(fits);
        assertThat(files())
                .extracting(file -> folder.relativize(file).toString())
                .containsExactlyInAnyOrder(
                        "out/array/1970-01-01/19700101T000000.000Z_299792458Hz_siml.fits",
                        "out/array/1970-01-01/19700101T000000.000Z_299792458Hz_siml.png");
    }

    @Test
    void anyNameStaysTextAndGetsItsOwnFolderInsideTheArchive() throws IOException {
        List<String> names = List.of(
                "..",
                "../../x",
                "/etc",
                "a/b",
                "a%2Fb",
                "a.fits",
                "O'Neil &",
                "望".repeat(200),
                "望".repeat(199),
                "a\nEND");
        WindowCovariance window = Scenes.window(Scenes.snapshots(LAYOUT, List.of(), 1, 50, 1));
        Imager imager =
                new Imager(SensorArray.radio(LAYOUT), ImagingSettings.defaults().withGrid(new SkyGrid(4, 1)));
        for (String name : names) {
            Path fits = store(imager.image(new WindowCovariance(new Channel(name, 1e6), window.window(), window.sum()))
                    .get(0));
            assertThat(fits.normalize().getParent().getParent().getParent()).isEqualTo(folder.resolve("out"));
            assertThat(URLDecoder.decode(read(fits).getHeader().getStringValue("TELESCOP"), UTF_8))
                    .isEqualTo(name);
        }
        assertThat(files()).hasSize(2 * names.size());
    }

    @Test
    void windowWithoutAMapIsArchivedBlankWithItsReason() throws IOException {
        BasicHDU<?> image = read(store(Scenes.image(LAYOUT, Scenes.snapshots(LAYOUT, List.of(), 1, 1, 1), 8)));
        assertThat(image.getHeader().getStringValue("PROBLEM")).startsWith("too few snapshots");
        assertThat(((float[][]) image.getKernel())[4][4]).isNaN();
    }

    static Stream<ImagingSettings> grids() {
        ImagingSettings plain = ImagingSettings.defaults();
        return Stream.of(
                        new SkyGrid(9, 1),
                        new SkyGrid(8, 0.3, 70, 40),
                        new SphereGrid(6),
                        new PlaneGrid(5, -1, 2, 0, 1, 3))
                .flatMap(grid ->
                        Stream.of(plain.withGrid(grid), plain.withGrid(grid).withSite(new Site(52, 6, 40))));
    }

    @ParameterizedTest
    @MethodSource("grids")
    void mapIsReadBackOnItsGridFromAUrl(ImagingSettings settings) throws IOException {
        WindowResult result = new Imager(SensorArray.radio(LAYOUT), settings)
                .image(Scenes.window(Scenes.gaussian(50, 30, 1, new Random(1))))
                .get(0);
        Archive archive = new Archive("file://" + folder, false);
        assertThat(archive.store(result).fits().orElseThrow()).startsWith("file://" + folder + "/array/1970-01-01/");

        ArchivedMap read = archive.map((MapName) archive.list("array", Instant.EPOCH, Instant.EPOCH.plusSeconds(1))
                        .get(0))
                .orElseThrow();

        assertThat(read.window()).isEqualTo(result.window());
        assertThat(Arrays.equals(read.map().values(), result.outcome().map().values()))
                .isTrue();
        assertThat(read.map().grid().point(3, 2).distanceTo(settings.grid().point(3, 2)))
                .isLessThan(1e-9);
    }
}
