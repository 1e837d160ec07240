package dev.postrider.dispatch;

import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.settings.Role;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.share.Account;
import dev.postrider.dispatch.attempt.Allowances;
import dev.postrider.dispatch.attempt.AttemptOutcome;
import dev.postrider.dispatch.attempt.AttemptSender;
import dev.postrider.dispatch.attempt.Transport;
import dev.postrider.dispatch.batch.BatchSender;
import dev.postrider.dispatch.telemetry.NodeMetrics;
import dev.postrider.dispatch.telemetry.Tracing;
import dev.postrider.endpoint.EndpointCache;
import dev.postrider.endpoint.EndpointOutline;
import dev.postrider.endpoint.EndpointSnapshot;
import dev.postrider.outbox.EndpointRevision;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.LeasedBatch;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Outbox;
import dev.postrider.wire.egress.EgressHealth;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/** Takes leased deliveries, from the accepting request or from the claimer, through their attempt to its result. */
@Singleton
public final class Dispatcher {
    /** A message that has just been stored, and its deliveries that were leased to this node in the same commit. */
    public record HandOver(String tenantId, String appId, Message message, List<EndpointRevision> revisions) {}

    private static final Logger LOG = Logger.getLogger(Dispatcher.class);
    private static final long POSTPONE_MILLIS = 1000;
    private static final long POSTPONE_IN_OUTAGE_MILLIS = 3000;

    /** Of endpoints that are not cached. The deliveries of any more are parked, and so wait for their turn. */
    private static final int BYTES_LOADED_FOR_HAND_OVER = 1 << 20;

    /** An owned queue takes under a tenth of this, with its lane. */
    private static final int HEAP_PER_QUEUE = 8 << 10;

    final EndpointLanes lanes;
    final ResultBatcher results;

    final NodeCapacity capacity;
    final EgressHealth egress;

    private final Starts starts;
    private final boolean worker;
    private final EndpointCache endpoints;
    private final AttemptSender sender;
    private final BatchSender batches;
    private final Vertx vertx;
    private final NodeMetrics metrics;
    private final Tracing tracing;

    Dispatcher(
            Settings settings,
            EndpointCache endpoints,
            AttemptSender sender,
            BatchSender batches,
            Transport transport,
            Allowances allowances,
            ResultWriter writer,
            DatabaseHealth database,
            DatabaseTurns turns,
            ClaimerWakeup wakeup,
            Vertx vertx,
            NodeMetrics metrics,
            Tracing tracing) {
        this.worker = settings.has(Role.WORKER);
        this.endpoints = endpoints;
        this.sender = sender;
        this.batches = batches;
        this.egress = transport.health();
        this.vertx = vertx;
        this.starts = new Starts(vertx, job -> transport.promiseConnection(job.snapshot()), this::deliver);
        this.metrics = metrics;
        this.tracing = tracing;
        long heap = Runtime.getRuntime().maxMemory();
        this.capacity = new NodeCapacity(settings.maxInFlight(), heap / 8);
        this.lanes = new EndpointLanes(
                capacity, (int) (heap / HEAP_PER_QUEUE), settings.endpointConcurrency(), wakeup::wake);
        this.results =
                new ResultBatcher(writer, database, turns, allowances, settings.writerThreads(), lanes::recorded);
        metrics.watchInFlight(lanes::inFlight);
        if (worker) {
            metrics.watchEgress(egress);
        }
    }

    /**
     * Completes at once, or after a moment if the tenant's results are not being stored as fast as its messages come:
     * parking the new ones and claiming them later would only add to the database's work.
     */
    public CompletableFuture<Void> resultsCaughtUp(String tenantId) {
        return results.unstored.caughtUp(tenantId);
    }

    /** How many deliveries the next commit may lease to this node. */
    public int roomForHandOver() {
        return worker && egress.isUp() ? Math.max(0, lanes.freeUnits() - results.unstored.declined()) : 0;
    }

    /** The same for a commit of one account's messages. */
    public int roomForHandOver(Account account) {
        return Math.min(roomForHandOver(), lanes.freeUnits(account));
    }

    public int inFlight() {
        return lanes.inFlight();
    }

    /** May block for two queries, to read endpoints that are not cached. */
    public void take(List<HandOver> batch, long leaseId) {
        Map<String, EndpointSnapshot> known = resolve(batch);
        long now = System.nanoTime();
        for (HandOver each : batch) {
            // Its many deliveries would hold up the event loops, or the shared batch of results.
            boolean wide = each.revisions().size() > Outbox.WIDEST_IN_COMPANY;
            Consumer<Job> start = wide ? starts::startInBurst : starts::start;
            Consumer<Result.Declined> decline = wide ? results::setAside : results::add;
            Message message = each.message();
            for (EndpointRevision revision : each.revisions()) {
                Lease lease = new Lease(
                        each.appId(),
                        revision.endpointId(),
                        message.id(),
                        0,
                        leaseId,
                        0,
                        message.content().payload().length,
                        false,
                        false,
                        message.createdAt());
                EndpointSnapshot endpoint = known.get(revision.endpointId());
                // The endpoint may have been paused or throttled since the commit.
                if (endpoint == null
                        || endpoint.outline().state() != EndpointOutline.State.OPEN
                        || !endpoint.outline().pace().isFree()) {
                    decline.accept(new Result.Declined(lease, new Account(each.tenantId(), each.appId())));
                    continue;
                }
                Job job = jobFor(lease, endpoint.outline(), now);
                if (lanes.admit(job, now)) {
                    run(job, endpoint, message, now, start);
                } else {
                    decline.accept(new Result.Declined(job));
                }
            }
        }
    }

    Job jobFor(Lease lease, EndpointOutline endpoint, long now) {
        return new Job(lease, endpoint, capacity.costOf(endpoint, lease.payloadBytes()), now);
    }

    Job jobFor(LeasedBatch batch, EndpointOutline endpoint, long now) {
        return new Job(
                batch, endpoint, capacity.costOfBatch(endpoint, batch.leases().size(), batch.payloadBytes()), now);
    }

    /** Parks the job again if there is no room for it. */
    boolean admit(Job job, long now) {
        boolean admitted = lanes.admit(job, now);
        if (!admitted) {
            results.add(new Result.Declined(job));
        }
        return admitted;
    }

    /** For an admitted job that was claimed. */
    void run(Job job, EndpointSnapshot endpoint, Message message, long now) {
        run(job, endpoint, message, now, starts::startInBurst);
    }

    private void run(Job job, EndpointSnapshot endpoint, Message message, long now, Consumer<Job> start) {
        job.load(endpoint, message);
        lanes.enqueue(job, now).forEach(start);
    }

    void runBatch(Job job, EndpointSnapshot endpoint, Map<String, Message> messages, long now) {
        job.load(endpoint, messages);
        lanes.enqueue(job, now).forEach(starts::startInBurst);
    }

    /** For an admitted job that ends without being started. */
    void drop(Job job, AttemptOutcome why) {
        lanes.withdraw(job, System.nanoTime());
        results.add(new Result.Finished(job, why));
    }

    void parkOverdue() {
        lanes.withdrawOverdue(System.nanoTime())
                .forEach(job -> results.add(new Result.Finished(job, new AttemptOutcome.Postponed())));
    }

    private Map<String, EndpointSnapshot> resolve(List<HandOver> batch) {
        List<EndpointRevision> revisions = new ArrayList<>();
        batch.forEach(each -> revisions.addAll(each.revisions()));
        try {
            return endpoints.resolve(revisions, BYTES_LOADED_FOR_HAND_OVER);
        } catch (RuntimeException e) {
            DatabaseHealth.report("read endpoints", e);
            return Map.of();
        }
    }

    private void deliver(Job job) {
        try {
            if (job.batch != null) {
                deliverBatch(job);
                return;
            }
            sender.deliver(
                            job.snapshot(),
                            job.takeMessage(),
                            job.lease,
                            job.takenAt + EndpointLanes.LATEST_START,
                            () -> useSlot(job))
                    .onComplete(outcome -> finishSoon(job, outcome), failure -> postpone(job, failure));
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
        finishSoon(job, new AttemptOutcome.Postponed());
    }

    private void deliverBatch(Job job) {
        Map<String, Message> messages = job.takeMessages();
        batches.deliver(
                        job.snapshot(),
                        job.leases(),
                        messages,
                        job.takenAt + EndpointLanes.LATEST_START,
                        () -> useSlot(job))
                .onComplete(
                        outcomes -> {
                            Result.Batched result = new Result.Batched(job, outcomes);
                            afterPause(result.summary(), () -> finishBatch(result, messages));
                        },
                        failure -> postpone(job, failure));
    }

    private void finishSoon(Job job, AttemptOutcome outcome) {
        afterPause(outcome, () -> finish(job, outcome));
    }

    /** Holding on to its place for a moment keeps a fault on our side from becoming a busy loop. */
    private void afterPause(AttemptOutcome outcome, Runnable finish) {
        if (outcome instanceof AttemptOutcome.Postponed) {
            vertx.setTimer(POSTPONE_MILLIS, timer -> finish.run());
        } else if (outcome instanceof AttemptOutcome.InOutage) {
            vertx.setTimer(POSTPONE_IN_OUTAGE_MILLIS, timer -> finish.run());
        } else {
            finish.run();
        }
    }

    private void finishBatch(Result.Batched result, Map<String, Message> messages) {
        Job job = result.job();
        List<Lease> leases = job.leases();
        for (int i = 0; i < leases.size(); i++) {
            Message message = messages.get(leases.get(i).messageId());
            if (message != null) {
                // The event type whose retry schedule applies is that of the first message that is left.
                if (job.eventType.isEmpty() && result.isLeft(i)) {
                    job.eventType = message.envelope().eventType();
                }
                metrics.finished(
                        leases.get(i), message.wantedAt(), result.outcomes().get(i));
                tracing.finished(
                        leases.get(i), message.traceParent(), result.outcomes().get(i));
            }
        }
        store(job, result.summary(), result);
    }

    private void finish(Job job, AttemptOutcome outcome) {
        store(job, outcome, new Result.Finished(job, outcome));
        metrics.finished(job.lease, job.wantedAt, outcome);
        tracing.finished(job.lease, job.traceParent, outcome);
    }

    private void store(Job job, AttemptOutcome outcome, Result result) {
        if (outcome instanceof AttemptOutcome.Unneeded) {
            lanes.returnSlot(job);
        }
        List<Job> next = lanes.answered(job, ConcurrencyWindow.Feedback.of(outcome), System.nanoTime());
        results.add(result);
        next.forEach(starts::start);
    }

    private void useSlot(Job job) {
        // Spares the lock where there is no throttle.
        if (job.slot != null) {
            lanes.useSlot(job, System.nanoTime());
        }
    }
}
