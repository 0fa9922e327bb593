package io.siml.ingest.source;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Which leader wrote a partition's records. With that, Kafka can tell where a log that was cut back diverges. */
final class LeaderEpochs {
    private static final int KEPT = 100;

    /** By the offset after an epoch's first record. */
    private final NavigableMap<Long, Integer> epochs = new TreeMap<>();

    /** The epoch is that of the record before the offset. */
    void note(long offset, Optional<Integer> epoch) {
        if (epoch.isPresent() && !epoch.equals(before(offset))) {
            epochs.put(offset, epoch.get());
            if (epochs.size() > KEPT) {
                epochs.pollFirstEntry();
            }
        }
    }

    void restartAt(long offset, Optional<Integer> epoch) {
        epochs.clear();
        note(offset, epoch);
    }

    Optional<Integer> before(long offset) {
        return Optional.ofNullable(epochs.floorEntry(offset)).map(Map.Entry::getValue);
    }
}
