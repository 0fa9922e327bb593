package io.siml.sinks.text;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.CompactSieve;
import io.siml.core.estimate.Sieve;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.map.SkyGrid;
import io.siml.core.observation.Channel;
import io.siml.core.source.Twins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** What an array can see, in a few lines and a sketch. */
public final class LayoutReport {
    private static final int SKETCH_COLUMNS = 61;
    private static final int SKETCH_ROWS = 25;

    private LayoutReport() {}

    /** The frequencies rise, and the resolution is that of the last. */
    public static List<String> lines(ArraySetup setup, List<Double> frequenciesHz) {
        Layout layout = setup.array().layout();
        List<Vector3> used = layout.sensors().stream()
                .filter(Sensor::use)
                .map(Sensor::position)
                .toList();
        double aperture = new Manifold(used, 1).aperture();
        double nearest = IntStream.range(0, used.size())
                .mapToDouble(i -> used.subList(0, i).stream()
                        .mapToDouble(used.get(i)::distanceTo)
                        .min()
                        .orElse(aperture))
                .min()
                .orElseThrow();
        DoubleSummaryStatistics heights = used.stream().mapToDouble(Vector3::up).summaryStatistics();
        List<String> lines = new ArrayList<>();
        lines.add("sensors     " + layout.size() + ", with " + used.size() + " in use");
        lines.add("aperture    " + metres(aperture) + "; the nearest two are " + metres(nearest)
                + " apart; heights span " + metres(heights.getMax() - heights.getMin()));
        setup.imaging()
                .site()
                .ifPresent(site -> lines.add(String.format(
                        Locale.ROOT,
                        "site        latitude %.6f, longitude %.6f, height %.1f m",
                        site.latitude(),
                        site.longitude(),
                        site.height())));
        lines.add("calibration " + (setup.frontend().calibration().hasGains() ? "gains" : "no gains") + ", "
                + (layout.sensors().stream().anyMatch(sensor -> sensor.delayXSeconds() != 0) ? "delays" : "no delays"));
        if (!frequenciesHz.isEmpty() && aperture > 0) {
            double highest = frequenciesHz.get(frequenciesHz.size() - 1);
            double wavelength = setup.array().wavelengthMetres(highest);
            lines.add("wavelength  " + metres(wavelength) + " at " + Channel.label(highest));
            lines.add("resolution  " + PlainText.number(Math.min(180, Math.toDegrees(wavelength / aperture)), 3)
                    + " degrees at the zenith");
            lines.add("aliasing    " + aliasing(setup.array().manifoldAt(highest)));
            lines.addAll(sieves(setup, frequenciesHz));
        } else {
            lines.add("resolution, aliasing and the sieve need --frequency");
        }
        lines.add("");
        lines.addAll(sketch(layout));
        return lines;
    }

    /** A line for each run of frequencies that get the same sieve. */
    private static List<String> sieves(ArraySetup setup, List<Double> frequenciesHz) {
        Sieve asked = setup.imaging().sieve();
        if (!(asked instanceof Sieve.Auto)) {
            return List.of("sieve       " + (asked instanceof Sieve.Compact ? "compact" : "the paper's")
                    + ", as --sieve asks");
        }
        List<OptionalDouble> errors = frequenciesHz.stream()
                .map(frequency ->
                        CompactSieve.misplacement(setup.array().manifoldAt(frequency), LinearAlgebra.fastest()))
                .toList();
        List<String> lines = new ArrayList<>();
        int first = 0;
        for (int end = 1; end <= errors.size(); end++) {
            if (end == errors.size()
                    || errors.get(end).isPresent() != errors.get(first).isPresent()) {
                String span = (end - first > 1 ? "from " + Channel.label(frequenciesHz.get(first)) + " to " : "at ")
                        + Channel.label(frequenciesHz.get(end - 1));
                OptionalDouble worst = errors.subList(first, end).stream()
                        .flatMapToDouble(OptionalDouble::stream)
                        .max();
                lines.add("sieve       "
                        + (worst.isPresent()
                                ? "compact " + span + ": the paper's would misplace a source by up to "
                                        + PlainText.number(worst.getAsDouble(), 2) + " degrees"
                                : "bic " + span + ": the paper's places sources right"));
                first = end;
            }
        }
        return lines;
    }

    private static String aliasing(Manifold manifold) {
        double highest = Twins.highestSideLobe(manifold, new SkyGrid(2, 1), LinearAlgebra.fastest());
        String risk = highest > 0.9
                ? "high: some directions cannot be told apart"
                : highest > 0.5 ? "some: bright sources have strong ghosts" : "low";
        return risk + "; the highest side lobe is " + Math.round(100 * highest) + "% of the beam";
    }

    private static List<String> sketch(Layout layout) {
        PlanView view = PlanView.of(layout);
        char[][] rows = new char[SKETCH_ROWS][SKETCH_COLUMNS];
        Arrays.stream(rows).forEach(row -> Arrays.fill(row, ' '));
        for (Sensor sensor : layout.sensors()) {
            int row = (int) Math.round((1 - view.upward(sensor.position())) * (SKETCH_ROWS - 1));
            rows[row][(int) Math.round(view.across(sensor.position()) * (SKETCH_COLUMNS - 1))] =
                    sensor.use() ? 'o' : 'x';
        }
        String edge = "+" + "-".repeat(SKETCH_COLUMNS) + "+";
        List<String> lines = new ArrayList<>(List.of(
                "From above, " + metres(view.side()) + " a side: north is up, east is right, x is not in use.", edge));
        Arrays.stream(rows).forEach(row -> lines.add("|" + new String(row) + "|"));
        lines.add(edge);
        return lines;
    }

    private static String metres(double length) {
        return PlainText.number(length, 3) + " m";
    }
}
