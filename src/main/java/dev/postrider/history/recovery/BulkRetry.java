package dev.postrider.history.recovery;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.db.IndexScan;
import dev.postrider.base.db.Sql;
import dev.postrider.base.paging.Slice;
import dev.postrider.outbox.Retries;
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

/** The operator's retry-now for all the endpoints of one tenant, or of everyone, one endpoint after another. */
@Singleton
public final class BulkRetry implements TaskWork<BulkRetry.State> {
    /** {@code resumeAbove} is how far the endpoint {@code fromEndpointId} has come. */
    record State(
            @Nullable String tenantId,
            IdRange range,
            long total,
            String fromEndpointId,
            String resumeAbove,
            long sent) {}

    private record Candidate(String endpointId, boolean hasRetries) {}

    private static final int ENDPOINTS_SEEN_PER_STEP = 2000;
    private static final int ENDPOINTS_RETRIED_PER_STEP = 50;
    private static final String OPEN_ENDPOINTS =
            "e.deleted_at is null and e.disabled_at is null and (:tenant::text is null or e.tenant_id = :tenant)";

    private final Sql sql;
    private final RepairWork repairs;
    private final Tasks tasks;
    private final AuditLog audit;
    private final Clock clock;

    BulkRetry(Sql sql, RepairWork repairs, Tasks tasks, AuditLog audit, Clock clock) {
        this.sql = sql;
        this.repairs = repairs;
        this.tasks = tasks;
        this.audit = audit;
        this.clock = clock;
    }

    /** With no tenant, covers the whole installation. Needs a transaction. */
    public RetryAllOut start(Actor actor, @Nullable String tenantId, RetryAllIn in) {
        RetryAllOut counted = count(tenantId);
        if (requireNonNullElse(in.dryRun(), false)) {
            return counted;
        }
        IdRange range = IdRange.between(Instant.EPOCH, clock.instant());
        TaskOut task = tasks.start(
                null,
                null,
                TaskType.RETRY_ALL,
                new State(tenantId, range, counted.deliveries(), Slice.LOWEST, range.above(), 0));
        audit.record(actor, "retry_all", new AuditLog.Subject(tenantId, null, task.id()));
        return new RetryAllOut(counted.deliveries(), counted.endpoints(), task);
    }

    RetryAllOut count(@Nullable String tenantId) {
        return sql.named("""
                select coalesce(sum(n), 0) as deliveries, count(*) as endpoints
                from (select count(*) as n
                      from (select o.endpoint_id from postrider.outbox o join postrider.endpoint e on e.id = o.endpoint_id
                            where %s and o.due_at > :now and %s limit :most) waiting
                      group by endpoint_id) per_endpoint""".formatted(Retries.WAITING, OPEN_ENDPOINTS))
                .set("tenant", tenantId)
                .set("now", clock.instant())
                .set("most", MOST_COUNTED)
                .one(row -> new RetryAllOut(row.number("deliveries"), row.number("endpoints"), null));
    }

    @Override
    public long count(TaskType type, State state) {
        return state.total();
    }

    @Override
    public Set<TaskType> types() {
        return Set.of(TaskType.RETRY_ALL);
    }

    @Override
    public Class<State> stateType() {
        return State.class;
    }

    @Override
    public Step<State> step(TaskType type, State state) {
        List<Candidate> candidates = nextEndpoints(state);
        State after = state;
        int items = 0;
        int endpoints = 0;
        for (Candidate candidate : candidates) {
            String id = candidate.endpointId();
            IdRange range =
                    id.equals(state.fromEndpointId()) ? state.range().after(state.resumeAbove()) : state.range();
            RepairWork.Retried retried =
                    candidate.hasRetries() ? repairs.retry(id, range, false) : new RepairWork.Retried(null, 0, 0);
            after = new State(
                    state.tenantId(),
                    state.range(),
                    state.total(),
                    id,
                    retried.rest() == null ? Slice.HIGHEST : retried.rest().above(),
                    after.sent() + retried.sent());
            items += retried.items();
            endpoints += candidate.hasRetries() ? 1 : 0;
            if (items >= RepairWork.STEP || endpoints == ENDPOINTS_RETRIED_PER_STEP) {
                return new Step<>(after, new ReplayWork.Data(after.sent(), 0), items);
            }
        }
        return new Step<>(
                candidates.size() < ENDPOINTS_SEEN_PER_STEP ? null : after,
                new ReplayWork.Data(after.sent(), 0),
                items);
    }

    private List<Candidate> nextEndpoints(State state) {
        return sql.named(new IndexScan("""
                select e.id, (select true from postrider.outbox where endpoint_id = e.id and %s
                              order by message_id limit 1) is not null as has_retries
                from postrider.endpoint e where e.id >= :from and %s order by e.id limit :limit""".formatted(Retries.WAITING, OPEN_ENDPOINTS)))
                .set("from", state.fromEndpointId())
                .set("tenant", state.tenantId())
                .set("limit", ENDPOINTS_SEEN_PER_STEP)
                .list(row -> new Candidate(row.text("id"), row.flag("has_retries")));
    }
}
