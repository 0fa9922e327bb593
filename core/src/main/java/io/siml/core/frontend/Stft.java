package io.siml.core.frontend;

import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A short-time Fourier transform with a Hann window and half overlap. A frame's time is its last sample's, so a
 * window never waits for samples past its end. White noise of power σ gives snapshots of power σ.
 */
public final class Stft {
    /**
     * The outcome of one block of samples.
     *
     * @param channels a block of snapshots for each chosen bin; empty if no frame was completed
     * @param clock to pass in with the next block
     */
    public record Step(List<Observation> channels, SampleClock clock) {}

    private final Frontend frontend;
    private final int size;
    private final double[] taper;
    private final DoubleFFT_1D transform;

    /** For one sampling rate. */
    public Stft(Frontend frontend, double rateHz) {
        this.frontend = frontend;
        this.size = frontend.frameLength(rateHz);
        double norm = Math.sqrt(3.0 * size / 8);
        this.taper = IntStream.range(0, size)
                .mapToDouble(k -> Math.pow(Math.sin(Math.PI * k / size), 2) / norm)
                .toArray();
        this.transform = new DoubleFFT_1D(size);
    }

    /** No frame spans a gap. */
    public Step step(Optional<SampleClock> before, TimeSamples block) {
        int hop = size / 2;
        SampleClock clock =
                before.map(earlier -> earlier.plus(block, hop)).orElseGet(() -> SampleClock.startingWith(block, hop));
        int frames = (int) Math.max(0, Math.floorDiv(clock.rest().count() - clock.skip() - size, hop) + 1);
        return new Step(
                frames == 0 ? List.of() : transform(clock.rest(), clock.skip(), frames),
                clock.from(clock.skip() + (long) frames * hop));
    }

    private List<Observation> transform(TimeSamples all, int first, int frames) {
        Stamp stamp = all.stamp();
        int sensors = all.sensors();
        int[] bins = frontend.bins(stamp.rateHz());
        double[][] snapshots = new double[bins.length][2 * frames * sensors];
        double[] frame = new double[size];
        for (int f = 0; f < frames; f++) {
            for (int sensor = 0; sensor < sensors; sensor++) {
                for (int k = 0; k < size; k++) {
                    frame[k] = taper[k] * all.values()[(first + f * size / 2 + k) * sensors + sensor];
                }
                transform.realForward(frame);
                for (int b = 0; b < bins.length; b++) {
                    System.arraycopy(frame, 2 * bins[b], snapshots[b], 2 * (f * sensors + sensor), 2);
                }
            }
        }
        long time = stamp.timeOf(first + size - 1L);
        return IntStream.range(0, bins.length)
                .<Observation>mapToObj(b -> new SnapshotBlock(
                        new Stamp(
                                new Channel(stamp.channel().array(), bins[b] * stamp.rateHz() / size),
                                stamp.stream(),
                                time,
                                2 * stamp.rateHz() / size,
                                stamp.calibrated(),
                                size),
                        sensors,
                        Samples.of(snapshots[b])))
                .toList();
    }
}
