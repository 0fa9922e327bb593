package io.siml.bench.speed;

import static java.util.Objects.requireNonNull;

import io.siml.bench.study.Scene;
import io.siml.bench.study.Trials;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** siml image against the last release's, on steady skies and one core. The two take turns. */
final class ReleaseRuns {
    private static final int REPEATS = 3;

    private record Case(String name, Supplier<Instrument> instrument, int pixels, int windows) {}

    private ReleaseRuns() {}

    static Table run(Path folder) throws Exception {
        Path release = Path.of(
                        requireNonNull(System.getenv("RELEASE_JAR"), "RELEASE_JAR names the last release's siml.jar"))
                .toAbsolutePath();
        Table table = Table.of("sky", "sensors", "release, ms", "now, ms", "ratio", "goal", "with the detector");
        for (Case each : List.of(
                new Case("paper scene", () -> new Instrument(Scene.PAPER), 256, 400),
                new Case("station scene", () -> new Instrument(Scene.STATION), 128, 2400),
                new Case("five point sources", () -> points(Scene.STATION::layout, 5), 128, 2400),
                new Case("three point sources", () -> points(random -> Scene.STATION.layout(48, random), 3), 128, 5000),
                new Case("one source, compact ring", () -> points(random -> Scene.ring(), 1), 128, 20_000))) {
            Instrument instrument = each.instrument().get();
            String command = instrument.record(folder, each.windows()) + instrument.options(folder, each.pixels())
                    + " --window 1s";
            List<Double> before = new ArrayList<>();
            List<Double> now = new ArrayList<>();
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                before.add(new Product(release, folder, Product.ONE_CORE, "-Xmx2g", command)
                        .finished()
                        .millisPerResult());
                now.add(new Product(folder, Product.ONE_CORE, "-Xmx2g", command + " --no-detect")
                        .finished()
                        .millisPerResult());
            }
            double earlier = Table.percentile(before, 0.5);
            double present = Table.percentile(now, 0.5);
            double detecting = new Product(folder, Product.ONE_CORE, "-Xmx2g", command)
                    .finished()
                    .millisPerResult();
            table.add(
                    each.name(),
                    instrument.layout.size(),
                    earlier,
                    present,
                    present / earlier,
                    "1.2",
                    detecting / earlier);
        }
        return table;
    }

    private static Instrument points(Function<SplittableRandom, Layout> array, int count) {
        List<Vector3> sources = IntStream.range(0, count)
                .mapToObj(k -> Vector3.toward(137.5 * k, 70 - 8 * k))
                .toList();
        return new Instrument(Scene.STATION, array, layout -> Trials.points(layout, sources, 1.0 / count));
    }
}
