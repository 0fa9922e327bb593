package io.siml.sinks.archive;

import static java.util.Objects.requireNonNull;

import io.siml.core.imaging.Stokes;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.sky.SkyFrame;
import io.siml.core.window.Window;
import io.siml.sinks.wire.ResultProto;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.FitsException;
import nom.tam.fits.Header;
import org.jspecify.annotations.Nullable;

/** A window's channels as one FITS file. They share their grid and site. docs/conventions.md has its layout. */
final class FitsCube {
    private FitsCube() {}

    /** Each frequency that is expected has a plane, which is blank unless it has a map. */
    static byte[] encode(Collection<ArchivedMap> maps, Set<Double> expected, Optional<String> recording)
            throws IOException {
        FrequencyAxis axis =
                FrequencyAxis.of(Stream.concat(expected.stream(), maps.stream().map(FitsCube::hertzOf))
                        .toList());
        SortedMap<Integer, ArchivedMap> planes = new TreeMap<>();
        maps.forEach(map -> planes.put(axis.planeOf(hertzOf(map)), map));
        ArchivedMap first = requireNonNull(planes.get(planes.firstKey()));
        Optional<SkyFrame> frame = first.site().map(place -> new SkyFrame(place, first.window()));
        List<Stokes> parameters = maps.stream()
                .flatMap(map -> map.stokes().keySet().stream())
                .distinct()
                .sorted()
                .toList();

        BasicHDU<?> intensity = withAxes(stack(planes, axis, ArchivedMap::map), first, frame, axis, List.of());
        List<BasicHDU<?>> units = new ArrayList<>();
        if (parameters.isEmpty()) {
            units.add(intensity);
        } else {
            float[][][][] all = parameters.stream()
                    .map(parameter -> stack(planes, axis, map -> map.stokes().get(parameter)))
                    .toArray(float[][][][]::new);
            units.add(withAxes(all, first, frame, axis, parameters));
            if (!parameters.contains(Stokes.I)) {
                units.add(FitsFields.named("I", intensity));
            }
        }
        FitsImage.describe(
                header -> CubeFields.addKeywords(first.fields(), header),
                first.site(),
                recording,
                units.get(0).getHeader());
        axis.table().ifPresent(units::add);
        SortedMap<Integer, ResultProto.Result> fields = new TreeMap<>();
        planes.forEach((plane, map) -> fields.put(plane, map.fields()));
        units.addAll(CubeFields.extensions(fields, axis.hertz().length));
        planes.forEach((plane, map) -> {
            map.coherence().ifPresent(own -> units.add(ofPlane(FitsImage.COHERENCE, plane, own, frame)));
            map.significance().ifPresent(own -> units.add(ofPlane(FitsImage.SIGNIFICANCE, plane, own, frame)));
        });
        return FitsImage.bytesOf(units);
    }

    private static double hertzOf(ArchivedMap map) {
        return map.name().channel().frequencyHz();
    }

    private static float[][][] stack(
            SortedMap<Integer, ArchivedMap> planes,
            FrequencyAxis axis,
            Function<ArchivedMap, @Nullable IntensityMap> part) {
        Grid grid = requireNonNull(planes.get(planes.firstKey())).map().grid();
        float[][] blank = new float[grid.rows()][grid.columns()];
        Arrays.stream(blank).forEach(row -> Arrays.fill(row, Float.NaN));
        return IntStream.range(0, axis.hertz().length)
                .mapToObj(plane -> Optional.ofNullable(planes.get(plane))
                        .map(part)
                        .map(FitsImage::rowsOf)
                        .orElse(blank))
                .toArray(float[][][]::new);
    }

    private static BasicHDU<?> withAxes(
            Object pixels, ArchivedMap any, Optional<SkyFrame> frame, FrequencyAxis axis, List<Stokes> parameters) {
        BasicHDU<?> image = Fits.makeHDU(pixels);
        FitsAxes.describe(any.map().grid(), frame, image.getHeader());
        FitsAxes.describe(axis, parameters, image.getHeader());
        return image;
    }

    private static BasicHDU<?> ofPlane(String name, int plane, IntensityMap map, Optional<SkyFrame> frame) {
        BasicHDU<?> image = FitsFields.named(name, FitsImage.image(map, frame));
        image.getHeader().addValue("EXTVER", plane + 1, "the plane, counted from 1");
        return image;
    }

    /** By rising frequency, without the blank planes. */
    static List<ArchivedMap> decode(byte[] file, CubeName name) throws IOException {
        try (Fits fits = new Fits(new ByteArrayInputStream(file))) {
            List<BasicHDU<?>> units = List.of(fits.read());
            SortedMap<Integer, ResultProto.Result.Builder> fields = CubeFields.read(units);
            Header header = units.get(0).getHeader();
            Window window = FitsImage.windowOf(header, name);
            Grid grid = FitsImage.gridOf(header, window);
            Map<Stokes, float[][][]> stacks = stacksOf(units);
            return fields.entrySet().stream()
                    .map(entry -> {
                        int plane = entry.getKey();
                        Function<Stokes, IntensityMap> read =
                                parameter -> FitsImage.mapOf(requireNonNull(stacks.get(parameter))[plane], grid);
                        return new ArchivedMap(
                                name.at(entry.getValue().getFrequencyHz()),
                                window,
                                FitsImage.siteOf(header),
                                read.apply(Stokes.I),
                                entry.getValue().getStokesList().stream()
                                        .map(Stokes::valueOf)
                                        .filter(each -> each != Stokes.I)
                                        .map(read)
                                        .toList(),
                                FitsImage.extension(units, FitsImage.SIGNIFICANCE, plane + 1, grid),
                                FitsImage.extension(units, FitsImage.COHERENCE, plane + 1, grid),
                                entry.getValue().build());
                    })
                    .toList();
        } catch (FitsException
                | IllegalArgumentException
                | DateTimeException
                | ClassCastException
                | IndexOutOfBoundsException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static Map<Stokes, float[][][]> stacksOf(List<BasicHDU<?>> units) {
        if (!(units.get(0).getKernel() instanceof float[][][][] all)) {
            return Map.of(Stokes.I, (float[][][]) units.get(0).getKernel());
        }
        Header header = units.get(0).getHeader();
        Map<Stokes, float[][][]> stacks = new EnumMap<>(Stokes.class);
        for (int k = 0; k < all.length; k++) {
            double code = header.getDoubleValue("CRVAL4") + k * header.getDoubleValue("CDELT4");
            for (Stokes parameter : Stokes.values()) {
                if (parameter.code() == code) {
                    stacks.put(parameter, all[k]);
                }
            }
        }
        stacks.computeIfAbsent(Stokes.I, any -> (float[][][]) units.get(1).getKernel());
        return stacks;
    }
}
