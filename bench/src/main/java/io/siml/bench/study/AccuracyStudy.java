package io.siml.bench.study;

import static java.util.Objects.requireNonNull;

import io.siml.core.algebra.Extremes;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.SkyGrid;
import io.siml.core.window.WindowCovariance;
import io.siml.sinks.text.PlainText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;

/** Redoes the paper's experiment, and more. The one argument is the docs folder. */
public final class AccuracyStudy {
    private static final List<Integer> SNRS = List.of(-15, -10, -5, 0, 5, 10, 15, 20);
    private static final int REPEATS = 10;
    private static final String SNR = "SNR, dB";

    private final Path images;
    private final Page page;

    private AccuracyStudy(Path docs) {
        images = docs.resolve("images");
        page = new Page(docs.resolve("accuracy.md"));
    }

    public static void main(String[] args) throws IOException {
        AccuracyStudy study = new AccuracyStudy(Path.of(args[0]));
        System.out.println("Maps");
        study.paperMaps();
        study.otherSkies();
        System.out.println("Point sources");
        study.directionErrors();
        study.timings();
        SourceStudy.write(study.page);
        System.out.println("Warm starts");
        study.tracking();
        System.out.println("SNR sweeps");
        study.sweeps();
    }

    /** One window of a scene at 5 dB. */
    private record Sample(Scene scene, Layout layout, WindowCovariance window, ImagingSettings settings) {
        static Sample of(Scene scene) {
            SplittableRandom random = new SplittableRandom(1);
            Layout layout = scene.layout(random);
            return new Sample(
                    scene,
                    layout,
                    Trials.draw(scene.skyCovariance(layout), Trials.noiseAt(5), Scene.SNAPSHOTS, random),
                    ImagingSettings.defaults().withGrid(new SkyGrid(128, scene.extent)));
        }

        Outcome.Estimate image(Method method, UnaryOperator<ImagingSettings> change) {
            return requireNonNull(Trials.image(layout, change.apply(settings.withMethods(List.of(method))), window)
                    .get(method));
        }

        IntensityMap truth() {
            return IntensityMap.of(settings.grid(), scene.truth(settings.grid()));
        }
    }

    private void paperMaps() throws IOException {
        Sample paper = Sample.of(Scene.PAPER);
        Outcome.Estimate byBic = paper.image(Method.SIML, settings -> settings.withBicProfile(true));
        Map<String, IntensityMap> maps = new LinkedHashMap<>(Map.of("truth", paper.truth()));
        for (Method method : List.of(Method.MB, Method.MVDR, Method.AAR, Method.REFINED)) {
            maps.put(method.id(), paper.image(method, settings -> settings).map());
        }
        maps.put(
                "siml, M = 15",
                paper.image(Method.SIML, settings -> settings.withSieve(new Sieve.Leading(15)))
                        .map());
        maps.put("siml, M = " + byBic.figures().sieve().orElseThrow() + " by BIC", byBic.map());
        maps.put(
                "siml, M = 296",
                paper.image(Method.SIML, settings -> settings.withSieve(new Sieve.Leading(296)))
                        .map());
        maps.put(
                "sml, 20 sources",
                paper.image(Method.SML, settings -> settings.withSources(20)).map());
        Plots.saveMaps(maps, 5, images.resolve("accuracy-maps.png"));

        double[] profile = byBic.figures().bicProfile();
        double best = profile[Extremes.indexOfMin(profile)];
        XYChart chart =
                Plots.chart("BIC on the paper scene at 5 dB", "sieve M", "BIC above its minimum, in thousands", false);
        Plots.line(
                chart,
                "BIC",
                IntStream.rangeClosed(1, profile.length).boxed().toList(),
                size -> new Spread((profile[size - 1] - best) / 1000, 0));
        Plots.save(List.of(chart), 1, images.resolve("accuracy-bic.png"));
    }

    private void otherSkies() throws IOException {
        Map<String, IntensityMap> maps = new LinkedHashMap<>();
        for (Scene scene : List.of(Scene.STATION, Scene.GALAXY, Scene.CLUSTER)) {
            Sample sample = Sample.of(scene);
            maps.put(scene.id() + ": truth", sample.truth());
            for (Method method : List.of(Method.MVDR, Method.SIML, Method.REFINED)) {
                maps.put(
                        scene.id() + ": " + method.id(),
                        sample.image(method, settings -> settings).map());
            }
        }
        Plots.saveMaps(maps, 4, images.resolve("accuracy-skies.png"));
    }

    private void sweeps() throws IOException {
        List<XYChart> errors = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (Scene scene : Scene.values()) {
            Sweep sweep = new Sweep(scene, SNRS, REPEATS);
            XYChart chart = Plots.chart(scene.id(), SNR, "relative MSE", true);
            Sweep.METHODS.forEach(method -> Plots.line(chart, method.id(), SNRS, snr -> sweep.mse(method, snr)));
            errors.add(chart);
            SNRS.forEach(snr -> rows.add(row(scene, sweep, snr)));
            if (scene == Scene.PAPER) {
                plotPaperSweep(sweep);
            }
        }
        Plots.save(errors, 2, images.resolve("accuracy-mse.png"));
        page.putTable(
                "sweep",
                List.of(
                        "scene",
                        SNR,
                        "MSE `mb`",
                        "`mvdr`",
                        "`aar`",
                        "`siml`",
                        "`refined`",
                        "M",
                        "noise `siml`",
                        "`refined`",
                        "floor"),
                rows);
    }

    private static List<String> row(Scene scene, Sweep sweep, int snr) {
        List<String> row = new ArrayList<>(List.of(scene.id(), Integer.toString(snr)));
        Sweep.METHODS.forEach(method -> row.add(sweep.mse(method, snr).text(3)));
        row.addAll(List.of(
                sweep.sieve(snr).text(0),
                sweep.noise(Method.SIML, snr).text(2),
                sweep.noise(Method.REFINED, snr).text(2),
                sweep.floor(snr).text(2)));
        return row;
    }

    private void plotPaperSweep(Sweep sweep) throws IOException {
        XYChart sieve = Plots.chart("The sieve that BIC picks", SNR, "M", false);
        Plots.line(sieve, "siml", SNRS, sweep::sieve);
        XYChart contrast = Plots.chart("Contrast", SNR, "deviation over peak", false);
        Sweep.METHODS.forEach(method -> Plots.line(contrast, method.id(), SNRS, snr -> sweep.contrast(method, snr)));
        XYChart noise = Plots.chart("Noise estimates", SNR, "estimate over truth", false);
        List.of(Method.SIML, Method.REFINED)
                .forEach(method -> Plots.line(noise, method.id(), SNRS, snr -> sweep.noise(method, snr)));
        Plots.line(noise, "noise floor", SNRS, sweep::floor);
        Plots.save(List.of(sieve, contrast, noise), 3, images.resolve("accuracy-snr.png"));
    }

    private void directionErrors() throws IOException {
        List<List<String>> rows = new ArrayList<>();
        for (double beams : new double[] {5, 1, 0.5}) {
            for (int snr : new int[] {-10, 0, 10}) {
                DirectionBound pair = new DirectionBound(beams, snr);
                rows.add(List.of(
                        PlainText.number(beams, 2),
                        Integer.toString(snr),
                        PlainText.number(pair.bound(true), 2),
                        Spread.rounded(pair.error(200) / pair.bound(true), 2)));
            }
        }
        page.putTable("bound", List.of("separation, beams", SNR, "bound, direction cosines", "error over bound"), rows);
    }

    private void timings() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Layout layout = Scene.STATION.layout(random);
        List<List<String>> rows = new ArrayList<>();
        for (int count : new int[] {1, 2, 4, 8, 16, 32}) {
            List<Vector3> sources = IntStream.range(0, count)
                    .mapToObj(k -> Vector3.toward(137.5 * k, 85 - 10 * Math.sqrt(k)))
                    .toList();
            WindowCovariance window = Trials.draw(Trials.points(layout, sources, 1), 1, Scene.SNAPSHOTS, random);
            ImagingSettings settings =
                    ImagingSettings.defaults().withSources(count).withPeaks(0);
            double siml = medianMillis(() -> Trials.image(layout, settings, window));
            double sml = medianMillis(() -> Trials.image(layout, settings.withMethods(List.of(Method.SML)), window));
            rows.add(List.of(
                    Integer.toString(count),
                    Spread.rounded(siml, 0),
                    Spread.rounded(sml, 0),
                    Spread.rounded(sml / siml, 1)));
        }
        page.putTable("timing", List.of("sources", "`siml`, ms", "`sml`, ms", "ratio"), rows);
    }

    private static double medianMillis(Supplier<?> work) {
        return IntStream.range(0, 9)
                .mapToDouble(run -> {
                    long start = System.nanoTime();
                    requireNonNull(work.get());
                    return (System.nanoTime() - start) / 1e6;
                })
                .sorted()
                .toArray()[4];
    }

    private void tracking() throws IOException {
        Map<String, Tracking> runs = new LinkedHashMap<>();
        runs.put("steady at 5 dB", Tracking.run(200, window -> 5, false));
        runs.put(
                "5 dB, with two drifting sources, a flare and a sensor that dies",
                Tracking.run(200, window -> 5, true));
        runs.put("rising from −15 to 25 dB", Tracking.run(200, window -> window / 5.0 - 15, false));
        page.putTable(
                "tracking",
                List.of("200 windows", "warm", "worst map error", "worst sieve gap", "worst floor error"),
                runs.entrySet().stream()
                        .map(run -> List.of(
                                run.getKey(),
                                Integer.toString(run.getValue().warm()),
                                PlainText.number(run.getValue().worstMapError(), 2),
                                Integer.toString(run.getValue().worstSieveGap()),
                                Spread.rounded(100 * run.getValue().worstFloorError(), 1) + "%"))
                        .toList());
    }
}
