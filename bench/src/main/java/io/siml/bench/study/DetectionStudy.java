package io.siml.bench.study;

import io.siml.core.Night;
import io.siml.core.Observatory;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.detect.Change;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.map.IntensityMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.ejml.data.ZMatrixRMaj;
import org.knowm.xchart.XYChart;

/**
 * How faint a flare is found on the simulated station, and how often a quiet sky raises an alert. It writes into docs/.
 */
public final class DetectionStudy {
    private static final int SENSORS = 96;
    private static final int TRIALS = 200;
    private static final int LEARNING = 30;
    private static final int HOUR = 3600;
    private static final List<Double> POWERS =
            List.of(0.005, 0.0075, 0.01, 0.0125, 0.015, 0.02, 0.03, 0.05, 0.1, 0.2, 0.4);

    private final Observatory station = new Observatory(SENSORS, true, 1);
    private final SensorArray array = SensorArray.radio(station.layout);
    private final Imager imager =
            new Imager(array, ImagingSettings.defaults().withPeaks(0).withDetection(AlertRules.DEFAULT));
    private final double[] found = new double[POWERS.size()];

    /** For each power, the rise of the map at each flare. */
    private final double[][] rises = new double[POWERS.size()][TRIALS];

    private double highestQuietRise;

    private DetectionStudy() {}

    public static void main(String[] args) throws IOException {
        Path docs = Path.of(args[0]);
        DetectionStudy study = new DetectionStudy();
        study.run();
        study.plot(docs.resolve("images/detection.png"));
        new Page(docs.resolve("monitoring.md"))
                .putTable(
                        "quiet",
                        List.of("sky", "windows", "alerts"),
                        IntStream.rangeClosed(1, 3)
                                .parallel()
                                .mapToObj(seed -> {
                                    Night night = new Night(SENSORS, 1, true, seed, settings -> settings);
                                    night.second = 3 * HOUR * (seed - 1);
                                    night.pass(HOUR).raised().forEach(alert -> System.out.println(alert.message()));
                                    return List.of(
                                            "seed " + seed,
                                            Integer.toString(HOUR),
                                            Integer.toString(night.raised().size()));
                                })
                                .toList());
    }

    /** Each flare is added to a window of the one quiet night, at a random place above 15°. */
    private void run() {
        Random random = new Random(1);
        ChannelMemory memory = ChannelMemory.EMPTY;
        float[] mean = {};
        for (int second = 0; second < LEARNING + TRIALS; second++) {
            ZMatrixRMaj quiet = station.covariance(second, Observatory.SNAPSHOTS);
            Imager.Step step = imager.image(station.window(second, Observatory.SNAPSHOTS, quiet), memory);
            IntensityMap map = step.results().get(0).outcome().map();
            mean = second == 0 ? map.values().clone() : mean;
            if (second >= LEARNING) {
                tryFlares(
                        second,
                        quiet,
                        memory,
                        new IntensityMap(map.grid(), mean),
                        Vector3.toward(random.nextDouble(360), Math.toDegrees(Math.asin(random.nextDouble(0.26, 1)))));
            }
            for (int p = 0; p < mean.length; p++) {
                float rise = map.values()[p] - mean[p];
                highestQuietRise = second >= LEARNING && rise > highestQuietRise ? rise : highestQuietRise;
                mean[p] += rise / 8;
            }
            memory = step.memory();
        }
    }

    private void tryFlares(int second, ZMatrixRMaj quiet, ChannelMemory memory, IntensityMap mean, Vector3 place) {
        ZMatrixRMaj pattern = new ZMatrixRMaj(SENSORS, SENSORS);
        LinearAlgebra.fastest()
                .addOuterProducts(
                        array.manifoldAt(station.channel.frequencyHz()).steering(List.of(place)), pattern);
        for (int k = 0; k < POWERS.size(); k++) {
            Imager.Step step = imager.image(
                    station.window(second, Observatory.SNAPSHOTS, Matrices.combine(quiet, POWERS.get(k), pattern)),
                    memory);
            Change change = step.change().orElseThrow();
            found[k] += change.finds().stream()
                            .anyMatch(find -> !find.moved() && change.field().beamsBetween(find.point(), place) <= 1)
                    ? 100.0 / TRIALS
                    : 0;
            rises[k][second - LEARNING] = step.results().get(0).outcome().map().at(place) - mean.at(place);
        }
    }

    private void plot(Path file) throws IOException {
        XYChart chart = Plots.chart("Flares of 1 s, 96 antennas", "power, as a share of Cas A's", "found, %", false);
        chart.getStyler().setXAxisLogarithmic(true);
        double noise = Arrays.stream(station.noise).average().orElseThrow();
        chart.addSeries("the detector", POWERS, Arrays.stream(found).boxed().toList());
        chart.addSeries(
                "thermal limit",
                POWERS,
                POWERS.stream()
                        .map(power -> 100
                                * new NormalDistribution()
                                        .cumulativeProbability(
                                                power * SENSORS * Math.sqrt(Observatory.SNAPSHOTS) / noise
                                                        - AlertRules.DEFAULT.threshold()))
                        .toList());
        chart.addSeries(
                "subtracting maps",
                POWERS,
                Arrays.stream(rises)
                        .map(all -> 100.0
                                * Arrays.stream(all)
                                        .filter(rise -> rise > highestQuietRise)
                                        .count()
                                / TRIALS)
                        .toList());
        System.out.println(POWERS + "\n" + Arrays.toString(found));
        Plots.save(List.of(chart), 1, file);
    }
}
