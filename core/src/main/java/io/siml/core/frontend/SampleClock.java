package io.siml.core.frontend;

import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import io.siml.core.observation.Times;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;

/**
 * Times a stream of samples by their count. A sound card's stamps jitter and drift, so they only steer this clock.
 *
 * @param rest the samples that the next frame needs, or the last one
 * @param skip how many samples, from the first of those, come before that frame
 * @param jitterNanos the root mean square by which stamps have missed the clock
 * @param joined how many blocks have followed on since the last gap
 * @param lastStampNanos of the last block, as it came
 */
public record SampleClock(TimeSamples rest, int skip, double jitterNanos, int joined, long lastStampNanos) {
    /** What is assumed of a stream until its own stamps tell. */
    private static final double FIRST_JITTER_NANOS = 2e6;

    private static final int JITTER_MEMORY = 50;
    private static final double JITTERS_ALLOWED = 6;

    /** A stamp may be this late for no reason but a busy machine, unless that is half a block. */
    private static final double STALL_NANOS = 20e6;

    private static final double DRIFT = 1e-3;

    /** The clock follows the stamps over about this time. */
    private static final double STEERING_NANOS = 1e9;

    /** Frames start at multiples of the hop since the epoch, so they do not depend on how the samples were cut. */
    public static SampleClock startingWith(TimeSamples block, int hop) {
        Stamp stamp = block.stamp();
        BigInteger index = BigDecimal.valueOf(stamp.timeNanos(), 9)
                .multiply(new BigDecimal(stamp.rateHz()))
                .setScale(0, RoundingMode.HALF_UP)
                .toBigInteger();
        return new SampleClock(
                block,
                index.negate().mod(BigInteger.valueOf(hop)).intValue(),
                FIRST_JITTER_NANOS,
                0,
                stamp.timeNanos());
    }

    /** By how much a block's stamp lies after the time that the count gives it. */
    public long offsetNanos(TimeSamples block) {
        return block.stamp().timeNanos() - rest.endNanos();
    }

    /** Within this offset, no other block could be the next one. */
    public static long certainNanos(TimeSamples block) {
        double length = (double) (block.endNanos() - block.stamp().timeNanos());
        return (long) Math.min(length / 2, STALL_NANOS + DRIFT * length);
    }

    /** Within this offset, a block follows on. */
    public long toleranceNanos(TimeSamples block) {
        return Math.max(certainNanos(block), (long) Math.min(5 * STALL_NANOS, JITTERS_ALLOWED * jitterNanos));
    }

    /** With one more block. After a gap or an overlap, that starts the frames anew. */
    SampleClock plus(TimeSamples block, int hop) {
        long offset = offsetNanos(block);
        Stamp stamp = block.stamp();
        if (Math.abs(offset) > toleranceNanos(block)) {
            return new SampleClock(block, startingWith(block, hop).skip, jitterNanos, 0, stamp.timeNanos());
        }
        double pull =
                Math.min(1, Math.max(1.0 / (joined + 2), (block.endNanos() - stamp.timeNanos()) / STEERING_NANOS));
        // Exact stamps are kept, so that their rounding does not add up.
        long ignored = Math.abs((double) offset) * stamp.rateHz() < 0.5e9 ? 0 : Math.round((1 - pull) * offset);
        float[] values = Arrays.copyOf(rest.values(), rest.values().length + block.values().length);
        System.arraycopy(block.values(), 0, values, rest.values().length, block.values().length);
        Stamp start = new Stamp(
                stamp.channel(),
                stamp.stream(),
                Times.clamp(stamp.timeOf(-rest.count()) - ignored),
                stamp.rateHz(),
                stamp.calibrated());
        double variance =
                jitterNanos * jitterNanos + ((double) offset * offset - jitterNanos * jitterNanos) / JITTER_MEMORY;
        return new SampleClock(
                new TimeSamples(start, block.sensors(), values),
                skip,
                Math.sqrt(variance),
                Math.min(joined + 1, 1 << 30),
                stamp.timeNanos());
    }

    /** Without the samples before the given one, at which the next frame starts. */
    SampleClock from(long sample) {
        long kept = Math.min(sample, rest.count() - 1);
        return new SampleClock(
                rest.slice(kept, rest.count()), (int) (sample - kept), jitterNanos, joined, lastStampNanos);
    }
}
