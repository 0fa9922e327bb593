package io.siml.bench.speed;

import io.siml.core.observation.Observation;
import io.siml.ingest.kafka.ObservationProducer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Many channels of a real station through Kafka and Flink, into cubes and SQL, with alerts. The broker shares the
 * machine.
 */
final class StationRuns {
    private static final String JOB = RealStation.OPTIONS + " --cube --out out --parallelism 2 --checkpoints state";
    private static final Duration ENDURANCE = Duration.ofMinutes(10);
    private static final int SAMPLES = 10;

    private StationRuns() {}

    static Table throughput(Path folder) throws Exception {
        int channels = 32;
        RealStation station = RealStation.draw("aavs3", folder, RealStation.POOL);
        try (Broker broker = new Broker(folder)) {
            broker.fill("station", 2, 164, station.inChannels(channels));
            double before = station.peerMillis();
            Product run = new Product(folder, broker.run("station") + JOB + " --until-end").finished();
            double peer = 2e3 / (before + station.peerMillis());
            double ours = 1e3 / run.millisPerResult(channels);
            Table table =
                    Table.of("channels", "maps a second", "warm starts", "the peer's, on one core", "ratio", "goal");
            table.add(channels, ours, Math.round(100 * run.warmShare()) + "%", peer, ours / peer, "5");
            return table;
        }
    }

    /** The producer stays three windows ahead, so the job is always busy. The memory is sampled once a minute. */
    static Table endurance(Path folder) throws Exception {
        int channels = 200;
        IntFunction<List<Observation>> windows =
                RealStation.draw("aavs3", folder, RealStation.POOL).inChannels(channels);
        try (Broker broker = new Broker(folder);
                ObservationProducer producer = ObservationProducer.open(broker.access, "long");
                Product run = new Product(
                        folder,
                        List.of(),
                        "-Xms2g -Xmx2g -XX:+AlwaysPreTouch",
                        broker.run("long") + JOB + " --verbose --silence 10min --keep-size 500MB"
                                + " --flink-property execution.checkpointing.interval=30s")) {
            List<double[]> memory = new ArrayList<>();
            long start = System.nanoTime();
            for (int second = 0; memory.size() < SAMPLES; second++) {
                producer.send(windows.apply(second));
                run.awaitResults((second - 3) * channels);
                if (System.nanoTime() - start > ENDURANCE.toNanos() / SAMPLES * (memory.size() + 1)) {
                    memory.add(new double[] {run.liveHeapMegabytes(), run.residentMegabytes() - 2147.5});
                }
            }
            Table table = Table.of(
                    "maps a second",
                    "live heap, MB",
                    "outside the heap, MB",
                    "checkpoint, MB",
                    "its time, s",
                    "its longest, s");
            List<Double> seconds = run.figures("checkpointDuration=(\\d+)").stream()
                    .map(millis -> millis / 1e3)
                    .toList();
            table.add(
                    1e3 / run.millisPerResult(channels),
                    trend(memory, 0),
                    trend(memory, 1),
                    Table.percentile(run.figures("Completed checkpoint .*\\((\\d+) bytes"), 0.5) / 1e6,
                    Table.percentile(seconds, 0.5),
                    Table.percentile(seconds, 1));
            return table;
        }
    }

    /** The medians of minutes 3 to 5 and of minutes 8 to 10. */
    private static String trend(List<double[]> samples, int which) {
        List<Double> values = samples.stream().map(sample -> sample[which]).toList();
        return Math.round(Table.percentile(values.subList(2, 5), 0.5)) + ", then "
                + Math.round(Table.percentile(values.subList(SAMPLES - 3, SAMPLES), 0.5));
    }
}
