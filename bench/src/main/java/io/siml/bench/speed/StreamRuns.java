package io.siml.bench.speed;

import io.siml.bench.study.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Backlogs through Kafka and Flink. The broker shares the machine. */
final class StreamRuns {
    static final String SMALL_HEAP = "-Xmx512m";

    private static final int BLOCK = 200;
    private static final int WINDOWS = 1600;

    private StreamRuns() {}

    static Table throughput(Path folder) throws Exception {
        Table table = Table.of("work", "a second", "against", "a second", "ratio", "goal");
        Instrument paper = new Instrument(Scene.PAPER);
        try (Broker broker = new Broker(folder)) {
            broker.fill("blocks", paper, WINDOWS, 1, BLOCK);
            paper.record(folder, 15);
            paper.options(folder, 256);
            double baseline = 1e3 / paper.peerMillis(folder, 256);
            double archived = perSecond(new Product(
                    folder, broker.run("blocks") + paper.options(folder, 256) + " --until-end --out out --no-png"));
            table.add(
                    "windows at 256² into the FITS archive and SQL",
                    archived,
                    "the peer's, on one core",
                    baseline,
                    archived / baseline,
                    "");

            broker.fill("single", paper, WINDOWS, 1, 1);
            double read = ReadingJob.recordsPerSecond(broker.access, "single", (long) WINDOWS * Scene.SNAPSHOTS);
            for (int seconds : List.of(10, 1)) {
                double imaged = seconds
                        * Scene.SNAPSHOTS
                        * perSecond(new Product(
                                folder,
                                broker.run("single") + paper.options(folder, 128) + " --until-end --window "
                                        + seconds));
                table.add(
                        "records of one snapshot, " + seconds * Scene.SNAPSHOTS + " to a window at 128²",
                        imaged,
                        "a job that only reads them",
                        read,
                        imaged / read,
                        "0.5");
            }

            broker.fill("sixteen", paper, WINDOWS / 16, 16, BLOCK);
            String command = broker.run("sixteen") + paper.options(folder, 128) + " --until-end --parallelism ";
            double pinned = perSecond(new Product(folder, Product.ONE_CORE, "-Xmx2g", command + 1));
            double both = perSecond(new Product(folder, command + 2));
            table.add(
                    "windows of 16 frequencies, at parallelism 2",
                    both,
                    "at 1, on one core",
                    pinned,
                    both / pinned,
                    "1.6");
        }
        return table;
    }

    /** Adds the rows for the whole job. */
    static void scaling(Path folder, Table table) throws Exception {
        Instrument paper = new Instrument(Scene.PAPER);
        try (Broker broker = new Broker(folder)) {
            for (int frequencies : List.of(1, 10)) {
                String topic = "of-" + frequencies;
                broker.fill(topic, paper, WINDOWS / 4 / frequencies, frequencies, BLOCK);
                Product run = new Product(
                                folder,
                                List.of(),
                                SMALL_HEAP,
                                broker.run(topic) + paper.options(folder, 128) + " --until-end --no-png --out " + topic)
                        .finished();
                table.add(
                        "300, `siml run`",
                        Scene.SNAPSHOTS,
                        "128²",
                        frequencies,
                        frequencies * run.millisPerResult(),
                        run.peakMegabytes());
            }
        }
    }

    private static double perSecond(Product run) throws IOException, InterruptedException {
        return 1e3 / run.finished().millisPerResult();
    }
}
