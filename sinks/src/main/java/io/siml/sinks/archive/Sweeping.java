package io.siml.sinks.archive;

import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps an archive to its retention, from a thread of the first task that writes it. */
final class Sweeping implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(Sweeping.class);
    private static final Duration LEAST_PAUSE = Duration.ofSeconds(5);

    /** However large the archive, sweeping takes at most this share of a core. */
    private static final int PAUSE_PER_WORK = 20;

    private static final int FILES_AT_A_TIME = 50_000;

    private final String folder;
    private final Set<String> arrays;
    private final Retention retention;
    private transient @Nullable CountDownLatch closed;
    private transient @Nullable Thread thread;

    Sweeping(String folder, Set<String> arrays, Retention retention) {
        this.folder = folder;
        this.arrays = Set.copyOf(arrays);
        this.retention = retention;
    }

    void start(RuntimeContext context) throws IOException {
        if (!retention.equals(Retention.ALL) && context.getTaskInfo().getIndexOfThisSubtask() == 0) {
            Sweeper sweeper = new Sweeper(new Store(folder), arrays, retention, FILES_AT_A_TIME);
            CountDownLatch end = new CountDownLatch(1);
            closed = end;
            thread = new Thread(() -> keepSweeping(sweeper, end), "archive retention");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** At once, since a full disk may be what restarted the job; and once more at the end. */
    private static void keepSweeping(Sweeper sweeper, CountDownLatch closed) {
        try {
            long nanos = sweep(sweeper);
            while (!closed.await(Math.max(LEAST_PAUSE.toNanos(), PAUSE_PER_WORK * nanos), TimeUnit.NANOSECONDS)) {
                nanos = sweep(sweeper);
            }
            sweep(sweeper);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static long sweep(Sweeper sweeper) {
        long started = System.nanoTime();
        try {
            sweeper.sweep(System.currentTimeMillis());
        } catch (IOException e) {
            LOG.warn("The archive's retention failed, and will try again: {}", e.getMessage());
        }
        return System.nanoTime() - started;
    }

    void stop() throws InterruptedException {
        if (thread != null && closed != null) {
            closed.countDown();
            thread.join(LEAST_PAUSE.toMillis());
        }
    }
}
