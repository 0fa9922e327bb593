package io.siml.sinks.archive;

import io.siml.core.InputException;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.Stokes;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.observation.Times;
import io.siml.core.sky.Site;
import io.siml.core.sky.SkyFrame;
import io.siml.core.window.Window;
import io.siml.sinks.picture.MapRaster;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.FitsException;
import nom.tam.fits.Header;
import nom.tam.util.FitsOutputStream;

/** A result as a FITS file. docs/conventions.md lists the keywords. */
final class FitsImage {
    private static final String RECORDING = "RECORDNG";

    private static final String SIGNIFICANCE = "SIGNIFICANCE";

    /** A map of significances that stays below this is noise, and would only double the archive. */
    private static final double WORTH_KEEPING = 5;

    private FitsImage() {}

    static byte[] encode(WindowResult result, Optional<String> recording) throws IOException {
        Optional<SkyFrame> frame = result.site().map(site -> new SkyFrame(site, result.window()));
        SortedMap<Stokes, IntensityMap> planes = new TreeMap<>(result.estimate()
                .map(estimate -> estimate.diagnostics().stokes())
                .orElse(Map.of()));
        BasicHDU<?> image = planes.isEmpty()
                ? image(result.outcome().map(), frame)
                : cube(planes, result.channel().frequencyHz(), frame);
        ResultProto.Result fields = ResultCodec.asAsked(result).clearFits().build();
        describe(result, fields, image.getHeader());
        recording.ifPresent(fingerprint -> image.getHeader().addValue(RECORDING, fingerprint, "of the undated file"));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Fits fits = new Fits();
                FitsOutputStream out = new FitsOutputStream(bytes)) {
            fits.addHDU(image);
            if (!planes.isEmpty() && !planes.containsKey(Stokes.I)) {
                fits.addHDU(FitsFields.named("I", image(result.outcome().map(), frame)));
            }
            result.estimate()
                    .flatMap(Outcome.Estimate::coherence)
                    .ifPresent(coherence -> fits.addHDU(FitsFields.named("COHERENCE", image(coherence, frame))));
            FitsFields.extensions(fields).forEach(fits::addHDU);
            result.estimate()
                    .flatMap(estimate -> estimate.diagnostics().significance())
                    .filter(map -> MapRaster.range(map).getMax() >= WORTH_KEEPING)
                    .ifPresent(map -> fits.addHDU(FitsFields.named(SIGNIFICANCE, image(map, frame))));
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
            Window window = new Window(
                    Times.nanos(name.start()), Times.nanos(Instant.parse(header.getStringValue("DATE-END") + "Z")));
            Optional<SkyFrame> frame = header.containsKey("OBSGEO-B")
                    ? Optional.of(new SkyFrame(
                            new Site(
                                    header.getDoubleValue("OBSGEO-B"),
                                    header.getDoubleValue("OBSGEO-L"),
                                    header.getDoubleValue("OBSGEO-H")),
                            window))
                    : Optional.empty();
            Grid grid = FitsAxes.gridOf(header, frame);
            List<BasicHDU<?>> units = List.of(fits.read());
            return new ArchivedMap(
                    name,
                    window,
                    mapOf(rows, grid),
                    polarised(image, grid),
                    units.stream()
                            .filter(unit -> SIGNIFICANCE.equals(unit.getTrimmedString("EXTNAME")))
                            .map(unit -> (float[][]) unit.getKernel())
                            .map(own -> mapOf(own, grid.withRows(own.length)))
                            .findFirst(),
                    StoredFields.of(units));
        } catch (FitsException | IllegalArgumentException | DateTimeException e) {
            throw new IOException(e.getMessage(), e);
        }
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

    private static BasicHDU<?> image(IntensityMap map, Optional<SkyFrame> frame) {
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
        FitsAxes.describe(frequencyHz, List.copyOf(planes.keySet()), image.getHeader());
        return image;
    }

    private static float[][] rowsOf(IntensityMap map) {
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

    private static IntensityMap mapOf(float[][] rows, Grid grid) {
        FloatBuffer values = FloatBuffer.allocate(rows.length * rows[0].length);
        Arrays.stream(rows).forEach(values::put);
        return new IntensityMap(grid, values.array());
    }

    private static void describe(WindowResult result, ResultProto.Result fields, Header header) {
        header.addValue("CREATOR", "SiML Stream", null);
        header.addValue("LONGSTRN", "OGIP 1.0", "long strings go on in CONTINUE cards");
        header.addValue("TIMESYS", "UTC", null);
        FitsFields.addKeywords(fields, header);
        result.site().ifPresent(site -> {
            header.addValue("OBSGEO-B", site.latitude(), "[deg] latitude");
            header.addValue("OBSGEO-L", site.longitude(), "[deg] longitude");
            header.addValue("OBSGEO-H", site.height(), "[m] height");
        });
    }
}
