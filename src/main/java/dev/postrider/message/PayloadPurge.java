package dev.postrider.message;

import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Slice;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.tenancy.task.TaskOut;
import dev.postrider.tenancy.task.TaskType;
import dev.postrider.tenancy.task.TaskWork;
import dev.postrider.tenancy.task.Tasks;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Set;

/** Erases the payloads of all the messages that an application had when it was asked. */
@Singleton
final class PayloadPurge implements TaskWork<PayloadPurge.State> {
    record State(String appId, String above, String below, long purged) {}

    private record Data(long messagesPurged) {}

    private static final int STEP = 1000;

    private final Sql sql;
    private final Tasks tasks;
    private final AuditLog audit;
    private final Clock clock;

    PayloadPurge(Sql sql, Tasks tasks, AuditLog audit, Clock clock) {
        this.sql = sql;
        this.tasks = tasks;
        this.audit = audit;
        this.clock = clock;
    }

    TaskOut start(Caller caller, Application app) {
        audit.record(caller.actor(), "message.expunge_all", app.subject(app.id));
        return tasks.start(
                app.tenantId,
                app.id,
                TaskType.PURGE_CONTENT,
                new State(
                        app.id,
                        Slice.LOWEST,
                        IdKind.MESSAGE.boundary(clock.instant().plusMillis(1)),
                        0));
    }

    @Override
    public Set<TaskType> types() {
        return Set.of(TaskType.PURGE_CONTENT);
    }

    @Override
    public Class<State> stateType() {
        return State.class;
    }

    @Override
    public long count(TaskType type, State state) {
        return sql.number(
                "select count(*) from (select from postrider.message where app_id = ? and id < ? limit ?) m",
                state.appId(),
                state.below(),
                MOST_COUNTED);
    }

    @Override
    public Step<State> step(TaskType type, State state) {
        List<String> ids = sql.list(
                "select id from postrider.message where app_id = ? and id > ? and id < ? order by id limit ?",
                row -> row.text("id"),
                state.appId(),
                state.above(),
                state.below(),
                STEP);
        long purged = state.purged() + sql.execute(Messages.EXPUNGE, state.appId(), ids);
        return new Step<>(
                ids.size() < STEP ? null : new State(state.appId(), ids.get(STEP - 1), state.below(), purged),
                new Data(purged),
                ids.size());
    }
}
