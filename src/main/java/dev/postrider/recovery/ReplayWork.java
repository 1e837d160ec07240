package dev.postrider.recovery;

import dev.postrider.access.Actor;
import dev.postrider.db.NamedQuery;
import dev.postrider.db.Sql;
import dev.postrider.error.ApiException;
import dev.postrider.history.Deliveries;
import dev.postrider.history.Status;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.Messages;
import dev.postrider.outbox.Outbox;
import dev.postrider.task.TaskType;
import dev.postrider.task.TaskWork;
import dev.postrider.tenant.Tenants;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;

/** Recover, replay-missing and bulk-replay: each walks an index in steps, and queues the messages that it wants. */
@Singleton
final class ReplayWork implements TaskWork<Replay> {
    /** A step's outcome, whose replay says how far it came even when nothing is left. */
    record Portion(Replay replay, int items, boolean last) {}

    record Data(long messagesSent, long messagesSkipped) {}

    private record Candidate(String id, boolean wanted, boolean hasPayload) {}

    static final int STEP = 1000;

    // Conditions on the message m and the endpoint e. Scalar subqueries keep each to one index probe.
    private static final String LAST_WAITING =
            "(select max(o.resend_no) from postrider.outbox o where o.endpoint_id = e.id and o.message_id = m.id)";
    private static final String NOT_WAITING = LAST_WAITING + " is null";
    private static final String NO_RESEND_WAITING = LAST_WAITING + " = 0";
    private static final String MISSING = """
            m.only_endpoint_id is null and coalesce(m.deliver_at <= :now, true)
            and postrider.subscribes(e.event_types, e.event_type_prefixes, e.channels, m.event_type, m.channels)
            and coalesce((select d.status from postrider.delivery d where d.endpoint_id = e.id and d.message_id = m.id),
                         'failed') = 'failed'
            and (select bool_or(a.endpoint_id = e.id) from postrider.attempt a where a.message_id = m.id) is not true""";
    private static final String HAD_RESPONSE_CLASS = """
            (:hundred::int is null or (select bool_or(a.endpoint_id = e.id and a.status_code / 100 * 100 = :hundred)
                                       from postrider.attempt a where a.message_id = m.id))""";

    private final Sql sql;
    private final Outbox outbox;
    private final Tenants tenants;
    private final Messages messages;

    ReplayWork(Sql sql, Outbox outbox, Tenants tenants, Messages messages) {
        this.sql = sql;
        this.outbox = outbox;
        this.tenants = tenants;
        this.messages = messages;
    }

    @Override
    public Set<TaskType> types() {
        return Set.of(TaskType.RECOVER, TaskType.REPLAY_MISSING, TaskType.BULK_REPLAY);
    }

    @Override
    public Class<Replay> stateType() {
        return Replay.class;
    }

    @Override
    public long count(TaskType type, Replay replay) {
        return sql.alongIndexes(() -> bind(
                        replay,
                        "select count(*) as n from (select from (%s) c limit %d) counted"
                                .formatted(candidates(type, replay), MOST_COUNTED))
                .one(row -> row.number("n")));
    }

    @Override
    public Step<Replay> step(TaskType type, Replay replay) {
        if (!sql.anyRow(
                "select from postrider.endpoint where id = ? and deleted_at is null and disabled_at is null",
                replay.endpointId())) {
            throw ApiException.conflict("The endpoint was disabled or deleted while the task ran.");
        }
        Portion portion = queueNext(type, replay);
        return new Step<>(
                portion.last() ? null : portion.replay(),
                new Data(portion.replay().sent(), portion.replay().skipped()),
                portion.items());
    }

    Portion queueNext(TaskType type, Replay replay) {
        // Two tasks on one endpoint take turns, so that the second sees what the first has queued.
        sql.lock("replay " + replay.endpointId());
        NamedQuery query =
                bind(replay, """
                select m.id, coalesce(%s, false) as wanted, %s as has_payload
                from (select message_id from (%s) c order by message_id limit %d) c,
                     lateral (select * from postrider.message where app_id = :app and id = c.message_id offset 0) m,
                     postrider.endpoint e
                where e.id = :endpoint order by m.id""".formatted(wanted(type, replay), Messages.HAS_PAYLOAD, candidates(type, replay), STEP));
        messages.bindExpiry(tenants.actAs(Actor.SYSTEM, replay.tenantId()), query);
        List<Candidate> found = sql.alongIndexes(
                () -> query.list(row -> new Candidate(row.text("id"), row.flag("wanted"), row.flag("has_payload"))));
        if (found.isEmpty()) {
            return new Portion(replay, 0, true);
        }
        List<String> ids = found.stream()
                .filter(each -> each.wanted() && each.hasPayload())
                .map(Candidate::id)
                .toList();
        int sent = outbox.resend(replay.appId(), replay.endpointId(), ids, false);
        long skipped = found.stream().filter(Candidate::wanted).count() - sent;
        return new Portion(
                replay.advanced(found.get(found.size() - 1).id(), sent, skipped), found.size(), found.size() < STEP);
    }

    private static String candidates(TaskType type, Replay replay) {
        return switch (type) {
            case RECOVER -> Deliveries.inRange(Status.FAIL, "asc");
            case REPLAY_MISSING ->
                "select id as message_id from postrider.message where app_id = :app and id > :above and id < :below";
            default -> Deliveries.inRange(replay.status(), "asc");
        };
    }

    private static String wanted(TaskType type, Replay replay) {
        // A waiting delivery gets an extra attempt only if such are asked for by status, and never two.
        boolean waitingAskedFor = replay.status() == Status.PENDING || replay.status() == Status.SENDING;
        return String.join(
                " and ",
                switch (type) {
                    case RECOVER -> List.of(NOT_WAITING);
                    case REPLAY_MISSING -> List.of(NOT_WAITING, MISSING);
                    default ->
                        List.of(
                                waitingAskedFor ? NO_RESEND_WAITING : NOT_WAITING,
                                MessageFilter.CONDITION,
                                HAD_RESPONSE_CLASS);
                });
    }

    private NamedQuery bind(Replay replay, String statement) {
        return replay.filter()
                .bind(sql.named(statement))
                .set("app", replay.appId())
                .set("endpoint", replay.endpointId())
                .set("above", replay.range().above())
                .set("below", replay.range().below())
                .set("hundred", replay.statusCodeClass() == null ? null : replay.statusCodeClass().code);
    }
}
