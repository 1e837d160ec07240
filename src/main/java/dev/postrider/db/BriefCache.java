package dev.postrider.db;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.CacheLoader;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import java.time.Duration;
import java.util.concurrent.Executor;

/** Caches for what every request needs from the database. A change on one node reaches all others within 2 seconds. */
public final class BriefCache {
    private BriefCache() {}

    public static <K, V> AsyncLoadingCache<K, V> of(Executor workers, CacheLoader<K, V> loader) {
        return of(workers, Ticker.systemTicker(), loader);
    }

    static <K, V> AsyncLoadingCache<K, V> of(Executor workers, Ticker ticker, CacheLoader<K, V> loader) {
        return Caffeine.newBuilder()
                .maximumSize(10_000)
                // A busy entry is reloaded in the background, so its requests never wait.
                .refreshAfterWrite(Duration.ofMillis(750))
                .expireAfterWrite(Duration.ofMillis(1500))
                .executor(workers)
                .ticker(ticker)
                .buildAsync(loader);
    }
}
