package io.siml.ingest.recording;

import static java.util.Objects.requireNonNull;

import io.siml.core.InputException;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.Times;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An LWA transient-buffer capture: frames of a few channels each, with 4 + 4 bit samples of every stand. */
final class TbxRecording implements Recording {

    private static final Logger LOG = LoggerFactory.getLogger(TbxRecording.class);

    /**
     * The ticks between instants: for channels of 23.9 kHz, and of 25 kHz. A channel is as wide as instants are
     * frequent.
     */
    private static final List<Integer> STEPS = List.of(8192, 7840);
    /** The network delivers the frames of neighbouring instants mixed, so this many are held open. */
    private static final int OPEN_STEPS = 8;

    private static final int STEPS_PER_BLOCK = 16;

    private final Path path;
    private final TbxFrames frames;
    private final int ticksPerStep;
    private final double channelHz;
    private final int stands;
    private final int channelsPerFrame;
    /** The payloads read ahead, by tick and then by first channel. */
    private final NavigableMap<Long, NavigableMap<Integer, byte[]>> steps = new TreeMap<>();

    private final NavigableSet<Integer> firstChannels = new TreeSet<>();
    private final long shiftNanos;
    private final Summary summary;

    private long framesDropped;
    private long lastTick = Long.MIN_VALUE;

    TbxRecording(Path path, TbxFrames frames, RecordingHints hints) throws IOException {
        this.path = path;
        this.frames = frames;
        stands = frames.stands;
        channelsPerFrame = frames.channelsPerFrame;
        readAhead();
        // A channel that few instants have is a damaged header's.
        Map<Integer, Long> counts = steps.values().stream()
                .flatMap(step -> step.keySet().stream())
                .collect(Collectors.groupingBy(channel -> channel, Collectors.counting()));
        counts.forEach((channel, count) -> {
            if (2 * count >= Collections.max(counts.values())) {
                firstChannels.add(channel);
            }
        });
        long firstTick = steps.entrySet().stream()
                .filter(step -> step.getValue().keySet().containsAll(firstChannels))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> new InputException("none of its first instants has all of its channels."));
        ticksPerStep = stepOf(List.copyOf(steps.keySet()));
        channelHz = (double) TbxFrames.TICKS_PER_SECOND / ticksPerStep;
        long own = nanosOf(firstTick);
        long start = Times.nanos(hints.startOr(Optional.of(Times.instant(own))));
        shiftNanos = start - own;
        double middle = (firstChannels.first() + firstChannels.last() + channelsPerFrame - 1) / 2.0 * channelHz;
        summary = new Summary(
                Content.SPECTRA,
                stands,
                2,
                new Stamp(new Channel(hints.array(), middle), "", start, channelHz),
                frames.count() / firstChannels.size());
    }

    /** The one that most gaps between instants are multiples of. A single instant has only its own time to go by. */
    private static int stepOf(List<Long> ticks) {
        long[] gaps = ticks.size() == 1
                ? new long[] {ticks.get(0)}
                : IntStream.range(1, ticks.size())
                        .mapToLong(k -> ticks.get(k) - ticks.get(k - 1))
                        .toArray();
        ToLongFunction<Integer> votes =
                step -> Arrays.stream(gaps).filter(gap -> gap % step == 0).count();
        int best = STEPS.stream().max(Comparator.comparingLong(votes)).orElseThrow();
        if (ticks.size() > 1 && votes.applyAsLong(best) == 0) {
            throw new InputException("its instants are " + gaps[0] + " ticks apart, but those of known stations are "
                    + STEPS + ". So its channels' frequencies are not known.");
        }
        return best;
    }

    @Override
    public Summary summary() {
        return summary;
    }

    @Override
    public List<Observation> next() throws IOException {
        List<NavigableMap<Integer, byte[]>> run = new ArrayList<>();
        while (!steps.isEmpty()
                && run.size() < STEPS_PER_BLOCK
                && (run.isEmpty() || steps.firstKey() == lastTick + ticksPerStep)) {
            boolean whole = steps.firstEntry().getValue().keySet().containsAll(firstChannels);
            if (!whole && !run.isEmpty()) {
                break;
            }
            lastTick = steps.firstKey();
            NavigableMap<Integer, byte[]> step = steps.pollFirstEntry().getValue();
            if (whole) {
                run.add(step);
                framesDropped += step.size() - firstChannels.size();
            } else {
                framesDropped += step.size();
            }
            readAhead();
        }
        if (run.isEmpty()) {
            if (framesDropped > 0) {
                LOG.warn(
                        "{}: {} of {} frames are left out, since they repeat or their instants lack other channels.",
                        path,
                        framesDropped,
                        frames.count());
            }
            if (frames.skippedBytes() > 0) {
                LOG.warn(
                        "{}: {} bytes are damaged or cut off within a frame. Its whole frames are used.",
                        path,
                        frames.skippedBytes());
            }
            return List.of();
        }
        return unpack(run, nanosOf(lastTick - (run.size() - 1L) * ticksPerStep) + shiftNanos);
    }

    private void readAhead() throws IOException {
        while (steps.size() <= OPEN_STEPS) {
            TbxFrames.Frame frame = frames.next().orElse(null);
            if (frame == null) {
                return;
            }
            if (frame.tick() <= lastTick
                    || steps.computeIfAbsent(frame.tick(), key -> new TreeMap<>())
                                    .putIfAbsent(frame.firstChannel(), frame.payload())
                            != null) {
                framesDropped++;
            }
        }
    }

    private List<Observation> unpack(List<NavigableMap<Integer, byte[]>> run, long timeNanos) {
        List<Observation> blocks = new ArrayList<>();
        for (int firstChannel : firstChannels) {
            for (int channel = 0; channel < channelsPerFrame; channel++) {
                ByteBuffer parts = ByteBuffer.allocate(4 * stands * run.size());
                for (NavigableMap<Integer, byte[]> step : run) {
                    byte[] payload = requireNonNull(step.get(firstChannel));
                    for (int input = 0; input < 2 * stands; input++) {
                        byte packed = payload[2 * channel * stands + input];
                        parts.put((byte) (packed >> 4)).put((byte) ((byte) (packed << 4) >> 4));
                    }
                }
                Channel tuned = new Channel(summary.first().channel().array(), (firstChannel + channel) * channelHz);
                blocks.add(new SnapshotBlock(
                        new Stamp(tuned, Polarisations.JOINT, timeNanos, channelHz),
                        2 * stands,
                        new Samples(Samples.Format.INT8, parts.flip())));
            }
        }
        return blocks;
    }

    private static long nanosOf(long tick) {
        return tick / TbxFrames.TICKS_PER_SECOND * 1_000_000_000
                + Math.round(tick % TbxFrames.TICKS_PER_SECOND * 1e9 / TbxFrames.TICKS_PER_SECOND);
    }

    @Override
    public void close() {}
}
