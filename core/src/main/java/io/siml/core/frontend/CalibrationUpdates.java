package io.siml.core.frontend;

import io.siml.core.array.Layout;
import java.io.Closeable;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Where new calibrations come from while a job runs: a log of records. */
public interface CalibrationUpdates extends Serializable {
    /** An array's gains, delays and choice of sensors from a time of its data on. */
    record Update(String array, long fromNanos, String name, Layout layout, Optional<Gains> gains) {}

    /**
     * How far a log has been read.
     *
     * @param log tells it from an earlier one of the same name
     */
    record Position(String log, long offset) {
        public static final Position START = new Position("", 0);
    }

    /** Records that {@link #decode} takes, and the position behind them. */
    record News(List<byte[]> records, Position position) {}

    /** Follows the log in the background. */
    interface Subscription extends Closeable {
        /** What has come since the last call. It does not block, and throws if the log may not be read any more. */
        Optional<News> poll();

        @Override
        default void close() {}
    }

    /** For a job that takes none. */
    CalibrationUpdates NONE = from -> Optional::empty;

    /** The first poll gives all that lies behind the position by now. */
    Subscription subscribe(Position from);

    /** A checkpoint may hold records although the job follows no log any more. Those then count for nothing. */
    default Optional<Update> decode(byte[] record) {
        return Optional.empty();
    }
}
