package dev.postrider.base.share;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a fixed number of pieces of work be under way, and has the others wait without a thread. It does not limit how
 * many wait: each caller counts their memory.
 */
public final class Turns {
    private record Waiter(Account account, Promise<Void> turn) {}

    private final Share share;
    private final Holdings holdings;
    private final Rotation<Waiter> waiting = new Rotation<>();
    private boolean closed;

    public Turns(int size, Share share) {
        this.share = share;
        this.holdings = new Holdings(size);
    }

    /**
     * Starts the work in the account's turn, which lasts until its future completes. The thread that ends another
     * turn may start it, so it must hand itself to an executor at once.
     */
    public <T> Future<T> during(Account account, Supplier<Future<T>> work) {
        return during(account, null, work);
    }

    /** Fails with {@link RejectedExecutionException} if the turn has not come within the longest wait. */
    public <T> Future<T> during(Account account, @Nullable Duration longestWait, Supplier<Future<T>> work) {
        return turnOf(account, longestWait)
                .compose(turn ->
                        Future.succeededFuture(work).compose(Supplier::get).andThen(done -> end(account)));
    }

    /** Refuses what waits and what comes later. Says whether what was under way has ended within the timeout. */
    public boolean close(Duration timeout) throws InterruptedException {
        List<Waiter> refused;
        synchronized (this) {
            closed = true;
            refused = waiting.stream().toList();
        }
        refused.forEach(this::refuse);

        long deadline = System.nanoTime() + timeout.toNanos();
        synchronized (this) {
            for (long left = timeout.toNanos(); holdings.held() > 0 && left > 0; left = deadline - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
            return holdings.held() == 0;
        }
    }

    private synchronized Future<Void> turnOf(Account account, @Nullable Duration longestWait) {
        if (closed) {
            return Future.failedFuture(new RejectedExecutionException("This node is stopping"));
        }
        // Nobody who has room is left waiting, so this passes nobody by.
        if (holdings.takeIfRoom(account, share, 1)) {
            return Future.succeededFuture();
        }

        Waiter waiter = new Waiter(account, Promise.promise());
        waiting.add(account, waiter);
        if (longestWait != null) {
            CompletableFuture.delayedExecutor(longestWait.toNanos(), TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(() -> refuse(waiter));
        }
        return waiter.turn().future();
    }

    private void end(Account account) {
        List<Waiter> next = new ArrayList<>(1);
        synchronized (this) {
            holdings.giveBack(account, 1);
            if (closed) {
                notifyAll();
                return;
            }
            waiting.serve(each -> holdings.room(each, share) > 0, waiter -> {
                holdings.take(waiter.account(), 1);
                return next.add(waiter);
            });
        }
        next.forEach(waiter -> waiter.turn().complete());
    }

    private void refuse(Waiter waiter) {
        synchronized (this) {
            if (!waiting.remove(waiter.account(), waiter)) {
                return;
            }
        }
        waiter.turn().fail(new RejectedExecutionException("The turn did not come"));
    }
}
