package dev.postrider.message;

import static java.util.Objects.requireNonNull;

import dev.postrider.db.Batcher;
import dev.postrider.db.DatabaseException;
import dev.postrider.db.DatabaseHealth;
import dev.postrider.dispatch.Dispatcher;
import dev.postrider.error.ApiException;
import dev.postrider.error.Errors;
import dev.postrider.outbox.Acceptance;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Outbox;
import dev.postrider.outbox.Submission;
import dev.postrider.telemetry.Meters;
import dev.postrider.telemetry.Tracing;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicLong;

/** Commits submitted messages in batches, and hands their deliveries straight to this node's dispatcher. */
@Singleton
final class Intake {
    private record Pending(Submission submission, CompletableFuture<Acceptance> answer) {
        int bytes() {
            return OVERHEAD_BYTES + submission.message().content().payload().length;
        }
    }

    private static final int OVERHEAD_BYTES = 2048;

    private final Outbox outbox;
    private final Dispatcher dispatcher;
    private final ExecutorService workers;
    private final Meters meters;
    private final Tracing tracing;
    private final Batcher<Pending> batcher = new Batcher<>("postrider-intake", Pending::bytes, this::commitInTurn);

    // The gate bounds open requests, but a client that hangs up leaves its message here.
    private final AtomicLong bytesFree = new AtomicLong(Runtime.getRuntime().maxMemory() / 12);

    Intake(Outbox outbox, Dispatcher dispatcher, ExecutorService workers, Meters meters, Tracing tracing) {
        this.outbox = outbox;
        this.dispatcher = dispatcher;
        this.workers = workers;
        this.meters = meters;
        this.tracing = tracing;
    }

    /** Does not block. Completes after the commit, on another thread. */
    CompletableFuture<Acceptance> submit(Submission submission) {
        Pending pending = new Pending(tracing.stamp(submission), new CompletableFuture<>());
        if (bytesFree.addAndGet(-pending.bytes()) < 0) {
            fail(pending, ApiException.overloaded());
        } else {
            batcher.add(pending);
        }
        return pending.answer();
    }

    void start(@Observes StartupEvent event) {
        batcher.start();
    }

    /** Before the worker stops, which must still be there for the last hand-over. */
    void stop(@Observes @Priority(Interceptor.Priority.APPLICATION) ShutdownEvent event) {
        batcher.close(Duration.ofSeconds(2));
    }

    /** Fails what waits behind a commit that hangs, so that those clients get their 503 at once. */
    void refuseWaiting(@Observes DatabaseHealth.Lost event) {
        batcher.removeWaiting()
                .forEach(pending -> fail(pending, ApiException.unavailable("The database is unavailable.")));
    }

    private void commitInTurn(List<Pending> batch) {
        dispatcher.letResultsCatchUp();
        commit(batch);
    }

    private void commit(List<Pending> batch) {
        long leaseId = Lease.newId();
        List<Acceptance> acceptances;
        try {
            acceptances = outbox.accept(
                    batch.stream().map(Pending::submission).toList(), leaseId, dispatcher.roomForHandOver());
        } catch (RuntimeException e) {
            retryOrFail(batch, e);
            return;
        }
        List<Dispatcher.HandOver> handOvers = new ArrayList<>(batch.size());
        long bytes = 0;
        for (int i = 0; i < batch.size(); i++) {
            Acceptance acceptance = acceptances.get(i);
            if (acceptance.verdict().isStored()) {
                meters.accepted();
            }
            if (!acceptance.leased().isEmpty()) {
                handOvers.add(new Dispatcher.HandOver(
                        requireNonNull(acceptance.appId()),
                        batch.get(i).submission().message(),
                        acceptance.leased()));
            }
            bytes += batch.get(i).bytes();
        }
        bytesFree.addAndGet(bytes);
        // Answers first: the senders' next messages then arrive in time to fill the next batch but one.
        for (int i = 0; i < batch.size(); i++) {
            batch.get(i).answer().complete(acceptances.get(i));
        }
        dispatcher.take(handOvers, leaseId);
    }

    /** One bad or blocked row must not fail its neighbours, so each then gets a commit of its own, off this thread. */
    private void retryOrFail(List<Pending> batch, RuntimeException failure) {
        boolean databaseAway = DatabaseException.isTemporary(failure) && !DatabaseException.isContention(failure);
        if (databaseAway || batch.size() == 1) {
            ApiException refusal = Errors.explain(failure);
            batch.forEach(pending -> fail(pending, refusal));
            return;
        }
        workers.execute(() -> batch.forEach(pending -> commit(List.of(pending))));
    }

    private void fail(Pending pending, ApiException refusal) {
        bytesFree.addAndGet(pending.bytes());
        pending.answer().completeExceptionally(refusal);
    }
}
