package io.siml.sinks.archive;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.frontend.Band;
import io.siml.core.frontend.NamedBand;
import io.siml.core.imaging.Diagnostics;
import io.siml.core.imaging.Figures;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.Stokes;
import io.siml.core.imaging.Warning;
import io.siml.core.imaging.Watch;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Peak;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.selfcal.Subtraction;
import io.siml.core.source.Source;
import io.siml.core.window.Window;
import io.siml.sinks.history.Database;
import io.siml.sinks.history.HistoryWriter;
import io.siml.sinks.text.ResultJson;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** result.proto declares a result's fields. These fail when an output lacks one. */
class FieldsTest {
    /** These are a FITS file's images, or have routes and tables of their own. */
    private static final Set<String> APART = Set.of("map", "coherence", "stokes_maps", "significance", "layout");

    /** In SQL these are in the column json alone, or in the tables series and sensor_flags. */
    private static final Set<String> WITHOUT_A_COLUMN = Set.of(
            "array",
            "frequency_hz",
            "method",
            "flagged",
            "flag_reasons",
            "blanked",
            "channels",
            "eigensolver",
            "loading",
            "rounds",
            "sensor_noise",
            "bic",
            "eigenvalues",
            "sensor_power",
            "sensor_floor",
            "sensor_gain",
            "sensor_phase",
            "fits");

    private static final Set<String> NOT_ON_THE_PAGE = Set.of(
            "snapshots",
            "blanked",
            "channels",
            "low_hz",
            "high_hz",
            "noise",
            "loading",
            "rounds",
            "sensor_noise",
            "calibration",
            "stokes_maps",
            "coherence");

    private static final Layout LAYOUT = Scenes.disc(2, 1, 0, 1);

    private static WindowResult full(Grid grid, boolean problem) {
        Vector3 point = Vector3.toward(10, 20);
        Peak.Power power = new Peak.Power(2, 0.1);
        Optional<Peak.Celestial> sky = Optional.of(new Peak.Celestial(1, 2, Optional.of("Süd & Co")));
        double[] pair = {1, Double.NaN};
        IntensityMap map = IntensityMap.blank(grid);
        Outcome outcome = new Outcome.Estimate(
                map,
                List.of(
                        new Peak(point, 3, Optional.of(power), OptionalDouble.of(0.5), sky, OptionalLong.of(7)),
                        new Peak(point, 1)),
                List.of(new Source(point, power, 0.2, OptionalDouble.of(-20), sky, OptionalLong.of(7))
                        .polarised(0.1, 0.2, 0.3)),
                1,
                pair,
                true,
                new Figures(
                        OptionalInt.of(1),
                        OptionalDouble.of(1),
                        OptionalDouble.of(1),
                        OptionalInt.of(8),
                        pair,
                        pair,
                        true),
                Optional.of(map),
                new Diagnostics(
                        pair,
                        pair,
                        List.of(new Watch.Reading("w", point, power)),
                        Optional.of(new Diagnostics.Selfcal(List.of("Sun"), 2, 0.5, new double[] {1, 0, 0, 1})),
                        List.of(new Subtraction.Taken("Sun", point, false, 3)),
                        new TreeMap<>(Map.of(Stokes.I, map, Stokes.V, map)),
                        Optional.of(new IntensityMap(grid, new float[] {1, 2, 3, 9}))));
        return new WindowResult(
                Scenes.CHANNEL,
                new Window(5, 9),
                new WindowResult.Tally(9, 1, OptionalDouble.of(1), OptionalInt.of(3)),
                new SensorHealth(pair, new TreeMap<>(Map.of(1, SensorHealth.Reason.NOISY))),
                Method.SIML,
                problem ? new Outcome.Problem("why", false, grid) : outcome,
                Optional.empty(),
                Optional.of("gains"),
                Optional.of("a.fits"),
                List.of(new Warning(Warning.Kind.REAL_VALUED, "what to do", List.of(0, 1))),
                Optional.of(new NamedBand(new Band(1, 2), 1.5, Optional.of("1 kHz"))),
                Optional.empty());
    }

    /** Each field of a result, and of its sources, peaks and warnings, as a path. */
    private static Set<String> declared(Set<String> without) {
        Set<String> paths = new TreeSet<>();
        for (FieldDescriptor field : ResultProto.Result.getDescriptor().getFields()) {
            if (!without.contains(field.getName())) {
                paths.add(field.getName());
                if (field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                        && !APART.contains(field.getName())
                        && !Set.of("watched", "subtracted").contains(field.getName())) {
                    field.getMessageType()
                            .getFields()
                            .forEach(inner -> paths.add(field.getName() + "." + inner.getName()));
                }
            }
        }
        return paths;
    }

    private static Set<String> found(Function<WindowResult, Stream<String>> paths) {
        return Stream.of(
                        full(new SkyGrid(2, 1), false),
                        full(new PlaneGrid(2, 0, 1, 0, 1, 1), false),
                        full(new SkyGrid(2, 1), true))
                .flatMap(paths)
                .collect(Collectors.toSet());
    }

    @Test
    void protobufHasEveryField() {
        assertThat(found(result -> ResultCodec.withMaps(result, LAYOUT).getAllFields().entrySet().stream()
                        .flatMap(field -> Stream.concat(
                                Stream.of(field.getKey().getName()),
                                (field.getValue() instanceof List<?> list ? list.get(0) : field.getValue())
                                                instanceof Message first
                                        ? first.getAllFields().keySet().stream()
                                                .map(inner -> field.getKey().getName() + "." + inner.getName())
                                        : Stream.empty()))))
                .containsAll(declared(Set.of()));
    }

    @Test
    void jsonHasEveryField() {
        assertThat(found(result -> ResultJson.of(ResultCodec.summary(result))
                        .propertyStream()
                        .flatMap(field -> Stream.concat(
                                Stream.of(field.getKey().replaceFirst("^(start|end)$", "$1_ns")),
                                (field.getValue().isArray() ? field.getValue().path(0) : field.getValue())
                                        .propertyStream()
                                        .map(inner -> field.getKey() + "." + inner.getKey())))))
                .containsAll(declared(APART));
    }

    private static List<BasicHDU<?>> units(WindowResult result) {
        try (Fits fits = new Fits(new ByteArrayInputStream(FitsImage.encode(result, Optional.empty())))) {
            List<BasicHDU<?>> units = List.of(fits.read());
            units.forEach(BasicHDU::getKernel);
            return units;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void fitsHasEveryFieldUnderItsOwnName() {
        Map<String, String> byKeyword = ResultProto.Result.getDescriptor().getFields().stream()
                .filter(field -> !FitsFields.isExtension(field))
                .collect(Collectors.toMap(FitsFields::keywordOf, FieldDescriptor::getName));

        assertThat(found(result -> units(result).stream().flatMap(unit -> {
                    String name = String.valueOf(unit.getHeader().getStringValue("EXTNAME"))
                            .toLowerCase(Locale.ROOT);
                    return Stream.of(
                                    Stream.of(name),
                                    byKeyword.keySet().stream()
                                            .filter(unit.getHeader()::containsKey)
                                            .map(byKeyword::get),
                                    unit instanceof BinaryTableHDU table
                                            ? IntStream.range(0, table.getNCols())
                                                    .mapToObj(k -> name + "."
                                                            + table.getColumnName(k)
                                                                    .replaceFirst("stokes_.", "stokes"))
                                            : Stream.<String>empty())
                            .flatMap(names -> names);
                })))
                .containsAll(declared(Set.of("map", "stokes", "stokes_maps", "layout", "fits")));
    }

    @Test
    void fitsKeepsItsReleasedExtensionsFirstAndItsValues() {
        List<BasicHDU<?>> units = units(full(new SkyGrid(2, 1), false));
        assertThat(units.subList(1, 4))
                .extracting(unit -> unit.getHeader().getStringValue("EXTNAME"))
                .containsExactly("COHERENCE", "SENSOR_NOISE", "BIC");

        BinaryTableHDU peaks = (BinaryTableHDU) units.stream()
                .filter(unit -> "PEAKS".equals(unit.getHeader().getStringValue("EXTNAME")))
                .findFirst()
                .orElseThrow();
        assertThat((double[]) peaks.getColumn("power")).containsExactly(2, Double.NaN);
        assertThat(peaks.getData().getString(0, peaks.findColumn("name"))).isEqualTo("S%C3%BCd %26 Co");
    }

    @Test
    void sqlHasAColumnThatIsFilledForEveryField(@TempDir Path folder) throws Exception {
        Database database = Database.inFile(folder.resolve("history.db"));
        Set<String> filled = new HashSet<>();
        try (HistoryWriter writer = new HistoryWriter(database);
                Connection connection = DriverManager.getConnection(database.url())) {
            for (WindowResult result : List.of(
                    full(new SkyGrid(2, 1), false),
                    full(new PlaneGrid(2, 0, 1, 0, 1, 1), false),
                    full(new SkyGrid(2, 1), true))) {
                writer.writeResults(List.of(ResultCodec.withLayout(result, LAYOUT)));
                for (String table : List.of("windows", "sources", "peaks", "watched", "subtracted", "warnings")) {
                    try (ResultSet row = connection.createStatement().executeQuery("SELECT * FROM " + table)) {
                        for (int k = row.next() ? row.getMetaData().getColumnCount() : 0; k > 0; k--) {
                            if (row.getObject(k) != null) {
                                filled.addAll(List.of(
                                        table,
                                        (table + "." + row.getMetaData().getColumnName(k))
                                                .replace("windows.", "")
                                                .replace("selfcal_", "selfcal.")
                                                .replaceFirst("stokes_.", "stokes")));
                            }
                        }
                    }
                }
            }
        }
        Set<String> wanted = declared(APART);
        wanted.removeAll(WITHOUT_A_COLUMN);
        wanted.removeAll(Set.of("selfcal", "peaks.ra", "peaks.dec", "peaks.coherence"));

        assertThat(filled).containsAll(wanted);
    }

    @Test
    void pageKnowsEveryField() throws IOException {
        String types = Files.readString(Path.of("src/main/resources/io/siml/sinks/dashboard/page/types.d.ts"));

        assertThat(ResultProto.Result.getDescriptor().getFields())
                .extracting(field -> field.getName().replaceFirst("_ns$", ""))
                .filteredOn(name -> !NOT_ON_THE_PAGE.contains(name))
                .allSatisfy(name -> assertThat(types).containsPattern("\\b" + name + "\\??:"));
    }

    @Test
    void fitsGivesEveryFieldBack() throws IOException {
        WindowResult result = full(new SkyGrid(2, 1), false);
        ArchivedMap stored = FitsImage.decode(FitsImage.encode(result, Optional.empty()), MapName.of(result));
        assertThat(stored.fields())
                .isEqualTo(ResultCodec.asAsked(result)
                        .clearFits()
                        .clearStokes()
                        .addStokes("I")
                        .addStokes("V")
                        .build());
        assertThat(stored.significance().orElseThrow().values()).containsExactly(1, 2, 3, 9);
    }

    @Test
    void cubeGivesEveryFieldBack() throws IOException {
        for (boolean problem : List.of(false, true)) {
            ArchivedMap map = ArchivedMap.of(full(new SkyGrid(2, 1), problem));
            List<ArchivedMap> stored = FitsCube.decode(
                    FitsCube.encode(List.of(map), Set.of(1e8), Optional.empty()),
                    map.name().cube());
            assertThat(stored)
                    .singleElement()
                    .usingRecursiveComparison()
                    .withEqualsForType(Object::equals, ResultProto.Result.class)
                    .withEqualsForType(Arrays::equals, float[].class)
                    .isEqualTo(map);
        }
    }
}
