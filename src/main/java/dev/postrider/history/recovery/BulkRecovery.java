package dev.postrider.history.recovery;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.db.Sql;
import dev.postrider.base.paging.Slice;
import dev.postrider.message.FilterRun;
import dev.postrider.message.MessageFilter;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.tenancy.task.TaskOut;
import dev.postrider.tenancy.task.TaskType;
import dev.postrider.tenancy.task.TaskWork;
import dev.postrider.tenancy.task.Tasks;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The operator's recovery of all the endpoints of one tenant, or of everyone, one endpoint after another. */
@Singleton
public final class BulkRecovery implements TaskWork<BulkRecovery.State> {
    /** {@code resumeAbove} is how far the endpoint {@code fromEndpointId} has come. */
    record State(
            @Nullable String tenantId,
            IdRange range,
            long total,
            String fromEndpointId,
            String resumeAbove,
            long sent,
            long skipped) {}

    private static final int ENDPOINTS_PER_STEP = 50;

    private final Sql sql;
    private final ReplayWork replays;
    private final BulkRetry retries;
    private final FilterRun filterRun;
    private final Tasks tasks;
    private final AuditLog audit;
    private final Clock clock;

    BulkRecovery(
            Sql sql,
            ReplayWork replays,
            BulkRetry retries,
            FilterRun filterRun,
            Tasks tasks,
            AuditLog audit,
            Clock clock) {
        this.sql = sql;
        this.replays = replays;
        this.retries = retries;
        this.filterRun = filterRun;
        this.tasks = tasks;
        this.audit = audit;
        this.clock = clock;
    }

    /** With no tenant, covers the whole installation. Needs a transaction. */
    public RecoverAllOut start(Actor actor, @Nullable String tenantId, RecoverAllIn in) {
        IdRange range = IdRange.of(in.since(), in.until(), clock.instant());
        long waiting = retries.count(tenantId).deliveries();
        RecoverAllOut counted = sql.named("""
                select coalesce(sum(n) filter (where enabled), 0) as deliveries, count(*) filter (where enabled and n > 0) as endpoints,
                       coalesce(sum(n) filter (where not enabled), 0) as left_out
                from (select e.disabled_at is null as enabled,
                             (select count(*) from postrider.delivery d
                              where d.endpoint_id = e.id and d.status = 'failed' and d.message_id > :above and d.message_id < :below
                                and not exists (select from postrider.outbox o where o.endpoint_id = e.id and o.message_id = d.message_id)) as n
                      from postrider.endpoint e
                      where e.deleted_at is null and (:tenant::text is null or e.tenant_id = :tenant) offset 0) per_endpoint""")
                .set("tenant", tenantId)
                .set("above", range.above())
                .set("below", range.below())
                .one(row -> new RecoverAllOut(
                        row.number("deliveries"), row.number("endpoints"), row.number("left_out"), waiting, null));
        if (requireNonNullElse(in.dryRun(), false)) {
            return counted;
        }
        TaskOut task = tasks.start(
                null,
                null,
                TaskType.RECOVER_ALL,
                new State(tenantId, range, counted.deliveries(), Slice.LOWEST, range.above(), 0, 0));
        audit.record(actor, "recover_all", new AuditLog.Subject(tenantId, null, task.id()), in);
        return new RecoverAllOut(
                counted.deliveries(), counted.endpoints(), counted.deliveriesOfDisabledEndpoints(), waiting, task);
    }

    @Override
    public Set<TaskType> types() {
        return Set.of(TaskType.RECOVER_ALL);
    }

    @Override
    public Class<State> stateType() {
        return State.class;
    }

    @Override
    public long count(TaskType type, State state) {
        return state.total();
    }

    @Override
    public Step<State> step(TaskType type, State state) {
        List<Replay> next = endpointsWithFailures(state);
        long sent = state.sent();
        long skipped = state.skipped();
        int items = 0;
        State after = null;
        Instant deadline = filterRun.deadline();
        for (Replay replay : next) {
            ReplayWork.Portion portion = replays.queueNext(TaskType.RECOVER, replay, null, deadline);
            sent += portion.replay().sent();
            skipped += portion.replay().skipped();
            items += portion.items();
            after = new State(
                    state.tenantId(),
                    state.range(),
                    state.total(),
                    replay.endpointId(),
                    portion.last() ? Slice.HIGHEST : portion.replay().range().above(),
                    sent,
                    skipped);
            if (!portion.last() || items >= ReplayWork.STEP || clock.instant().isAfter(deadline)) {
                break;
            }
        }
        return new Step<>(after, new ReplayWork.Data(sent, skipped), items);
    }

    private List<Replay> endpointsWithFailures(State state) {
        return sql.named("""
                select * from (
                    select id, app_id, tenant_id, case when id = :from then :resumeAbove else :above end as above
                    from postrider.endpoint
                    where id >= :from and deleted_at is null and disabled_at is null and (:tenant::text is null or tenant_id = :tenant)) e
                where (select true from postrider.delivery d
                       where d.endpoint_id = e.id and d.status = 'failed' and d.message_id > e.above collate "C" and d.message_id < :below limit 1)
                order by id limit :limit""")
                .set("from", state.fromEndpointId())
                .set("resumeAbove", state.resumeAbove())
                .set("tenant", state.tenantId())
                .set("above", state.range().above())
                .set("below", state.range().below())
                .set("limit", ENDPOINTS_PER_STEP)
                .list(row -> new Replay(
                        row.text("tenant_id"),
                        row.text("app_id"),
                        row.text("id"),
                        state.range().after(row.text("above")),
                        MessageFilter.ALL,
                        null,
                        null,
                        0,
                        0));
    }
}
