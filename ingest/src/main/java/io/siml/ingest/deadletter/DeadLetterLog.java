package io.siml.ingest.deadletter;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts dead letters by kind, and tells the operator of them without flooding the terminal. */
final class DeadLetterLog extends RichMapFunction<DeadLetter, DeadLetter> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(DeadLetterLog.class);
    private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();

    private final String topic;
    private transient Map<String, Counter> counts;
    private transient Map<String, Counter> snapshots;
    private transient Map<String, Long> lastLogged;

    DeadLetterLog(String topic) {
        this.topic = topic;
    }

    @Override
    public void open(OpenContext context) {
        counts = new TreeMap<>();
        snapshots = new HashMap<>();
        lastLogged = new HashMap<>();
        for (String kind : List.of(DeadLetter.REFUSED, DeadLetter.LATE, DeadLetter.DUPLICATE, DeadLetter.GAP)) {
            MetricGroup operator = getRuntimeContext().getMetricGroup();
            MetricGroup ours = operator.addGroup("siml").addGroup("dead_letter", kind);
            counts.put(
                    kind,
                    ours.counter(
                            "records_total", operator.addGroup("kind", kind).counter("deadLetters")));
            snapshots.put(kind, ours.counter("snapshots_total"));
        }
    }

    @Override
    public DeadLetter map(DeadLetter letter) {
        Counter count = requireNonNull(counts.get(letter.kind()));
        count.inc();
        requireNonNull(snapshots.get(letter.kind())).inc(letter.snapshots());
        long now = System.nanoTime();
        if (now - lastLogged.getOrDefault(letter.kind(), now - QUIET_NANOS) >= QUIET_NANOS) {
            lastLogged.put(letter.kind(), now);
            LOG.warn("A {} record went to {} ({} so far): {}", letter.kind(), topic, count.getCount(), letter.reason());
        }
        return letter;
    }

    @Override
    public void close() {
        if (lastLogged != null && !lastLogged.isEmpty()) {
            LOG.warn(
                    "Dead letters in {}: {}.",
                    topic,
                    counts.entrySet().stream()
                            .filter(kind -> kind.getValue().getCount() > 0)
                            .map(kind -> kind.getValue().getCount() + " " + kind.getKey())
                            .collect(Collectors.joining(", ")));
        }
    }
}
