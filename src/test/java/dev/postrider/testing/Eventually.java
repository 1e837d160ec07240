package dev.postrider.testing;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.awaitility.core.ThrowingRunnable;

/** Waits for something that the server does in the background. The limit is generous: it only bounds a failure. */
public final class Eventually {
    private static final Duration TIMEOUT = Duration.ofSeconds(Long.getLong("awaitSeconds", 30));

    private Eventually() {}

    public static void holds(ThrowingRunnable assertions) {
        await().atMost(TIMEOUT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .pollInSameThread()
                .untilAsserted(assertions);
    }
}
