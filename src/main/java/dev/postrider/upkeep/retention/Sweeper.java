package dev.postrider.upkeep.retention;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Slice;
import dev.postrider.base.settings.Role;
import dev.postrider.base.settings.Settings;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The schedule of retention. Everything is done in short transactions, and any number of workers may do it at once. */
@Singleton
final class Sweeper {
    private static final Duration AUDIT_AND_USAGE = Duration.ofDays(400);
    private static final Duration THROUGHPUT = Duration.ofDays(7);
    private static final int AT_ONCE = 5000;
    private static final int APPS_PER_TICK = 2000;

    /** Rows from before this are past the retention of the tenant {@code t}. */
    private static final String CUTOFF = """
            :now::timestamptz - coalesce((select retention_days * interval '24 hours' from postrider.plan where name = t.plan),
                                         :retentionMillis * interval '1 millisecond')""";

    /** A portion gives way to a lock. */
    private static final String BRIEF_LOCK_TIMEOUT = "set local lock_timeout = '250ms'";

    private final Sql sql;
    private final OldMessages messages;
    private final Eraser eraser;
    private final PeriodicJobs jobs;
    private final Duration retention;
    private final Clock clock;
    private final boolean worker;
    private String lastAppId = Slice.LOWEST;

    Sweeper(Sql sql, OldMessages messages, Eraser eraser, PeriodicJobs jobs, Settings settings, Clock clock) {
        this.sql = sql;
        this.messages = messages;
        this.eraser = eraser;
        this.jobs = jobs;
        this.retention = settings.retention();
        this.clock = clock;
        this.worker = settings.has(Role.WORKER);
    }

    /** Apart from the other sweeps, so that a long one of those does not keep a payload past its time. */
    @Scheduled(every = "5s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void sweepByExpiry() {
        repeat("erase expired payloads", () -> sql.execute("""
                update postrider.message set payload = null, transformation_params = null
                where ctid = any(array(select ctid from postrider.message where payload_expires_at <= ? and payload is not null
                                       order by payload_expires_at limit ? for update skip locked))""", clock.instant(), AT_ONCE / 10) > 0);
        deleteOlder("idempotency_key", "expires_at", clock.instant());
    }

    /** Looks at a share of the applications each time, so that its cost does not grow with their number. */
    @Scheduled(every = "5s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    synchronized void sweepMessages() {
        // Each to its end, so that deleting keeps up with the busiest application.
        inTurns("delete old messages", this::nextOverdue);
    }

    @Scheduled(every = "5s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void eraseDeleted() {
        inTurns("erase deleted data", eraser::look);
    }

    @Scheduled(every = "1h", delayed = "1m", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void sweepTheRest() {
        Instant now = clock.instant();
        deleteOlder("portal_token", "expires_at", now.minus(Duration.ofDays(1)));
        deleteOlder("audit_entry", "id", IdKind.AUDIT_ENTRY.boundary(now.minus(AUDIT_AND_USAGE)));
        deleteOlder("tenant_tally", "day", now.minus(AUDIT_AND_USAGE));
        deleteOlder("request_count", "day", now.minus(AUDIT_AND_USAGE));
        deleteOlder("installation_tally", "minute", now.minus(THROUGHPUT));
        repeat(
                "delete old tasks",
                () -> withRetention("""
                delete from postrider.task where id = any(array(
                    select task.id from postrider.task left join postrider.tenant t on t.id = task.tenant_id
                    where task.status <> 'running' and task.updated_at < %s limit :limit))""".formatted(CUTOFF))
                                .set("limit", AT_ONCE / 10)
                                .execute()
                        > 0);
        AtomicReference<String> lastEndpointId = new AtomicReference<>(Slice.LOWEST);
        repeat("delete old tallies", () -> {
            List<String> ids = sql.list(
                    "select id from postrider.endpoint where id > ? order by id limit ?",
                    row -> row.text("id"),
                    lastEndpointId.get(),
                    AT_ONCE);
            if (sql.transaction(() -> sweepEndpoints(ids))) {
                return true;
            }
            ids.forEach(lastEndpointId::set);
            return ids.size() == AT_ONCE;
        });
    }

    private Map<String, BooleanSupplier> nextOverdue() {
        List<String> ids = sql.list(
                "select id from postrider.application where id > ? order by id limit ?",
                row -> row.text("id"),
                lastAppId,
                APPS_PER_TICK);
        lastAppId = ids.size() < APPS_PER_TICK ? Slice.LOWEST : ids.get(ids.size() - 1);
        Map<String, BooleanSupplier> overdue = new LinkedHashMap<>();
        withRetention("""
                select a.id, r.cutoff
                from postrider.application a,
                     lateral (select %s as cutoff from postrider.tenant t where t.id = a.tenant_id offset 0) r
                where a.id = any(:ids)
                  and (select created_at from postrider.message where app_id = a.id order by id limit 1) < r.cutoff""".formatted(CUTOFF))
                .set("ids", ids)
                .list(row -> Map.entry(row.text("id"), row.instant("cutoff")))
                .forEach(app -> overdue.put(app.getKey(), expiry(app.getKey(), app.getValue())));
        return overdue;
    }

    private BooleanSupplier expiry(String appId, Instant cutoff) {
        AtomicReference<String> lastId = new AtomicReference<>(Slice.LOWEST);
        return () -> {
            Optional<String> next = messages.expire(appId, requireNonNull(lastId.get()), cutoff);
            next.ifPresent(lastId::set);
            return next.isPresent();
        };
    }

    /** Says whether these endpoints need another portion. */
    private boolean sweepEndpoints(List<String> ids) {
        String endpoints =
                "select e.id, e.deleted_at, %s as cutoff from postrider.endpoint e join postrider.tenant t on t.id = e.tenant_id where e.id = any(:ids)"
                        .formatted(CUTOFF);
        int tallies = withRetention("""
                delete from postrider.endpoint_tally where ctid = any(array(
                    select old.ctid from (%s) e,
                        lateral (select ctid from postrider.endpoint_tally
                                 where endpoint_id = e.id and hour < e.cutoff - interval '1 hour' offset 0) old
                    limit :limit))""".formatted(endpoints))
                .set("ids", ids)
                .set("limit", AT_ONCE)
                .execute();
        return tallies == AT_ONCE
                || eraser.eraseEndpoints(
                        withRetention("""
                select id from (%s) e
                where deleted_at < cutoff and not exists (select from postrider.delivery_state where endpoint_id = e.id)""".formatted(endpoints)).set("ids", ids).list(row -> row.text("id")));
    }

    private void deleteOlder(String table, String column, Object limit) {
        String statement = """
                delete from postrider.%1$s
                where ctid = any(array(select ctid from postrider.%1$s where %2$s < ? order by %2$s limit ? for update skip locked))""".formatted(table, column);
        repeat("delete old rows of " + table, () -> sql.execute(statement, limit, AT_ONCE) == AT_ONCE);
    }

    private NamedQuery withRetention(String statement) {
        return sql.named(statement).set("now", clock.instant()).set("retentionMillis", retention.toMillis());
    }

    private void inTurns(String job, Supplier<Map<String, BooleanSupplier>> look) {
        repeat(job, new OwnerSweep(job, look, this::briefly)::next);
    }

    private boolean briefly(BooleanSupplier portion) {
        return sql.transaction(() -> {
            sql.execute(BRIEF_LOCK_TIMEOUT);
            return portion.getAsBoolean();
        });
    }

    private void repeat(String job, BooleanSupplier portion) {
        if (worker) {
            jobs.repeat(job, portion);
        }
    }
}
