package dev.postrider.dispatch;

import dev.postrider.courier.Courier;
import dev.postrider.courier.Trip;
import dev.postrider.db.DatabaseHealth;
import dev.postrider.endpoint.Destination;
import dev.postrider.endpoint.Destinations;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Route;
import dev.postrider.settings.Role;
import dev.postrider.settings.Settings;
import dev.postrider.telemetry.Meters;
import dev.postrider.telemetry.Tracing;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;

/** Takes leased deliveries, from the accepting request or from the claimer, through their attempt to the recorder. */
@Singleton
public final class Dispatcher {
    /** A message that has just been stored, and its deliveries that were leased to this node in the same commit. */
    public record HandOver(String appId, Message message, List<Route> routes) {}

    private static final Logger LOG = Logger.getLogger(Dispatcher.class);
    private static final long POSTPONE_MILLIS = 1000;
    private static final int MOST_UNSTORED_RESULTS = 1000;
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(200);

    final Lanes lanes;
    final Recorder recorder;

    /** Sized so that the payloads of a full node take an eighth of the heap. */
    final int bytesPerUnit;

    private final boolean worker;
    private final Destinations destinations;
    private final Courier courier;
    private final Vertx vertx;
    private final Meters meters;
    private final Tracing tracing;

    Dispatcher(
            Settings settings,
            Destinations destinations,
            Courier courier,
            Ledger ledger,
            DatabaseHealth database,
            Alarm alarm,
            Vertx vertx,
            Meters meters,
            Tracing tracing) {
        this.worker = settings.has(Role.WORKER);
        this.destinations = destinations;
        this.courier = courier;
        this.vertx = vertx;
        this.meters = meters;
        this.tracing = tracing;
        this.lanes = new Lanes(settings.maxInFlight(), settings.endpointConcurrency(), alarm::ring);
        this.recorder = new Recorder(ledger, database, lanes::recorded);
        meters.watchInFlight(lanes::inFlight);
        this.bytesPerUnit =
                (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 8 / settings.maxInFlight());
    }

    /**
     * Waits a moment if results are not being stored as fast as messages come: parking the new ones and claiming them
     * later would only add to the database's work.
     */
    public void letResultsCatchUp() {
        recorder.awaitBacklogOfAtMost(MOST_UNSTORED_RESULTS, LONGEST_PAUSE);
    }

    /** How many deliveries the next commit may lease to this node. */
    public int roomForHandOver() {
        return worker ? Math.max(0, lanes.freeUnits() - recorder.backlog()) : 0;
    }

    public int inFlight() {
        return lanes.inFlight();
    }

    /** May block for one query, to read endpoints that are not cached. */
    public void take(List<HandOver> batch, long leaseId) {
        Map<String, Destination> known = resolve(batch);
        long now = System.nanoTime();
        for (HandOver each : batch) {
            Message message = each.message();
            for (Route route : each.routes()) {
                Lease lease = new Lease(
                        each.appId(),
                        route.endpointId(),
                        message.id(),
                        0,
                        leaseId,
                        0,
                        message.content().payload().length,
                        false,
                        false,
                        message.createdAt());
                Destination destination = known.get(route.endpointId());
                // The endpoint may have been paused or throttled since the commit.
                if (destination == null
                        || destination.state() != Destination.State.OPEN
                        || !destination.pace().isFree()) {
                    recorder.add(new Result.Declined(lease));
                    continue;
                }
                Job job = jobFor(lease, destination, now);
                if (admit(job, now)) {
                    run(job, message, now);
                }
            }
        }
    }

    Job jobFor(Lease lease, Destination destination, long now) {
        return new Job(lease, destination, 1 + lease.payloadBytes() / bytesPerUnit, now);
    }

    /** Parks the job again if there is no room for it. */
    boolean admit(Job job, long now) {
        boolean admitted = lanes.admit(job, now);
        if (!admitted) {
            recorder.add(new Result.Declined(job.lease));
        }
        return admitted;
    }

    /** For an admitted job. */
    void run(Job job, Message message, long now) {
        job.load(message);
        lanes.enqueue(job, now).forEach(this::start);
    }

    /** For an admitted job that ends without being started. */
    void drop(Job job, Trip why) {
        lanes.withdraw(job, System.nanoTime());
        recorder.add(new Result.Finished(job, why));
    }

    void parkOverdue() {
        lanes.withdrawOverdue(System.nanoTime())
                .forEach(job -> recorder.add(new Result.Finished(job, new Trip.Postponed())));
    }

    private Map<String, Destination> resolve(List<HandOver> batch) {
        List<Route> routes = new ArrayList<>();
        batch.forEach(each -> routes.addAll(each.routes()));
        try {
            return destinations.resolve(routes);
        } catch (RuntimeException e) {
            DatabaseHealth.report("read endpoints", e);
            return Map.of();
        }
    }

    private void start(Job job) {
        try {
            courier.deliver(job.destination, job.takeMessage(), job.lease)
                    .onComplete(trip -> finishSoon(job, trip), failure -> postpone(job, failure));
        } catch (RuntimeException e) {
            postpone(job, e);
        }
    }

    private void postpone(Job job, Throwable failure) {
        LOG.errorf(
                failure,
                "Could not attempt %s to %s, and will try again",
                job.lease.messageId(),
                job.lease.endpointId());
        finishSoon(job, new Trip.Postponed());
    }

    private void finishSoon(Job job, Trip trip) {
        if (trip instanceof Trip.Postponed) {
            // Holding on to its place for a moment keeps a fault on our side from becoming a busy loop.
            vertx.setTimer(POSTPONE_MILLIS, timer -> finish(job, trip));
        } else {
            finish(job, trip);
        }
    }

    private void finish(Job job, Trip trip) {
        List<Job> next = lanes.answered(job, Window.Sign.of(trip), System.nanoTime());
        recorder.add(new Result.Finished(job, trip));
        next.forEach(this::start);
        meters.finished(job.lease, job.wantedAt, trip);
        tracing.finished(job.lease, job.traceParent, trip);
    }
}
