package io.siml.core.monitor;

import io.siml.core.detect.Change;
import io.siml.core.frontend.Band;
import io.siml.core.frontend.NamedBand;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.WindowResult;
import io.siml.core.source.Source;
import io.siml.core.window.Window;
import io.siml.core.window.WindowCovariance;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What the channels of an array saw in one window. Its parts merge in any order.
 *
 * @param faults of the sensors; one that is not in use is not at fault
 */
public record ArrayReport(
        String array,
        Window window,
        SortedMap<Integer, SensorHealth.Reason> faults,
        List<Reading> readings,
        List<Change> changes) {
    /**
     * Of a result of the first method.
     *
     * @param samples its snapshots times its sensors
     */
    public record Reading(double frequencyHz, Band band, double floor, double samples, List<Source> sources) {}

    public static ArrayReport of(WindowResult result, ArraySetup setup) {
        SortedMap<Integer, SensorHealth.Reason> faults =
                new TreeMap<>(result.health().flags());
        faults.values().removeIf(reason -> reason == SensorHealth.Reason.UNUSED);
        double hertz = result.channel().frequencyHz();
        return new ArrayReport(
                result.channel().array(),
                result.window(),
                faults,
                result
                        .estimate()
                        .filter(any ->
                                result.method() == setup.imaging().methods().get(0))
                        .map(estimate -> new Reading(
                                hertz,
                                result.band().map(NamedBand::edges).orElse(new Band(hertz, hertz)),
                                estimate.noiseFloor(),
                                (double) result.snapshots() * result.sensors(),
                                estimate.sources()))
                        .stream()
                        .toList(),
                List.of());
    }

    public static ArrayReport of(WindowCovariance window, Change change) {
        return new ArrayReport(window.channel().array(), window.window(), new TreeMap<>(), List.of(), List.of(change));
    }

    public ArrayReport plus(ArrayReport other) {
        SortedMap<Integer, SensorHealth.Reason> all = new TreeMap<>(faults);
        other.faults.forEach((row, reason) -> all.merge(row, reason, SensorHealth.Reason::plainer));
        return new ArrayReport(
                array,
                window,
                all,
                Stream.concat(readings.stream(), other.readings.stream())
                        .sorted(Comparator.comparingDouble(Reading::frequencyHz))
                        .toList(),
                Stream.concat(changes.stream(), other.changes.stream())
                        .sorted(Comparator.comparingDouble(Change::frequencyHz))
                        .toList());
    }

    /** That of the one result that a band touches, if there is just one. */
    OptionalDouble frequencyOf(Band band) {
        List<Reading> touched = readings.stream()
                .filter(each -> each.band.lowHz() <= band.highHz() && each.band.highHz() >= band.lowHz())
                .toList();
        return touched.size() == 1 ? OptionalDouble.of(touched.get(0).frequencyHz) : OptionalDouble.empty();
    }
}
