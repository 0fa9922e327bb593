package io.siml.ingest.fetch;

import java.io.Serializable;
import java.util.Set;

/** Lets whoever runs the job stop it at given offsets. A bounded Kafka source cannot be resumed, so it is not used. */
public interface FinishLine extends Serializable {
    /** For a job that runs until it is stopped. */
    FinishLine NONE = partition -> Long.MAX_VALUE;

    /** The first offset that is left unread. It may change once, from {@code Long.MAX_VALUE}. */
    long endOffset(int partition);

    /** Whether readers end at the line. Otherwise they wait there for whoever stops the job. */
    default boolean endsTheJob() {
        return false;
    }

    /** Says, a few times a second, how far a partition is read. */
    default void passed(int partition, long offset) {}

    /** Says whether a reader has let go of all windows, and which partitions it has read to their end offsets. */
    default void report(int reader, int readers, boolean done, Set<Integer> partitions) {}
}
