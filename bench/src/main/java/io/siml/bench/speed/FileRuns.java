package io.siml.bench.speed;

import io.siml.bench.study.Plots;
import io.siml.bench.study.Scene;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.knowm.xchart.XYChart;

/** siml image, on one core unless it says otherwise. */
final class FileRuns {
    private static final int REPEATS = 3;

    private record Row(String data, int pixels, String goal) {}

    private FileRuns() {}

    /** The two take turns, so that both see the same machine. */
    static Table againstThePeer(Path folder) throws Exception {
        Table table = Table.of(
                "data",
                "pixels",
                "peer, ms",
                "`siml image`, ms",
                "warm starts",
                "faster by",
                "goal",
                "with `--no-detect`");
        for (String name : List.of("aavs3", "aavs2")) {
            RealStation station = RealStation.draw(name, folder, 600);
            int sensors = LayoutCsv.read(folder.resolve("array.csv")).size();
            compare(
                    folder,
                    station.imageCommand(),
                    station::peerMillis,
                    new Row(name.toUpperCase(Locale.ROOT) + ", " + sensors + " antennas", 128, "4"),
                    table);
        }
        for (Scene scene : List.of(Scene.PAPER, Scene.STATION)) {
            Row row = scene == Scene.PAPER ? new Row("paper scene", 256, "3") : new Row("station scene", 128, "2");
            Instrument instrument = new Instrument(scene);
            String command = instrument.record(folder, scene == Scene.PAPER ? 400 : 2400)
                    + instrument.options(folder, row.pixels());
            compare(folder, command, () -> instrument.peerMillis(folder, row.pixels()), row, table);
        }
        return table;
    }

    private static void compare(Path folder, String command, Callable<Double> peer, Row row, Table table)
            throws Exception {
        List<Double> theirs = new ArrayList<>();
        List<Double> ours = new ArrayList<>();
        double warm = 0;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            theirs.add(peer.call());
            Product run = new Product(folder, Product.ONE_CORE, "-Xmx2g", command + " --window 1s").finished();
            ours.add(run.millisPerResult());
            warm = run.warmShare();
        }
        double blind = new Product(folder, Product.ONE_CORE, "-Xmx2g", command + " --window 1s --no-detect")
                .finished()
                .millisPerResult();
        double baseline = Table.percentile(theirs, 0.5);
        double product = Table.percentile(ours, 0.5);
        table.add(
                row.data(),
                row.pixels() + "²",
                baseline,
                product,
                Math.round(100 * warm) + "%",
                baseline / product,
                row.goal(),
                baseline / blind);
    }

    /** One channel of a real station, on one core and on both. */
    static Table cores(Path folder) throws Exception {
        Table table = Table.of("outputs", "one core, ms", "two cores, ms", "faster by");
        String command = RealStation.draw("aavs3", folder, 600).imageCommand() + " --window 1s";
        for (boolean archived : List.of(false, true)) {
            double one = new Product(folder, Product.ONE_CORE, "-Xmx2g", command + (archived ? " --out one" : ""))
                    .finished()
                    .millisPerResult();
            double two = new Product(folder, command + (archived ? " --out two" : ""))
                    .finished()
                    .millisPerResult();
            table.add(archived ? "also FITS, PNG and SQL" : "JSON", one, two, one / two);
        }
        return table;
    }

    static Table scaling(Path folder) throws Exception {
        Table table =
                Table.of("sensors", "snapshots a window", "pixels", "frequencies", "ms a window", "peak memory, MB");
        List<Integer> sizes = List.of(48, 96, 192, 300, 512, 1024);
        List<Product> runs = new ArrayList<>();
        for (int sensors : sizes) {
            Instrument instrument = new Instrument(Scene.PAPER, sensors);
            String command = instrument.record(folder, sensors == 300 ? 300 : 40_000 / sensors);
            runs.add(image(
                    folder, command + instrument.options(folder, 128) + " --window 1s", table, sensors, 2000, "128²"));
            if (sensors == 300) {
                image(
                        folder,
                        command + instrument.options(folder, 128) + " --window 10s",
                        table,
                        sensors,
                        20_000,
                        "128²");
                image(folder, command + instrument.options(folder, 405) + " --window 1s", table, sensors, 2000, "405²");
            }
        }
        StreamRuns.scaling(folder, table);
        XYChart time = Plots.chart("One window on one core", "sensors", "milliseconds", true);
        time.addSeries(
                "siml image", sizes, runs.stream().map(Product::millisPerResult).toList());
        XYChart memory = Plots.chart("Peak memory of the process", "sensors", "megabytes", false);
        memory.addSeries(
                "siml image", sizes, runs.stream().map(Product::peakMegabytes).toList());
        memory.getStyler().setYAxisMin(0.0);
        Plots.save(List.of(time, memory), 2, Path.of("docs", "images", "performance-scaling.png"));
        return table;
    }

    private static Product image(Path folder, String command, Table table, int sensors, int snapshots, String pixels)
            throws IOException, InterruptedException {
        Product run = new Product(folder, Product.ONE_CORE, StreamRuns.SMALL_HEAP, command).finished();
        table.add(sensors, snapshots, pixels, 1, run.millisPerResult(), run.peakMegabytes());
        return run;
    }
}
