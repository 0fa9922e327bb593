package io.siml.bench.study;

import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.window.WindowCovariance;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The study's tables on listed sources and on compact arrays. */
final class SourceStudy {
    private static final int WINDOWS = 200;
    private static final double BEAMS_APART = 0.6;
    private static final int DIRECTIONS = 40;

    private SourceStudy() {}

    static Map<String, Layout> arrays() {
        Map<String, Layout> arrays = new LinkedHashMap<>();
        arrays.put("station", Scene.STATION.layout(new SplittableRandom(1)));
        arrays.put("galaxy", Scene.GALAXY.layout(new SplittableRandom(1)));
        arrays.put("compact ring", Scene.ring());
        return arrays;
    }

    static void write(Page page) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        arrays().forEach((name, layout) -> {
            for (int snr : layout.size() > 8 ? new int[] {-10, 0, 20} : new int[] {0, 10, 20}) {
                SourceErrors errors = SourceErrors.of(new DirectionBound(layout, BEAMS_APART, snr), WINDOWS);
                rows.add(List.of(
                        name,
                        Integer.toString(snr),
                        Spread.rounded(100 * errors.listed(), 1) + "%",
                        Spread.rounded(errors.overBound(), 2),
                        Spread.rounded(errors.placeOverStated(), 2),
                        Spread.rounded(errors.powerOverStated(), 2)));
            }
        });
        page.putTable(
                "sources",
                List.of(
                        "array",
                        "SNR, dB",
                        "both listed",
                        "scatter over bound",
                        "over `position_error`",
                        "power's over `power_error`"),
                rows);
        page.putTable(
                "compact",
                List.of("radius, wavelengths", "`--sieve bic`", "default", "`mb`", "`sources`"),
                DoubleStream.of(0.15, 0.25, 0.6)
                        .mapToObj(SourceStudy::worstErrors)
                        .toList());
    }

    /** In degrees, for a lone source at 10 dB. */
    private static List<String> worstErrors(double radius) {
        Layout ring = Layout.of(Scene.ring().positions().stream()
                .map(position -> position.unit().times(radius))
                .toList());
        SplittableRandom random = new SplittableRandom(4);
        double[] worst = new double[4];
        for (int trial = 0; trial < DIRECTIONS; trial++) {
            Vector3 truth = Vector3.toward(random.nextDouble(360), random.nextDouble(30, 80));
            WindowCovariance window =
                    Trials.draw(Trials.points(ring, List.of(truth), 1), Trials.noiseAt(10), Scene.SNAPSHOTS, random);
            ImagingSettings defaults = ImagingSettings.defaults();
            List<Outcome.Estimate> estimates = Stream.of(
                            defaults.withSieve(new Sieve.Bic()), defaults, defaults.withMethods(List.of(Method.MB)))
                    .flatMap(settings -> Trials.image(ring, settings, window).values().stream())
                    .toList();
            Arrays.setAll(
                    worst,
                    k -> Math.max(
                            worst[k],
                            truth.degreesFrom(
                                    k < 3
                                            ? estimates.get(k).peaks().get(0).point()
                                            : estimates.get(1).sources().get(0).point())));
        }
        return Stream.concat(
                        Stream.of(Double.toString(radius)),
                        Arrays.stream(worst).mapToObj(degrees -> Spread.rounded(degrees, 1)))
                .toList();
    }
}
