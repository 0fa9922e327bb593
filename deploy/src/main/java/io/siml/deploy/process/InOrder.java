package io.siml.deploy.process;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Hands on the outcomes of work that runs side by side, one at a time and in the order in which it was added. */
public final class InOrder implements AutoCloseable {
    private final Semaphore room;
    private final Optional<ExecutorService> taker;
    private volatile CompletableFuture<?> last = CompletableFuture.completedFuture(0);
    private volatile boolean failed;

    /** For a single thread, all happens within {@link #add}. */
    public InOrder(int threads) {
        this.room = new Semaphore(2 * threads + 1);
        this.taker = threads > 1 ? Optional.of(Executors.newSingleThreadExecutor(Workers::daemon)) : Optional.empty();
    }

    /** Waits while too much is under way, and throws what has failed before. One thread at a time may add. */
    public <T> void add(CompletableFuture<T> work, Consumer<T> next) {
        Executor executor = taker.isPresent() ? taker.get() : Runnable::run;
        room.acquireUninterruptibly();
        last = last.thenAcceptBothAsync(work, (before, outcome) -> next.accept(outcome), executor)
                .whenComplete((done, failure) -> {
                    failed = failure != null;
                    room.release();
                });
        if (failed) {
            finish();
        }
    }

    public void add(Runnable next) {
        add(CompletableFuture.completedFuture(next), Runnable::run);
    }

    /** Waits for all that was added, and throws the first failure. */
    public void finish() {
        try {
            last.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** What was added is still handed on, so that a bad end of a file does not cost the maps before it. */
    @Override
    public void close() {
        last.exceptionally(failure -> null).join();
        taker.ifPresent(ExecutorService::shutdown);
    }
}
