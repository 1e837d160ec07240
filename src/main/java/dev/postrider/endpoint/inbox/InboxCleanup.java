package dev.postrider.endpoint.inbox;

import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.db.Sql;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.endpoint.UrlPolicy;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.tenant.Tenants;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Removes inboxes that have run out, with their endpoints, and requests whose message has lost its payload. */
@Singleton
public final class InboxCleanup {
    private record Ended(String endpointId, String token) {}

    private static final String REMOVAL = "remove test inboxes";
    private static final int AT_ONCE = 50;

    private final Sql sql;
    private final PeriodicJobs jobs;
    private final Tenants tenants;
    private final Endpoints endpoints;
    private final Clock clock;

    InboxCleanup(Sql sql, PeriodicJobs jobs, Tenants tenants, Endpoints endpoints, Clock clock) {
        this.sql = sql;
        this.jobs = jobs;
        this.tenants = tenants;
        this.endpoints = endpoints;
        this.clock = clock;
    }

    @Scheduled(every = "30s", delayed = "30s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    public void run() {
        AtomicReference<String> after = new AtomicReference<>("");
        jobs.repeat(REMOVAL, () -> {
            List<Ended> ended = sql.list(
                    """
                    select endpoint_id, token from postrider.inbox i
                    where endpoint_id > ?
                      and (expires_at <= ? or (select deleted_at from postrider.endpoint where id = i.endpoint_id) is not null)
                    order by endpoint_id limit ?""",
                    row -> new Ended(row.text("endpoint_id"), row.text("token")),
                    after.get(),
                    clock.instant(),
                    AT_ONCE);
            for (Ended inbox : ended) {
                tryToRemove(inbox);
                after.set(inbox.endpointId());
            }
            return ended.size() == AT_ONCE;
        });
        jobs.run("clean up test inboxes", () -> sql.execute("""
                delete from postrider.inbox_request r using postrider.inbox i
                where i.endpoint_id = r.endpoint_id and r.message_id is not null
                  and (select m.payload is not null and coalesce(m.payload_expires_at > ?, true)
                       from postrider.message m where m.app_id = i.app_id and m.id = r.message_id) is not true""", clock.instant()));
    }

    /** One that is locked or fails is left to the next run, and holds up no other. */
    private void tryToRemove(Ended inbox) {
        if (!jobs.mayRun()) {
            return;
        }
        try {
            sql.inTransaction(() -> {
                if (sql.anyRow("""
                        select from postrider.inbox i join postrider.endpoint e on e.id = i.endpoint_id
                        where i.endpoint_id = ? for no key update skip locked""", inbox.endpointId())) {
                    remove(inbox);
                }
            });
        } catch (RuntimeException e) {
            jobs.report(REMOVAL, e);
        }
    }

    private void remove(Ended inbox) {
        Endpoint endpoint = Endpoint.findById(inbox.endpointId(), LockModeType.PESSIMISTIC_WRITE);
        sql.execute("delete from postrider.inbox where endpoint_id = ?", inbox.endpointId());
        // An endpoint that has been given a real URL is no longer ours to delete.
        if (endpoint != null
                && endpoint.deletedAt == null
                && inbox.token().equals(UrlPolicy.inboxToken(endpoint.url))) {
            endpoints.delete(tenants.actAs(Actor.SYSTEM, endpoint.tenantId), endpoint);
        }
    }
}
