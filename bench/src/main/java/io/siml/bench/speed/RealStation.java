package io.siml.bench.speed;

import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Stamp;
import io.siml.ingest.lofar.Tuning;
import io.siml.ingest.recording.Recording;
import io.siml.ingest.recording.RecordingHints;
import io.siml.ingest.recording.Recordings;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Fresh windows of an SKA-Low station, in sky.npy and array.csv. */
record RealStation(Path folder) {
    static final double FREQUENCY_HZ = 159.375e6;
    static final int SNAPSHOTS = 458_752;
    static final String OPTIONS = " --json --array array.csv";

    /** So close that the one recorded sky is plausible in all of them. */
    private static final double CHANNEL_HZ = 781_250.0 / 8;

    /** A prime, so that no channel meets a window twice before it has met all. */
    static final int POOL = 401;

    static RealStation draw(String name, Path folder, int windows) throws IOException, InterruptedException {
        Peer.python("bench/reference/stations.py", name, folder, windows);
        return new RealStation(folder);
    }

    String imageCommand() {
        return "image sky.npy --frequency " + FREQUENCY_HZ + " --snapshots " + SNAPSHOTS + " --rate " + SNAPSHOTS
                + OPTIONS;
    }

    double peerMillis() throws IOException, InterruptedException {
        return Peer.millis(folder, FREQUENCY_HZ, SNAPSHOTS, 128, 1);
    }

    /** For each second, a record of each channel. */
    IntFunction<List<Observation>> inChannels(int channels) throws IOException {
        List<ZMatrixRMaj> pool = new ArrayList<>();
        RecordingHints hints = new RecordingHints(
                "array",
                new Tuning(OptionalDouble.of(FREQUENCY_HZ), Optional.empty()),
                Optional.empty(),
                Instant.EPOCH,
                OptionalDouble.of(SNAPSHOTS),
                OptionalInt.of(LayoutCsv.read(folder.resolve("array.csv")).size()),
                OptionalLong.of(SNAPSHOTS),
                1,
                Optional.empty(),
                Optional.empty());
        try (Recording recording = Recordings.open(folder.resolve("sky.npy"), hints)) {
            for (List<Observation> next = recording.next(); !next.isEmpty(); next = recording.next()) {
                pool.add(((CovarianceBlock) next.get(0)).mean());
            }
        }
        return second -> IntStream.range(0, channels)
                .<Observation>mapToObj(k -> new CovarianceBlock(
                        Stamp.of(
                                new Channel("array", FREQUENCY_HZ + k * CHANNEL_HZ),
                                Instant.ofEpochSecond(second),
                                SNAPSHOTS),
                        SNAPSHOTS,
                        pool.get((second * channels + k) % pool.size())))
                .toList();
    }
}
