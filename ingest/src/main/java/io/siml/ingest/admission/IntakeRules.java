package io.siml.ingest.admission;

import io.siml.core.InputException;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.Times;
import io.siml.core.window.Window;
import io.siml.core.window.Windows;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/**
 * What the source accepts, and how it keeps time.
 *
 * @param arrays the known ones, by name
 * @param lateness how far a record may lie behind the newest one of its partition
 * @param silence how long a partition must stay empty before it stops holding windows open
 * @param maxAhead how far a record may lie ahead of this machine's clock
 * @param span only windows that start in it are wanted
 */
public record IntakeRules(
        Map<String, ArraySetup> arrays,
        Windows windows,
        Duration lateness,
        Duration silence,
        Duration maxAhead,
        Limits limits,
        Window span)
        implements Serializable {
    /** What one array may have at a time in one partition. */
    public record Limits(int frequencies, int openWindows) implements Serializable {
        public static final Limits DEFAULT = new Limits(4096, 4096);

        public Limits {
            if (frequencies < 1 || openWindows < 1) {
                throw new InputException("--max-frequencies and --max-open-windows must be at least 1.");
            }
        }
    }

    /** Each pane takes a matrix, so without a limit a small record with a wrong rate could fill the memory. */
    private static final int MAX_PANES_PER_RECORD = 1000;

    public IntakeRules {
        arrays = Map.copyOf(arrays);
    }

    /** The end of the last window that is wanted. */
    public long lastEnd() {
        return windows.finalEndFor(span.endNanos() - 1);
    }

    /** The snapshots from the given one on that lie in a wanted window. */
    public Optional<Observation> wanted(Observation observation, long first) {
        long count = observation.count();
        long from = observation.placeOf(0) >= span.startNanos()
                ? first
                : Math.max(first, observation.countBefore(span.startNanos()));
        long to = observation.placeOf(count - 1) < lastEnd() ? count : observation.countBefore(lastEnd());
        return from >= to
                ? Optional.empty()
                : Optional.of(to - from == count ? observation : observation.slice(from, to));
    }

    /** Refuses an observation that no window could use, whenever it came. */
    public void check(Observation observation, Instant now) {
        String array = observation.stamp().channel().array();
        ArraySetup setup = arrays.get(array);
        if (setup == null) {
            throw new InputException(
                    "the array '" + array + "' is not known; the job has " + new TreeSet<>(arrays.keySet()) + ".");
        }
        int sensors = setup.array().layout().size();
        if (sensors != observation.sensors() && !Polarisations.isJoint(observation, sensors)) {
            throw new InputException("the record has " + observation.sensors() + " sensors, but the layout of '" + array
                    + "' lists " + sensors + ".");
        }
        setup.frontend().check(observation);
        long last = observation.placeOf(observation.count() - 1);
        if (Times.instant(last).isAfter(now.plus(maxAhead))) {
            throw new InputException("the time " + Times.instant(last - Observation.EDGE_TOLERANCE_NANOS)
                    + " is further ahead of the job's clock than --max-ahead.");
        }
        if (Math.min(observation.count(), (last - observation.placeOf(0)) / windows.slideNanos())
                > MAX_PANES_PER_RECORD) {
            throw new InputException("the record spans over " + MAX_PANES_PER_RECORD + " windows. Check its rate_hz.");
        }
    }
}
