package io.siml.bench.speed;

import io.siml.bench.study.Scene;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.ingest.numeric.NpyWriter;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * A scene at 5 dB as float32 snapshots. Every window is a fresh draw from a pool of a hundred windows' worth, since
 * making each snapshot anew would take longer than the benchmarks.
 */
final class Instrument {
    static final double FREQUENCY_HZ = SensorArray.SPEED_OF_LIGHT;

    private static final int POOLED_WINDOWS = 100;

    final Scene scene;
    final Layout layout;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<ByteBuffer> pool = new ArrayList<>();
    private final int[] order =
            IntStream.range(0, POOLED_WINDOWS * Scene.SNAPSHOTS).toArray();

    Instrument(Scene scene) {
        this(scene, scene.layout(new SplittableRandom(1)).size());
    }

    Instrument(Scene scene, int sensors) {
        this(scene, random -> scene.layout(sensors, random), scene::skyCovariance);
    }

    /** The scene's field, with another array or sky. */
    Instrument(Scene scene, Function<SplittableRandom, Layout> array, Function<Layout, ZMatrixRMaj> sky) {
        this.scene = scene;
        this.layout = array.apply(random);
        int sensors = layout.size();
        LinearAlgebra algebra = LinearAlgebra.fastest();
        ZMatrixRMaj colouring = Matrices.conjugate(
                algebra.choleskyOfLeadingBlock(Matrices.shifted(sky.apply(layout), Math.pow(10, -0.5))));
        ZMatrixRMaj white = new ZMatrixRMaj(Scene.SNAPSHOTS, sensors);
        while (pool.size() < POOLED_WINDOWS) {
            Arrays.setAll(white.data, i -> Math.sqrt(0.5) * random.nextGaussian());
            pool.add(Samples.of(algebra.single().multiply(white, colouring).data)
                    .asFloat32()
                    .bytes());
        }
    }

    /** One second of the given frequency. */
    SnapshotBlock window(double frequencyHz, long second) {
        int size = layout.size() * Samples.Format.FLOAT32.bytesPerSample();
        ByteBuffer rows = ByteBuffer.allocate(Scene.SNAPSHOTS * size);
        // Without replacement, since a snapshot twice in one window would look like a source.
        for (int row = 0; row < Scene.SNAPSHOTS; row++) {
            int other = random.nextInt(row, order.length);
            int drawn = order[other];
            order[other] = order[row];
            order[row] = drawn;
            rows.put(row * size, pool.get(drawn / Scene.SNAPSHOTS), drawn % Scene.SNAPSHOTS * size, size);
        }
        return at(new Samples(Samples.Format.FLOAT32, rows), frequencyHz, second);
    }

    private SnapshotBlock at(Samples samples, double frequencyHz, long second) {
        return new SnapshotBlock(
                Stamp.of(new Channel("array", frequencyHz), Instant.ofEpochSecond(second), Scene.SNAPSHOTS),
                layout.size(),
                samples);
    }

    /** Writes the layout, and returns the options that go with it. */
    String options(Path folder, int pixels) {
        LayoutCsv.write(layout, folder.resolve("array.csv"));
        return "--json --array array.csv --extent " + scene.extent + " --pixels " + pixels;
    }

    /** Writes sky.npy, and returns the command that images it. */
    String record(Path folder, int seconds) throws IOException {
        try (NpyWriter writer = new NpyWriter(folder.resolve("sky.npy"), layout.size())) {
            for (int second = 0; second < seconds; second++) {
                writer.append(window(FREQUENCY_HZ, second));
            }
        }
        return "image sky.npy --frequency " + FREQUENCY_HZ + " --rate " + Scene.SNAPSHOTS + " ";
    }

    /** On what {@link #record} and {@link #options} have written. */
    double peerMillis(Path folder, int pixels) throws IOException, InterruptedException {
        return Peer.millis(folder, FREQUENCY_HZ, Scene.SNAPSHOTS, pixels, scene.extent);
    }
}
