package dev.postrider.tenancy.gate;

import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.settings.Role;
import dev.postrider.base.settings.Settings;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.logging.Logger;

/** Whether this node takes requests: it has the API role, is not shutting down, and can reach the database. */
@Singleton
public final class Availability {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final DatabaseHealth database;
    private final boolean servesApi;
    private final AtomicInteger open = new AtomicInteger();
    private final CountDownLatch drained = new CountDownLatch(1);
    private volatile boolean draining;

    Availability(DatabaseHealth database, Settings settings) {
        this.database = database;
        this.servesApi = settings.has(Role.API);
    }

    public void requireDatabase() {
        if (!database.isReachable()) {
            throw ApiException.unavailable("The database is unavailable.");
        }
    }

    void requireReady() {
        requireRunning();
        requireDatabase();
    }

    void admit(RoutingContext request) {
        if (!servesApi) {
            throw ApiException.of(
                    404, "not_found", "This node is a worker only. Send requests to one with the role api.");
        }
        open.incrementAndGet();
        RequestEnd.watch(request).onComplete(ended -> {
            if (open.decrementAndGet() == 0 && draining) {
                drained.countDown();
            }
        });
        if (draining) {
            request.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        }
        requireRunning();
    }

    /** Runs while the listener is still open, so that requests under way get their answers. */
    void drain(@Observes ShutdownDelayInitiatedEvent event) throws InterruptedException {
        draining = true;
        if (open.get() > 0 && !drained.await(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
            Logger.getLogger(Availability.class).warnf("Stopping with %d requests unanswered", open.get());
        }
    }

    private void requireRunning() {
        if (draining) {
            throw ApiException.unavailable("This node is shutting down.");
        }
    }
}
