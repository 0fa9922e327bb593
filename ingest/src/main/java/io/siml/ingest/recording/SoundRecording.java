package io.siml.ingest.recording;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Real-valued time samples, a row per instant. */
final class SoundRecording implements Recording {
    /** Gives the rows that are asked for. */
    interface Rows {
        float[] read(long firstRow, int rows) throws IOException;
    }

    private final Closeable file;
    private final Rows rows;
    private final Summary summary;
    private long nextRow;

    SoundRecording(Closeable file, Rows rows, long length, long channels, double filesRateHz, RecordingHints hints) {
        if (length < 1 || channels < 2 || channels > Layout.MAX_SENSORS) {
            throw new InputException("it holds " + length + " samples of " + channels + " channels, but needs 2 to "
                    + Layout.MAX_SENSORS + " channels, and samples.");
        }
        double rate = hints.rateHz().orElse(filesRateHz);
        if (!(rate > 0)) {
            throw new InputException(
                    "missing --rate HZ, since the file does not hold its sampling rate. It is real-valued, and"
                            + " so taken as time samples; snapshots must be complex.");
        }
        this.file = file;
        this.rows = rows;
        this.summary = new Summary(
                Content.SOUND,
                (int) channels,
                1,
                Stamp.of(new Channel(hints.array(), rate), hints.startOr(Optional.empty()), rate),
                length);
    }

    @Override
    public Summary summary() {
        return summary;
    }

    @Override
    public List<Observation> next() throws IOException {
        int count = (int) Math.min(Recordings.blockRows(summary), summary.length() - nextRow);
        if (count == 0) {
            return List.of();
        }
        TimeSamples block =
                new TimeSamples(summary.first().from(nextRow), summary.sensors(), rows.read(nextRow, count));
        nextRow += count;
        return List.of(block);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
