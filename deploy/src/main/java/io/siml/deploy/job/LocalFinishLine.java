package io.siml.deploy.job;

import static java.util.Objects.requireNonNull;

import io.siml.ingest.fetch.FinishLine;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;

/** A finish line for a job in this process. Flink copies it into the readers, and the copies meet through its id. */
final class LocalFinishLine implements FinishLine, AutoCloseable {
    private static final long serialVersionUID = 1L;
    private static final Map<UUID, Progress> BY_ID = new ConcurrentHashMap<>();

    private record Report(int readers, boolean done, Set<Integer> partitions) {}

    private record Progress(
            AtomicReference<Map<Integer, Long>> ends, Map<Integer, Report> reports, Map<Integer, Long> offsets) {}

    private final UUID id = UUID.randomUUID();

    LocalFinishLine() {
        BY_ID.put(
                id,
                new Progress(new AtomicReference<>(Map.of()), new ConcurrentHashMap<>(), new ConcurrentHashMap<>()));
    }

    void setAt(Map<Integer, Long> endOffsets) {
        progress().ends().set(Map.copyOf(endOffsets));
    }

    /** Whether every partition is read to its end, and every window released. */
    boolean isReached() {
        List<Report> reports = List.copyOf(progress().reports().values());
        Set<Integer> read =
                reports.stream().flatMap(report -> report.partitions().stream()).collect(Collectors.toSet());
        return !ends().isEmpty()
                && read.containsAll(ends().keySet())
                && reports.stream().allMatch(report -> report.done() && report.readers() == reports.size());
    }

    /** A partition that was added after the line was set is not read at all. */
    @Override
    public long endOffset(int partition) {
        Map<Integer, Long> ends = ends();
        return ends.isEmpty() ? Long.MAX_VALUE : ends.getOrDefault(partition, 0L);
    }

    @Override
    public void report(int reader, int readers, boolean done, Set<Integer> partitions) {
        progress().reports().put(reader, new Report(readers, done, partitions));
    }

    @Override
    public void passed(int partition, long offset) {
        progress().offsets().put(partition, offset);
    }

    /** The share of all offsets before the line that has been read. */
    double shareRead() {
        return sum(progress().offsets()) / Math.max(1, sum(ends()));
    }

    private static double sum(Map<Integer, Long> offsets) {
        return offsets.values().stream().mapToDouble(Long::doubleValue).sum();
    }

    private Map<Integer, Long> ends() {
        return requireNonNull(progress().ends().get());
    }

    private Progress progress() {
        return requireNonNull(BY_ID.get(id), "The job outlived its finish line, or runs in another process");
    }

    @Override
    public void close() {
        BY_ID.remove(id);
    }
}
