package io.siml.ingest.recording;

import io.siml.core.observation.Observation;
import io.siml.core.observation.Stamp;
import io.siml.ingest.table.LayoutCsv;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** An instrument's file, read a piece at a time. */
public interface Recording extends Closeable {
    /** What a recording holds. */
    enum Content {
        SNAPSHOTS,
        COVARIANCES,
        /** Snapshots of many neighbouring channels. */
        SPECTRA,
        /** Time samples. */
        SOUND
    }

    /**
     * What is known before reading.
     *
     * @param first the stamp of the first data; its rate is 0 if neither the file nor the user gave one
     * @param length in snapshots or samples of one channel and polarisation; 0 for a pipe
     * @param own the layout that the file holds
     */
    record Summary(
            Content content, int sensors, int polarisations, Stamp first, long length, Optional<LayoutCsv.Placed> own) {
        public Summary(Content content, int sensors, int polarisations, Stamp first, long length) {
            this(content, sensors, polarisations, first, length, Optional.empty());
        }
    }

    Summary summary();

    /**
     * The next span of time, with an observation for each channel, of both polarisations if it has two; empty at the
     * end.
     */
    List<Observation> next() throws IOException;
}
