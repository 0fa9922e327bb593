package io.siml.core.frontend;

import static java.util.Objects.requireNonNull;

import io.siml.core.InputException;
import io.siml.core.array.SensorArray;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Times;
import io.siml.core.window.Windows;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Prepares one array's data, each pane with the calibration that holds at its start. It is for one thread. */
public final class CalibrationSchedule {
    private static final Logger LOG = LoggerFactory.getLogger(CalibrationSchedule.class);

    private final SensorArray array;
    private final Frontend initial;
    private final Windows windows;
    private final NavigableMap<Long, Frontend> byStart = new TreeMap<>();
    private long lastPlace = Long.MIN_VALUE;
    private boolean warned;

    public CalibrationSchedule(SensorArray array, Frontend initial, Windows windows) {
        this.array = array;
        this.initial = initial;
        this.windows = windows;
        byStart.put(Long.MIN_VALUE, initial);
    }

    /** The latest time that has been prepared. */
    public long lastPlace() {
        return lastPlace;
    }

    /** The first pane's edge that suits the update, and lies behind the given time and all that has been prepared. */
    public long startFor(CalibrationUpdates.Update update, long afterNanos) {
        return windows.paneAt(Math.max(update.fromNanos() - 1, Math.max(afterNanos, lastPlace)))
                .endNanos();
    }

    /** It replaces all that were to start there or later. Returns false if it is not for this array's layout. */
    public boolean add(CalibrationUpdates.Update update, long from) {
        if (!update.layout().positions().equals(array.layout().positions())) {
            LOG.warn("The calibration {} is passed over: its sensors are not where the job's are.", update.name());
            return false;
        }
        SensorArray changed = new SensorArray(update.layout(), array.speedMetresPerSecond(), array.conjugated());
        byStart.tailMap(from).clear();
        byStart.put(from, initial.withCalibration(new Calibration(changed, update.gains(), update.name())));
        LOG.info("From {} on, '{}' uses the calibration {}.", Times.instant(from), update.array(), update.name());
        return true;
    }

    /** Takes observations of one stream and span of time, in order of frequency. */
    public void prepare(List<Observation> simultaneous, Consumer<Calibrated> output) {
        if (simultaneous.isEmpty()) {
            return;
        }
        Observation first = simultaneous.get(0);
        long count = first.count();
        lastPlace = Math.max(lastPlace, first.placeOf(count - 1));
        for (long from = 0; from < count; ) {
            Long change = byStart.higherKey(first.placeOf(from));
            long start = from;
            long end = change == null ? count : first.countBefore(change);
            Frontend frontend = usable(
                    requireNonNull(byStart.floorEntry(first.placeOf(from))).getValue(), first);

            frontend.prepare(
                            end - start == count
                                    ? simultaneous
                                    : simultaneous.stream()
                                            .map(each -> each.slice(start, end))
                                            .toList())
                    .forEach(prepared -> output.accept(new Calibrated(
                            frontend.forSumming(prepared),
                            frontend.calibration()
                                    .tagFor(prepared, first.stamp().calibrated()))));
            from = end;
        }
    }

    /** The source has checked the data against the job's own calibration only. */
    private Frontend usable(Frontend wanted, Observation observation) {
        try {
            wanted.calibration().check(observation);
            return wanted;
        } catch (InputException e) {
            if (!warned) {
                LOG.warn("The job keeps to its own calibration: {}", e.getMessage());
            }
            warned = true;
            return initial;
        }
    }
}
