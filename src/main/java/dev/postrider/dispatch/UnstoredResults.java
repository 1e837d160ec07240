package dev.postrider.dispatch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Counts the results that wait for the shared batch. While they are too many, it holds back the tenants that have most. */
final class UnstoredResults {
    private static final CompletableFuture<Void> AT_ONCE = CompletableFuture.completedFuture(null);

    private final int most;
    private final Duration longestPause;
    private final Map<String, Integer> byTenant = new HashMap<>();
    private final Map<String, CompletableFuture<Void>> pauses = new HashMap<>();
    private int total;
    private int declined;

    UnstoredResults(int most, Duration longestPause) {
        this.most = most;
        this.longestPause = longestPause;
    }

    synchronized void add(Result result) {
        count(result, 1);
    }

    void remove(List<Result> results) {
        List<CompletableFuture<Void>> over = new ArrayList<>(0);
        synchronized (this) {
            results.forEach(result -> count(result, -1));
            pauses.entrySet().removeIf(pause -> !isBehind(pause.getKey()) && over.add(pause.getValue()));
        }
        over.forEach(pause -> pause.complete(null));
    }

    /** These take no room in the node's capacity, unlike the others. */
    synchronized int declined() {
        return declined;
    }

    /** Completes once the tenant is not behind, or after the longest pause. What follows it must not block. */
    synchronized CompletableFuture<Void> caughtUp(String tenant) {
        if (!isBehind(tenant)) {
            return AT_ONCE;
        }
        return pauses.compute(
                tenant,
                (key, pause) -> pause != null && !pause.isDone()
                        ? pause
                        : new CompletableFuture<Void>()
                                .completeOnTimeout(null, longestPause.toNanos(), TimeUnit.NANOSECONDS));
    }

    private boolean isBehind(String tenant) {
        return total > most && byTenant.getOrDefault(tenant, 0) >= total / byTenant.size();
    }

    private void count(Result result, int change) {
        total += change;
        declined += result instanceof Result.Declined ? change : 0;
        byTenant.merge(result.account().tenant(), change, (had, more) -> had + more == 0 ? null : had + more);
    }
}
