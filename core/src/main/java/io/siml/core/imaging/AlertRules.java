package io.siml.core.imaging;

import io.siml.core.InputException;
import java.io.Serializable;
import java.util.List;

/**
 * What raises an alert for a source.
 *
 * @param threshold in standard deviations
 * @param leastElevation in degrees
 */
public record AlertRules(double threshold, double leastElevation, List<Mute> mutes) implements Serializable {
    /** Noise passes this once in 25 billion tries. */
    public static final AlertRules DEFAULT = new AlertRules(6.5, -90, List.of());

    /** A place that raises none. Its radius is in degrees or metres, and 0 stands for a beam. */
    public record Mute(Watch place, double radius) implements Serializable {
        public Mute {
            if (!(radius >= 0 && Double.isFinite(radius))) {
                throw new InputException("a radius must be 0 or more, but is " + radius + ".");
            }
        }
    }

    public AlertRules {
        mutes = List.copyOf(mutes);
        if (!(threshold >= 3 && Double.isFinite(threshold))) {
            throw new InputException(
                    "--threshold must be 3 or more, since noise passes a lower one all the time, but is " + threshold
                            + ".");
        }
        if (!(Math.abs(leastElevation) <= 90)) {
            throw new InputException("--min-elevation must be from -90 to 90, but is " + leastElevation + ".");
        }
    }
}
