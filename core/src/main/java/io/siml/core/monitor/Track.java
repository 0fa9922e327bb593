package io.siml.core.monitor;

import io.siml.core.array.Vector3;
import io.siml.core.source.Source;
import io.siml.core.window.Window;

/**
 * A source that is followed from window to window.
 *
 * @param id the millisecond of its first window times 1000, plus its rank there; so no later run takes it again
 * @param point where it was last seen
 * @param velocity its motion in one window
 * @param strength its power when last seen
 * @param missed for how many windows it has not been seen
 */
public record Track(long id, Vector3 point, Vector3 velocity, double strength, int missed) {
    private static final double VELOCITY_GAIN = 0.3;

    static Track born(Window window, int rank, Source source) {
        long id = Math.floorDiv(window.startNanos(), 1_000_000) * 1000 + rank;
        return new Track(
                id, source.point(), new Vector3(0, 0, 0), source.power().value(), 0);
    }

    Vector3 expected() {
        return point.plus(velocity.times(missed + 1.0));
    }

    Track seenAt(Source source) {
        Vector3 surprise = source.point().plus(expected().times(-1));
        return new Track(
                id,
                source.point(),
                velocity.plus(surprise.times(VELOCITY_GAIN / (missed + 1))),
                source.power().value(),
                0);
    }

    Track unseen() {
        return new Track(id, point, velocity, strength, missed + 1);
    }
}
