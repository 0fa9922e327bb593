package io.siml.core.imaging;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * Work that is offered to helpers. If none has begun when it is needed, the caller does it, so nobody waits for a
 * queue.
 */
final class SharedWork<T> {
    private final AtomicBoolean taken = new AtomicBoolean();
    private final CompletableFuture<Supplier<T>> start = new CompletableFuture<>();
    private final CompletableFuture<T> outcome = start.thenApply(Supplier::get);
    private final Supplier<T> work;

    SharedWork(Supplier<T> work, Executor helpers) {
        this.work = work;
        helpers.execute(this::run);
    }

    private void run() {
        if (!taken.getAndSet(true)) {
            start.complete(work);
        }
    }

    T get() {
        run();
        try {
            return outcome.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
