package dev.postrider.base.compute;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.postrider.base.share.Account;
import dev.postrider.base.share.Share;
import dev.postrider.base.share.Turns;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads for users' code. A task cannot be suspended, so one whose source was slow last time needs a second turn,
 * of which there are fewer: slow work never has all the threads, nor all of its tenant's.
 */
@Singleton
public final class ComputePool {
    private static final Share SHARE = new Share(0.8, 0.8);
    private static final int FEWEST_THREADS = 3;
    private static final long HEAP_PER_THREAD = 96L << 20;
    private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(25);
    private static final int MOST_SLOW_SOURCES = 10_000;

    /** The JavaScript engine recurses on it. */
    private static final long STACK_BYTES = 8L << 20;

    private final Turns turns;
    private final Turns slowTurns;
    private final ThreadPoolExecutor threads;
    private final Set<String> slowSources = Collections.newSetFromMap(Caffeine.newBuilder()
            .maximumSize(MOST_SLOW_SOURCES)
            .executor(Runnable::run)
            .<String, Boolean>build()
            .asMap());

    @Inject
    ComputePool() {
        this((int) Math.min(
                Runtime.getRuntime().availableProcessors() + 2,
                Runtime.getRuntime().maxMemory() / HEAP_PER_THREAD));
    }

    ComputePool(int wantedThreads) {
        int size = Math.max(FEWEST_THREADS, wantedThreads);
        turns = new Turns(size, SHARE);
        slowTurns = new Turns(size - 1, SHARE);
        threads = new ThreadPoolExecutor(size, size, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), work -> {
            Thread thread = new Thread(null, work, "postrider-compute", STACK_BYTES);
            thread.setContextClassLoader(ComputePool.class.getClassLoader());
            thread.setDaemon(true);
            return thread;
        });
        threads.allowCoreThreadTimeOut(true);
    }

    /**
     * Does not block. The future completes on one of the pool's threads, so its handlers must be quick.
     *
     * @param source names the code that is run, such as by its endpoint's id
     */
    public <T> Future<T> run(Account account, String source, Callable<T> work) {
        return run(account, source, () -> null, work);
    }

    /**
     * The same, but fails with {@link RejectedExecutionException} rather than wait for a turn beyond the deadline.
     *
     * @param deadline in {@link System#nanoTime}
     */
    public <T> Future<T> runBy(long deadline, Account account, String source, Callable<T> work) {
        return run(account, source, () -> Duration.ofNanos(deadline - System.nanoTime()), work);
    }

    private <T> Future<T> run(Account account, String source, Supplier<@Nullable Duration> waitLeft, Callable<T> work) {
        if (slowSources.contains(source)) {
            Account slow = new Account(account.tenant(), "slow code");
            return slowTurns.during(
                    account,
                    waitLeft.get(),
                    () -> turns.during(slow, waitLeft.get(), () -> start(() -> timed(source, work))));
        }
        // The source may turn out to be slow while this waits.
        return turns.during(
                        account,
                        waitLeft.get(),
                        () -> start(() ->
                                slowSources.contains(source) ? Optional.<T>empty() : Optional.of(timed(source, work))))
                .compose(result ->
                        result.map(Future::succeededFuture).orElseGet(() -> run(account, source, waitLeft, work)));
    }

    private <T> Future<T> start(Callable<T> work) {
        Promise<T> result = Promise.promise();
        threads.execute(() -> {
            T value;
            try {
                value = work.call();
            } catch (Throwable failure) {
                result.fail(failure);
                return;
            }
            result.complete(value);
        });
        return result.future();
    }

    private <T> T timed(String source, Callable<T> work) throws Exception {
        long start = System.nanoTime();
        try {
            return work.call();
        } finally {
            if (System.nanoTime() - start > SLOW_NANOS) {
                slowSources.add(source);
            } else {
                slowSources.remove(source);
            }
        }
    }
}
