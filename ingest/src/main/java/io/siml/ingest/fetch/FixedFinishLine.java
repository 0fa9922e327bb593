package io.siml.ingest.fetch;

import java.util.Map;

/** End offsets that are known before the job starts. The readers end there, and so the job finishes by itself. */
public record FixedFinishLine(Map<Integer, Long> ends) implements FinishLine {
    public FixedFinishLine {
        ends = Map.copyOf(ends);
    }

    @Override
    public long endOffset(int partition) {
        return ends.getOrDefault(partition, 0L);
    }

    @Override
    public boolean endsTheJob() {
        return true;
    }
}
