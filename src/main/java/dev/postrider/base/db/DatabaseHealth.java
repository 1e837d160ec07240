package dev.postrider.base.db;

import dev.postrider.base.connection.ServerState;
import dev.postrider.base.settings.Settings;
import io.agroal.api.AgroalDataSource;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.RejectedExecutionException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Watches the database, so that requests can be refused at once while it is away and need not each time out. A server
 * that takes no writes counts as away. It has a thread and a connection of its own: in an outage, the shared ones are
 * all stuck.
 */
@Singleton
public final class DatabaseHealth {
    /** Fired after each probe that finds no server that takes writes. */
    public record Lost() {}

    private static final Logger LOG = Logger.getLogger(DatabaseHealth.class);
    private static final int TIMEOUT_SECONDS = 2;
    private static final long INTERVAL_MILLIS = 500;

    private final org.postgresql.ds.PGSimpleDataSource probes;
    private final AgroalDataSource pool;
    private final Event<Lost> losses;
    private final Thread thread = new Thread(this::watch, "postrider-database-health");
    private @Nullable Connection probe;
    private String fault = "";
    private volatile boolean reachable = true;

    DatabaseHealth(Settings settings, AgroalDataSource pool, Event<Lost> losses) {
        this.probes = settings.database().onPrimary().unpooled();
        this.pool = pool;
        this.losses = losses;
        probes.setLoginTimeout(TIMEOUT_SECONDS + 1);
    }

    public boolean isReachable() {
        return reachable;
    }

    /** Runs work that may be left out, on this thread, unless the database is away. A failure is only logged. */
    public void whenReachable(String job, Runnable work) {
        if (!reachable) {
            return;
        }
        try {
            work.run();
        } catch (RuntimeException e) {
            report(job, e);
        }
    }

    /** Logs the failure of work that will be tried again: one line if the database is at fault, else the stack. */
    public static void report(String job, Throwable failure) {
        if (DatabaseException.isTemporary(failure) || failure instanceof RejectedExecutionException) {
            LOG.warnf("Could not %s, and will try again: %s", job, failure.getMessage());
        } else {
            LOG.errorf(failure, "Could not %s, and will try again", job);
        }
    }

    void start(@Observes StartupEvent event) {
        thread.setDaemon(true);
        thread.start();
    }

    @PreDestroy
    void stop() throws InterruptedException {
        thread.interrupt();
        thread.join(INTERVAL_MILLIS);
    }

    private void watch() {
        try {
            while (true) {
                note(answers());
                Thread.sleep(INTERVAL_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            dropProbe();
        }
    }

    private void note(boolean answered) {
        if (answered && !reachable) {
            LOG.info("The database answers again");
        } else if (!answered && reachable) {
            LOG.errorf("The database does not answer, or takes no writes; requests get 503 until it does. %s", fault);
        }
        reachable = answered;
        if (!answered) {
            losses.fire(new Lost());
        }
    }

    private boolean answers() {
        try {
            if (probe != null && ServerState.takesWrites(probe, TIMEOUT_SECONDS)) {
                return true;
            }
            // One dead connection proves little, but those in the pool have probably died or been demoted with it.
            if (probe != null || !reachable) {
                dropProbe();
                pool.flush(AgroalDataSource.FlushMode.GRACEFUL);
            }
            probe = probes.getConnection();
            return true;
        } catch (SQLException | RuntimeException e) {
            fault = String.valueOf(e.getMessage());
            LOG.debugf("The probe failed: %s", fault);
            return false;
        }
    }

    private void dropProbe() {
        try {
            if (probe != null) {
                probe.close();
            }
        } catch (SQLException e) {
            LOG.debugf("Could not close the probe: %s", e.getMessage());
        }
        probe = null;
    }
}
