package dev.postrider.db;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BriefCacheTest {
    private final AtomicLong nanos = new AtomicLong();
    private final AtomicReference<String> stored = new AtomicReference<>("valid");
    private final Queue<Runnable> background = new ArrayDeque<>();
    private final AsyncLoadingCache<String, String> cache =
            BriefCache.of(background::add, nanos::get, key -> stored.get());

    @BeforeEach
    void loadAndThenRevoke() {
        assertThat(readAfter(0)).isNull();
        runBackground();
        stored.set("revoked");
    }

    @Test
    void aBusyEntryIsRenewedWithoutAnyRequestWaiting() {
        assertThat(readAfter(1000)).isEqualTo("valid");
        runBackground();
        assertThat(readAfter(1000)).isEqualTo("revoked");
    }

    @Test
    void nothingOlderThanTwoSecondsIsServedEvenWhileTheDatabaseHangs() {
        assertThat(readAfter(1000)).isEqualTo("valid");
        assertThat(readAfter(1000)).isNull();
    }

    /** Null if the request would have to wait. */
    private String readAfter(long millis) {
        nanos.addAndGet(TimeUnit.MILLISECONDS.toNanos(millis));
        return cache.get("key").getNow(null);
    }

    private void runBackground() {
        while (!background.isEmpty()) {
            background.remove().run();
        }
    }
}
