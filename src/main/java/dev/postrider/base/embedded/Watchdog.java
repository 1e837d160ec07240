package dev.postrider.base.embedded;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/** Restarts the embedded database if it dies under a running node, as no service manager knows of it. */
public final class Watchdog {
    private static final Logger LOG = Logger.getLogger(Watchdog.class);
    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(10);

    private Watchdog() {}

    /** Watches for the rest of the process's life; a database that was closed stays down. */
    public static void watch(EmbeddedPostgres postgres) {
        Thread thread = new Thread(
                () -> {
                    while (!Thread.currentThread().isInterrupted()) {
                        LockSupport.parkNanos(check(postgres).toNanos());
                    }
                },
                "database-watchdog");
        thread.setDaemon(true);
        thread.start();
    }

    /** Gives the pause before the next check. */
    private static Duration check(EmbeddedPostgres postgres) {
        try {
            if (postgres.revive()) {
                LOG.warn("The embedded database had stopped, and is running again");
            }
            return INTERVAL;
        } catch (RuntimeException e) {
            LOG.errorf(
                    "The embedded database is down; trying again in %d s: %s",
                    AFTER_FAILURE.toSeconds(), e.getMessage());
            return AFTER_FAILURE;
        }
    }
}
