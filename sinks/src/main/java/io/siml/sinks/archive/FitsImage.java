package io.siml.sinks.archive;

import io.siml.core.InputException;
import io.siml.core.imaging.Stokes;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.observation.Times;
import io.siml.core.sky.Site;
import io.siml.core.sky.SkyFrame;
import io.siml.core.window.Window;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Consumer;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.FitsException;
import nom.tam.fits.Header;
import nom.tam.util.FitsOutputStream;

/** A result as a FITS file. docs/conventions.md lists the keywords. */
final class FitsImage {
    private static final String RECORDING = "RECORDNG";

    static final String SIGNIFICANCE = "SIGNIFICANCE";
    static final String COHERENCE = "COHERENCE";

    private FitsImage() {}

    static byte[] encode(WindowResult result, Optional<String> recording) throws IOException {
        Optional<SkyFrame> frame = result.site().map(site -> new SkyFrame(site, result.window()));
        ArchivedMap stored = ArchivedMap.of(result);
        SortedMap<Stokes, IntensityMap> planes = stored.stokes();
        BasicHDU<?> image = planes.isEmpty()
                ? image(stored.map(), frame)
                : cube(planes, result.channel().frequencyHz(), frame);
        describe(
                header -> FitsFields.addKeywords(stored.fields(), header), result.site(), recording, image.getHeader());
        List<BasicHDU<?>> units = new ArrayList<>(List.of(image));
        if (!planes.isEmpty() && !planes.containsKey(Stokes.I)) {
            units.add(FitsFields.named("I", image(stored.map(), frame)));
        }
        stored.coherence().ifPresent(map -> units.add(FitsFields.named(COHERENCE, image(map, frame))));
        units.addAll(FitsFields.extensions(stored.fields()));
        stored.significance().ifPresent(map -> units.add(FitsFields.named(SIGNIFICANCE, image(map, frame))));
        return bytesOf(units);
    }

    static byte[] bytesOf(List<BasicHDU<?>> units) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream((int)
                Math.min(1 << 30, units.stream().mapToLong(BasicHDU::getSize).sum() + 4 * 2880));
        try (Fits fits = new Fits();
                FitsOutputStream out = new FitsOutputStream(bytes)) {
            units.forEach(fits::addHDU);
            fits.write(out);
        }
        return bytes.toByteArray();
    }

    static Optional<String> recordingOf(byte[] file) {
        try (Fits fits = new Fits(new ByteArrayInputStream(file))) {
            return Optional.ofNullable(fits.readHDU())
                    .map(image -> image.getHeader().getStringValue(RECORDING));
        } catch (IOException | FitsException e) {
            return Optional.empty();
        }
    }

    static ArchivedMap decode(byte[] file, MapName name) throws IOException {
        try (Fits fits = new Fits(new ByteArrayInputStream(file))) {
            BasicHDU<?> image = fits.readHDU();
            if (image == null) {
                throw new InputException("it holds no map.");
            }
            float[][] rows = intensity(image, fits);
            Header header = image.getHeader();
            Window window = windowOf(header, name);
            Grid grid = gridOf(header, window);
            List<BasicHDU<?>> units = List.of(fits.read());
            return new ArchivedMap(
                    name,
                    window,
                    siteOf(header),
                    mapOf(rows, grid),
                    polarised(image, grid),
                    extension(units, SIGNIFICANCE, 1, grid),
                    extension(units, COHERENCE, 1, grid),
                    StoredFields.of(units));
        } catch (FitsException | IllegalArgumentException | DateTimeException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    static Window windowOf(Header header, FileName name) {
        return new Window(
                Times.nanos(name.start()), Times.nanos(Instant.parse(header.getStringValue("DATE-END") + "Z")));
    }

    static Grid gridOf(Header header, Window window) {
        return FitsAxes.gridOf(header, siteOf(header).map(site -> new SkyFrame(site, window)));
    }

    static Optional<Site> siteOf(Header header) {
        return header.containsKey("OBSGEO-B")
                ? Optional.of(new Site(
                        header.getDoubleValue("OBSGEO-B"),
                        header.getDoubleValue("OBSGEO-L"),
                        header.getDoubleValue("OBSGEO-H")))
                : Optional.empty();
    }

    /** A further map of the same field, at its own size. */
    static Optional<IntensityMap> extension(List<BasicHDU<?>> units, String name, int version, Grid grid) {
        return units.stream()
                .filter(unit -> name.equals(unit.getTrimmedString("EXTNAME"))
                        && unit.getHeader().getIntValue("EXTVER", 1) == version)
                .map(unit -> (float[][]) unit.getKernel())
                .map(own -> mapOf(own, grid.withRows(own.length)))
                .findFirst();
    }

    /** It is the first plane, or else the first extension. */
    private static float[][] intensity(BasicHDU<?> image, Fits fits) throws IOException {
        Object pixels = image.getKernel();
        if (pixels instanceof float[][][][] planes) {
            pixels = image.getHeader().getDoubleValue("CRVAL4") == 1
                    ? planes[0][0]
                    : Optional.ofNullable(fits.readHDU())
                            .map(BasicHDU::getKernel)
                            .orElse(null);
        }
        if (pixels instanceof float[][] rows) {
            return rows;
        }
        throw new InputException("it holds no map.");
    }

    static BasicHDU<?> image(IntensityMap map, Optional<SkyFrame> frame) {
        BasicHDU<?> image = Fits.makeHDU(rowsOf(map));
        FitsAxes.describe(map.grid(), frame, image.getHeader());
        return image;
    }

    private static BasicHDU<?> cube(
            SortedMap<Stokes, IntensityMap> planes, double frequencyHz, Optional<SkyFrame> frame) {
        BasicHDU<?> image = Fits.makeHDU(planes.values().stream()
                .map(map -> new float[][][] {rowsOf(map)})
                .toArray(float[][][][]::new));
        FitsAxes.describe(planes.values().iterator().next().grid(), frame, image.getHeader());
        FitsAxes.describe(FrequencyAxis.of(List.of(frequencyHz)), List.copyOf(planes.keySet()), image.getHeader());
        return image;
    }

    static float[][] rowsOf(IntensityMap map) {
        int columns = map.grid().columns();
        float[][] rows = new float[map.grid().rows()][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(map.values(), row * columns, (row + 1) * columns));
        return rows;
    }

    /** Those of Q, U and V, in that order. */
    private static List<IntensityMap> polarised(BasicHDU<?> image, Grid grid) {
        return image.getKernel() instanceof float[][][][] planes
                ? Arrays.stream(planes)
                        .skip(image.getHeader().getDoubleValue("CRVAL4") == 1 ? 1 : 0)
                        .map(plane -> mapOf(plane[0], grid))
                        .toList()
                : List.of();
    }

    static IntensityMap mapOf(float[][] rows, Grid grid) {
        FloatBuffer values = FloatBuffer.allocate(rows.length * rows[0].length);
        Arrays.stream(rows).forEach(values::put);
        return new IntensityMap(grid, values.array());
    }

    /** TIMESYS is left at its default of UTC, since Astropy 5 fails on it beside a site and a frequency axis. */
    static void describe(Consumer<Header> fields, Optional<Site> place, Optional<String> recording, Header header) {
        header.addValue("CREATOR", "SiML Stream", null);
        header.addValue("LONGSTRN", "OGIP 1.0", "long strings go on in CONTINUE cards");

        fields.accept(header);
        recording.ifPresent(fingerprint -> header.addValue(RECORDING, fingerprint, "of the undated file"));
        place.ifPresent(site -> {
            header.addValue("OBSGEO-B", site.latitude(), "[deg] latitude");
            header.addValue("OBSGEO-L", site.longitude(), "[deg] longitude");
            header.addValue("OBSGEO-H", site.height(), "[m] height");
        });
    }
}
