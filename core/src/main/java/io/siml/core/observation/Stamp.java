package io.siml.core.observation;

import io.siml.core.InputException;
import java.time.Instant;

/**
 * Where and when a run of snapshots was taken.
 *
 * @param stream tells apart simultaneous data of one channel, such as polarisations; may be empty
 * @param timeNanos the time of the first snapshot, since the epoch
 * @param rateHz snapshots per second, or 0 if that is not known
 * @param calibrated whether gains and delays are removed already, so that the job must not do it again
 * @param frameLength of the Fourier transform, if the product itself made these snapshots of time samples; else 0
 */
public record Stamp(
        Channel channel, String stream, long timeNanos, double rateHz, boolean calibrated, int frameLength) {
    private static final int MAX_STREAM_LENGTH = 64;
    private static final double MAX_SPAN_NANOS = 1e18;

    public Stamp {
        Times.check(Times.instant(timeNanos));
        if (!(rateHz >= 0 && rateHz <= 1e12)) {
            throw new InputException("the rate must be from 0 to 1e12 snapshots a second, but is " + rateHz + ".");
        }
        if (stream.length() > MAX_STREAM_LENGTH) {
            throw new InputException(
                    "a stream's name may have " + MAX_STREAM_LENGTH + " characters, but has " + stream.length() + ".");
        }
    }

    public Stamp(Channel channel, String stream, long timeNanos, double rateHz, boolean calibrated) {
        this(channel, stream, timeNanos, rateHz, calibrated, 0);
    }

    public Stamp(Channel channel, String stream, long timeNanos, double rateHz) {
        this(channel, stream, timeNanos, rateHz, false);
    }

    /** A stream without what follows its slash. Parts such as x/0 and x/1 are pooled as further snapshots of x. */
    public static String wholeOf(String stream) {
        int slash = stream.indexOf('/');
        return slash < 0 ? stream : stream.substring(0, slash);
    }

    public Stamp inStream(String name) {
        return new Stamp(channel, name, timeNanos, rateHz, calibrated, frameLength);
    }

    public Stamp asCalibrated() {
        return new Stamp(channel, stream, timeNanos, rateHz, true, frameLength);
    }

    public static Stamp of(Channel channel, Instant time, double rateHz) {
        return new Stamp(channel, "", Times.nanos(time), rateHz);
    }

    public boolean hasRate() {
        return rateHz > 0;
    }

    /** The time of a snapshot, to the nearest nanosecond. Without a rate, all share the first one's. */
    public long timeOf(long snapshot) {
        return hasRate() ? timeNanos + Math.round(snapshot * 1e9 / rateHz) : timeNanos;
    }

    /** The stamp of the run that starts at the given snapshot of this one. */
    public Stamp from(long snapshot) {
        checkSpan(snapshot);
        return new Stamp(channel, stream, timeOf(snapshot), rateHz, calibrated, frameLength);
    }

    void checkSpan(long snapshots) {
        if (hasRate() && snapshots * 1e9 / rateHz > MAX_SPAN_NANOS) {
            throw new InputException(snapshots + " snapshots at " + rateHz + " a second last over 30 years.");
        }
    }
}
