package io.siml.deploy;

import io.siml.core.Scenes;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.ObservationProducer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** An instrument that sends two frequencies in real time, and keeps trying while its broker is away. */
final class SteadyInput implements AutoCloseable {
    static final int RATE = 200;
    static final List<Channel> CHANNELS = List.of(new Channel("array", 250e6), new Channel("array", 300e6));

    private final AtomicInteger seconds = new AtomicInteger();
    private final StopSignal stop = new StopSignal();
    private final BiFunction<Channel, Integer, SnapshotBlock> sky;
    private final CompletableFuture<Void> sending;

    SteadyInput(String address, String topic) {
        this(address, topic, SteadyInput::second);
    }

    SteadyInput(String address, String topic, BiFunction<Channel, Integer, SnapshotBlock> sky) {
        this.sky = sky;
        sending = CompletableFuture.runAsync(() -> send(address, topic), work -> new Thread(work).start());
    }

    static SnapshotBlock second(Channel channel, int second) {
        return Fixtures.sky(channel, second * 1_000_000_000L, RATE, RATE, 7919L * second + CHANNELS.indexOf(channel));
    }

    /** In each minute a flare comes and goes, and a sensor fails and recovers. */
    static SnapshotBlock eventful(Channel channel, int second) {
        List<Scenes.Source> sources = new ArrayList<>(List.of(new Scenes.Source(Fixtures.SOURCE, 1)));
        if (second % 60 >= 20 && second % 60 < 26) {
            sources.add(Scenes.Source.at(250, 60, 8));
        }
        ZMatrixRMaj snapshots =
                Scenes.snapshots(Fixtures.LAYOUT, sources, 1, RATE, 7919L * second + CHANNELS.indexOf(channel));
        if (second % 60 >= 40 && second % 60 < 46) {
            IntStream.range(0, RATE).forEach(row -> snapshots.set(row, 3, 0, 0));
        }
        return new SnapshotBlock(
                second(channel, second).stamp(),
                snapshots.numCols,
                Samples.of(snapshots.data).asFloat32());
    }

    int seconds() {
        return seconds.get();
    }

    private void send(String address, String topic) {
        long started = System.nanoTime();
        try (ObservationProducer producer = ObservationProducer.open(KafkaAccess.at(address), topic)) {
            for (; !stop.isRaised(); seconds.incrementAndGet()) {
                List<SnapshotBlock> blocks = CHANNELS.stream()
                        .map(channel -> sky.apply(channel, seconds.get()))
                        .toList();
                for (int from = 0; from < RATE; from += 20) {
                    long first = from;
                    List<SnapshotBlock> parts = blocks.stream()
                            .map(block -> block.slice(first, first + 20))
                            .toList();
                    LockSupport.parkNanos(parts.get(0).endNanos() - (System.nanoTime() - started));
                    producer.send(parts);
                }
            }
        }
    }

    /** Ends with the present second, and returns how many there were. */
    int finish() {
        stop.raise();
        sending.join();
        return seconds.get();
    }

    @Override
    public void close() {
        finish();
    }
}
