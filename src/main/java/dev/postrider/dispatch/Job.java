package dev.postrider.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.endpoint.EndpointOutline;
import dev.postrider.endpoint.EndpointSnapshot;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Message;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A leased delivery that this node holds, from its admission until its result is stored. {@link EndpointLanes} guards it. */
final class Job {
    final Lease lease;
    final EndpointOutline endpoint;

    /** What it takes of the node's {@link NodeCapacity}. */
    final int cost;

    final long takenAt;
    /** Whether its endpoint had just answered, and so likely has a connection, or has a throttle that a wait would upset. */
    boolean startsAtOnce;

    /** Set if its endpoint is throttled. */
    Throttle.@Nullable Slot slot;

    long leaseRenewedAt;

    /** Kept apart from the message, whose payload is let go when the attempt starts. */
    String eventType = "";

    Instant wantedAt = Instant.EPOCH;

    @Nullable
    String traceParent;

    private @Nullable EndpointSnapshot snapshot;
    private @Nullable Message message;

    Job(Lease lease, EndpointOutline endpoint, int cost, long now) {
        this.lease = lease;
        this.endpoint = endpoint;
        this.cost = cost;
        this.takenAt = now;
        this.leaseRenewedAt = now;
    }

    void load(EndpointSnapshot settings, Message loaded) {
        snapshot = settings;
        message = loaded;
        eventType = loaded.envelope().eventType();
        wantedAt = requireNonNullElse(loaded.envelope().deliverAt(), loaded.createdAt());
        traceParent = loaded.traceParent();
    }

    /** For a job that has been loaded. */
    EndpointSnapshot snapshot() {
        return requireNonNull(snapshot);
    }

    Message takeMessage() {
        Message taken = requireNonNull(message);
        message = null;
        return taken;
    }
}
