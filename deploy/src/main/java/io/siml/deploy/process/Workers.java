package io.siml.deploy.process;

import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A thread for each core, as far as the heap has room for their work. With one, that is the caller's own. */
public final class Workers implements Executor, AutoCloseable {
    private final int count;
    private final Optional<ExecutorService> pool;

    public Workers(long bytesEach) {
        Runtime runtime = Runtime.getRuntime();
        this.count = (int) Math.max(1, Math.min(runtime.availableProcessors(), runtime.maxMemory() / 2 / bytesEach));
        this.pool = count > 1 ? Optional.of(Executors.newFixedThreadPool(count, Workers::daemon)) : Optional.empty();
    }

    static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "worker");
        thread.setDaemon(true);
        return thread;
    }

    public int count() {
        return count;
    }

    @Override
    public void execute(Runnable work) {
        pool.ifPresentOrElse(threads -> threads.execute(work), work);
    }

    @Override
    public void close() {
        pool.ifPresent(ExecutorService::shutdown);
    }
}
