package dev.postrider.base.db;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import dev.postrider.testing.Eventually;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BriefCachesTest {
    private final AtomicLong nanos = new AtomicLong();
    private final AtomicReference<String> stored = new AtomicReference<>("valid");
    private final Semaphore answers = new Semaphore(0);
    private final List<Set<String>> asked = new CopyOnWriteArrayList<>();
    private final BriefCaches caches = new BriefCaches(nanos::get);
    private final AsyncLoadingCache<String, String> cache = caches.of(keys -> {
        asked.add(keys);
        answers.acquireUninterruptibly();
        return keys.stream().collect(toMap(key -> key, key -> stored.get()));
    });

    @BeforeEach
    void loadAndThenRevoke() {
        assertThat(readAfter(0)).isNull();
        answerAndAwait("valid");
        stored.set("revoked");
    }

    @AfterEach
    void stop() {
        answers.release(100);
        caches.stop();
    }

    @Test
    void aBusyEntryIsRenewedWithoutAnyRequestWaiting() {
        assertThat(readAfter(1000)).isEqualTo("valid");
        answerAndAwait("revoked");

        assertThat(readAfter(1000)).isEqualTo("revoked");
    }

    @Test
    void nothingOlderThanTwoSecondsIsServedEvenWhileTheDatabaseHangs() {
        assertThat(readAfter(1000)).isEqualTo("valid");

        assertThat(readAfter(1000)).isNull();
    }

    @Test
    void keysThatComeDuringALoadShareTheNext() {
        List<CompletableFuture<String>> values = new ArrayList<>(List.of(cache.get("first")));
        Eventually.holds(() -> assertThat(asked).hasSize(2));
        IntStream.range(0, 100).forEach(i -> values.add(cache.get("key " + i)));
        answers.release(2);

        Eventually.holds(() -> assertThat(values).allMatch(value -> "revoked".equals(value.getNow(null))));
        assertThat(asked).extracting(Set::size).containsExactly(1, 1, 100);
    }

    @Test
    void firstLoadsOfPlentifulKeysHoldUpNoOthers() {
        CompletableFuture<String> never = new CompletableFuture<>();
        AsyncLoadingCache<String, String> tokens = caches.of(
                keys -> keys.stream().collect(toMap(key -> key, key -> key.equals("link") ? never.join() : "valid")),
                value -> 0,
                "link"::equals);

        CompletableFuture<String> link = tokens.get("link");
        CompletableFuture<String> key = tokens.get("key");

        Eventually.holds(() -> assertThat(key).isCompletedWithValue("valid"));
        never.complete("late");
        assertThat(link.join()).isEqualTo("late");
    }

    @Test
    void fewerAreKeptOfLargeValues() {
        AsyncLoadingCache<Integer, Integer> large = caches.of(
                keys -> keys.stream().collect(toMap(key -> key, key -> 1 << 20)), bytes -> bytes, key -> false);

        IntStream.range(0, 100).forEach(key -> large.get(key).join());

        Eventually.holds(() -> {
            large.synchronous().cleanUp();
            assertThat(large.synchronous().estimatedSize()).isBetween(1L, (long) BriefCaches.MOST_BYTES >> 20);
        });
    }

    /** Null if the request would have to wait. */
    private String readAfter(long millis) {
        nanos.addAndGet(TimeUnit.MILLISECONDS.toNanos(millis));
        return cache.get("key").getNow(null);
    }

    /** Loads follow each other on one thread, so the first has been stored once the second has its value. */
    private void answerAndAwait(String expected) {

        Eventually.holds(() -> assertThat(answers.hasQueuedThreads()).isTrue());
        answers.release();
        caches.<String, String>of(keys -> Map.of("after", "")).get("after").join();
        assertThat(readAfter(0)).isEqualTo(expected);
    }
}
