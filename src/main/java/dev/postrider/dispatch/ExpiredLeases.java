package dev.postrider.dispatch;

import dev.postrider.outbox.Queues;
import java.util.concurrent.TimeUnit;

/** Decides how far back to look for leases that have ended. Times are {@link System#nanoTime}. */
final class ExpiredLeases {
    /** Finds a lease that was locked during the quick looks, or was committed only after its end. */
    static final long THOROUGH_EVERY = TimeUnit.MINUTES.toNanos(1);

    private final Queues queues;
    private volatile long thoroughAt;

    ExpiredLeases(Queues queues, long now) {
        this.queues = queues;
        this.thoroughAt = now;
    }

    /** Says whether there were any. */
    boolean free(long now) {
        boolean thorough = now - thoroughAt >= 0;
        // Set first: a thorough look that times out must not keep the quick ones from running.
        if (thorough) {
            thoroughAt = now + THOROUGH_EVERY;
        }
        boolean found = queues.freeExpiredLeases(thorough);
        if (found) {
            // One look frees only a portion.
            beThoroughNext(now);
        }
        return found;
    }

    void beThoroughNext(long now) {
        thoroughAt = now;
    }
}
