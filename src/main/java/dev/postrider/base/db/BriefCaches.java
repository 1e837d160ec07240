package dev.postrider.base.db;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import com.github.benmanes.caffeine.cache.AsyncCacheLoader;
import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * Makes caches for what every request needs from the database. A change on one node reaches all others within 2 seconds.
 * Two threads load them in batches, so that neither busy connections nor a flood of new keys keeps a known one waiting.
 */
@Singleton
public final class BriefCaches {
    /** Reads a value for every key. It must be quick, and wait for no lock. */
    public interface Loader<K, V> {
        Map<K, V> load(Set<K> keys);
    }

    private record Wanted<K, V>(Loader<K, V> loader, K key, CompletableFuture<V> value) {}

    static final int MOST_BYTES = 10 << 20;
    private static final int BYTES_PER_ENTRY = 1 << 10;

    private static final int KEYS_AT_ONCE = 256;

    private final Batcher<Wanted<?, ?>> batcher =
            new Batcher<>("postrider-lookups", KEYS_AT_ONCE, each -> 1, BriefCaches::load);
    private final Batcher<Wanted<?, ?>> newcomers =
            new Batcher<>("postrider-new-lookups", KEYS_AT_ONCE, each -> 1, BriefCaches::load);
    private final Ticker ticker;

    @Inject
    BriefCaches() {
        this(Ticker.systemTicker());
    }

    BriefCaches(Ticker ticker) {
        this.ticker = ticker;
        batcher.start();
        newcomers.start();
    }

    public <K, V> AsyncLoadingCache<K, V> of(Loader<K, V> loader) {
        return of(loader, value -> 0, key -> false);
    }

    /**
     * For values whose size a tenant chooses.
     *
     * @param isPlentiful for keys of which a tenant can have any number. Their first loads hold up only each other
     */
    public <K, V> AsyncLoadingCache<K, V> of(
            Loader<K, V> loader, ToIntFunction<V> extraBytes, Predicate<K> isPlentiful) {
        return Caffeine.newBuilder()
                .maximumWeight(MOST_BYTES)
                .<K, V>weigher((key, value) -> BYTES_PER_ENTRY + extraBytes.applyAsInt(value))
                // A busy entry is reloaded in the background, so its requests never wait.
                .refreshAfterWrite(Duration.ofMillis(750))
                .expireAfterWrite(Duration.ofMillis(1500))
                .executor(Runnable::run)
                .ticker(ticker)
                .buildAsync(new AsyncCacheLoader<K, V>() {
                    @Override
                    public CompletableFuture<V> asyncLoad(K key, Executor unused) {
                        return ask(isPlentiful.test(key) ? newcomers : batcher, loader, key);
                    }

                    @Override
                    public CompletableFuture<V> asyncReload(K key, V old, Executor unused) {
                        return ask(batcher, loader, key);
                    }
                });
    }

    private static <K, V> CompletableFuture<V> ask(Batcher<Wanted<?, ?>> queue, Loader<K, V> loader, K key) {
        Wanted<K, V> wanted = new Wanted<>(loader, key, new CompletableFuture<>());
        queue.add(wanted);
        return wanted.value();
    }

    @PreDestroy
    void stop() {
        batcher.close(Duration.ofMillis(200));
        newcomers.close(Duration.ofMillis(200));
    }

    private static void load(List<Wanted<?, ?>> batch) {
        batch.stream().collect(groupingBy(Wanted::loader)).values().forEach(same -> load(same.get(0), same));
    }

    @SuppressWarnings("unchecked") // They have the first one's loader, and so its types.
    private static <K, V> void load(Wanted<K, V> first, List<?> same) {
        List<Wanted<K, V>> all = (List<Wanted<K, V>>) same;
        try {
            Map<K, V> values =
                    first.loader().load(Set.copyOf(all.stream().map(Wanted::key).toList()));
            all.forEach(each -> each.value().complete(requireNonNull(values.get(each.key()))));
        } catch (RuntimeException e) {
            all.forEach(each -> each.value().completeExceptionally(e));
        }
    }
}
