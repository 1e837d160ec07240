package dev.postrider.upkeep.retention;

import dev.postrider.base.db.IndexScan;
import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.outbox.DeliveryEvent;
import dev.postrider.outbox.Wakeups;
import dev.postrider.outbox.operational.OperationalEvents;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Deletes an application's messages from before a time, with their deliveries and attempts. Needs a transaction. */
@Singleton
final class OldMessages {
    /** How long a message stays, without its payload, after retention has ended one of its deliveries. */
    static final Duration NOTICE = Duration.ofDays(7);

    /** Fewer than other rows, since each can become an operational webhook. */
    static final int MOST_ENDINGS = 500;

    private static final int MOST_MESSAGES = 1000;
    private static final Duration PASS_OVER_FOR = Duration.ofHours(1);

    /** One range of the index for each endpoint. The list only filters, or it would be searched once for each. */
    private static final String AT_ANY_ENDPOINT = """
            endpoint_id = any(array(select id from postrider.endpoint where app_id = :app))
            and message_id between :first and :last and (message_id = any(:ids)) is true""";

    /** By range and in order, or a planner that takes the application for a small one would read all its messages. */
    private static final String THESE = """
            ctid = any(array(select ctid from postrider.message
                             where app_id = :app and id between :first and :last and (id = any(:ids)) is true order by id))""";

    private static final String OF_MESSAGES = "message_id = any(:ids)";

    private record Old(String id, boolean due) {}

    /** The rows that some messages have, counted no further than their limits. */
    private record Load(long waiting, long heaviest) {}

    /** A long run of messages that are kept for notice, which would otherwise be read again every few seconds. */
    private record Passed(String lastId, Instant until) {}

    private final Map<String, Passed> passedByApp = new ConcurrentHashMap<>();
    private final Sql sql;
    private final OperationalEvents events;
    private final Wakeups wakeups;
    private final Clock clock;

    OldMessages(Sql sql, OperationalEvents events, Wakeups wakeups, Clock clock) {
        this.sql = sql;
        this.events = events;
        this.wakeups = wakeups;
        this.clock = clock;
    }

    /** Deletes one portion of the messages after an id. Gives the id after which to go on, if more may be left. */
    Optional<String> expire(String appId, String after, Instant cutoff) {
        passedByApp.values().removeIf(each -> each.until().isBefore(clock.instant()));
        Passed passed = passedByApp.getOrDefault(
                appId, new Passed(after, clock.instant().plus(PASS_OVER_FOR)));
        List<Old> window = sql.named(new IndexScan("""
                select id, coalesce(kept_until <= :now, true) as due from postrider.message
                where app_id = :app and id > :after and id < :below order by id limit :most"""))
                .set("now", clock.instant())
                .set("app", appId)
                .set("after", Collections.max(List.of(after, passed.lastId())))
                .set("below", IdKind.MESSAGE.boundary(cutoff))
                .set("most", MOST_MESSAGES)
                .list(row -> new Old(row.text("id"), row.flag("due")));
        List<String> due = window.stream().filter(Old::due).map(Old::id).toList();
        if (!due.isEmpty()) {
            int mostEndings = mostEndings(appId);
            List<String> ids = due;
            Load load = load(appId, ids, mostEndings);
            while (ids.size() > 1 && (load.waiting() > mostEndings || load.heaviest() >= OwnedTable.PORTION)) {
                ids = ids.subList(0, Math.max(1, ids.size() / 4));
                load = load(appId, ids, mostEndings);
            }
            if (!finish(appId, ids, load, mostEndings)) {
                return Optional.of(after);
            }
            if (ids.size() < due.size()) {
                return Optional.of(ids.get(ids.size() - 1));
            }
        }
        if (window.size() < MOST_MESSAGES) {
            return Optional.empty();
        }
        String lastId = window.get(MOST_MESSAGES - 1).id();
        if (due.isEmpty()) {
            passedByApp.put(appId, new Passed(lastId, passed.until()));
        }
        return Optional.of(lastId);
    }

    /** False if these messages need another portion. */
    private boolean finish(String appId, List<String> ids, Load load, int mostEndings) {
        List<String> locked = lock(appId, ids);
        if (locked.isEmpty()) {
            return true;
        }
        long waiting = (locked.equals(ids) ? load : load(appId, locked, mostEndings)).waiting();
        if (waiting == 0) {
            return delete(appId, locked);
        }
        endWaiting(appId, locked, mostEndings, waiting <= mostEndings);
        return false;
    }

    /** Each ending is announced to every operational endpoint of the tenant. */
    private int mostEndings(String appId) {
        long audience = sql.number("""
                select count(*) from postrider.application app
                join postrider.application ops on ops.tenant_id = app.tenant_id and ops.operational
                join postrider.endpoint e on e.app_id = ops.id and e.deleted_at is null
                where app.id = ?""", appId);
        return (int) Math.max(1, Math.min(MOST_ENDINGS, OwnedTable.PORTION / (audience + 1)));
    }

    private Load load(String appId, List<String> ids, int mostEndings) {
        String weights = String.join(
                ", ",
                weightIn(OwnedTable.DELIVERY, AT_ANY_ENDPOINT),
                weightIn(OwnedTable.ATTEMPT, OF_MESSAGES),
                weightIn(OwnedTable.SUCCESS, AT_ANY_ENDPOINT),
                weightIn(OwnedTable.MESSAGE, THESE));
        return over(appId, ids, new IndexScan("""
                select (select count(*) from (select from postrider.outbox where %s limit :endings + 1) o) as waiting,
                       greatest(0, %s) as heaviest""".formatted(AT_ANY_ENDPOINT, weights)))
                .set("endings", mostEndings)
                .one(row -> new Load(row.number("waiting"), row.number("heaviest")));
    }

    private static String weightIn(OwnedTable table, String condition) {
        return "(select sum(weight) from (select %s as weight from %s where %s limit :most) found)"
                .formatted(table.weight, table.table(), condition);
    }

    /** Leaves out those that are kept for notice, and those that another node is deleting. */
    private List<String> lock(String appId, List<String> ids) {
        return over(appId, ids, new IndexScan("""
                select id from postrider.message where %s and coalesce(kept_until <= :now, true)
                order by id for update skip locked""".formatted(THESE))).list(row -> row.text("id"));
    }

    /** A message is marked as kept only with its last endings, because it is passed over from then on. */
    private void endWaiting(String appId, List<String> ids, int most, boolean last) {
        List<DeliveryEvent> news = over(appId, ids, new IndexScan("""
                with gone as (
                    delete from postrider.outbox
                    where ctid = any(array(select ctid from postrider.outbox where %s limit :most for update))
                    returning *
                ),
                kept as (
                    update postrider.message set kept_until = :keptUntil, payload = null, transformation_params = null
                    where %s and (id in (select message_id from gone)) is true
                )
                select * from postrider.conclude(:now, array(
                    select (app_id, endpoint_id, message_id, resend_no <> 0, accepted_at, failures, ordering_key,
                            'failed', 'payload_expired')::postrider.ending
                    from gone))""".formatted(AT_ANY_ENDPOINT, THESE)))
                .set("most", most)
                .set("keptUntil", last ? clock.instant().plus(NOTICE) : null)
                .list(DeliveryEvent::of);
        events.emit(news);
        if (!news.isEmpty()) {
            wakeups.wakeAfterCommit();
        }
    }

    /** The messages go last, since their rows are found by them. */
    private boolean delete(String appId, List<String> ids) {
        for (IndexScan history : List.of(
                OwnedTable.ATTEMPT.deletionOfAll(OF_MESSAGES),
                OwnedTable.DELIVERY.deletionOfAll(AT_ANY_ENDPOINT),
                OwnedTable.SUCCESS.deletionOfAll(AT_ANY_ENDPOINT))) {
            if (over(appId, ids, history).one(row -> row.number("weight")) >= OwnedTable.PORTION) {
                return false;
            }
        }
        over(appId, ids, new IndexScan("""
                with gone as (delete from postrider.message where %s returning event_id),
                event_ids as (
                    delete from postrider.message_event_id
                    where app_id = :app and event_id = any(array(select event_id from gone where event_id is not null))
                      and (message_id = any(:ids)) is true
                )
                delete from postrider.poll_entry where app_id = :app and message_id = any(:ids)""".formatted(THESE))).execute();
        return true;
    }

    private NamedQuery over(String appId, List<String> ids, IndexScan statement) {
        return sql.named(statement)
                .set("app", appId)
                .set("ids", ids)
                .set("first", ids.get(0))
                .set("last", ids.get(ids.size() - 1))
                .set("now", clock.instant())
                .set("most", OwnedTable.PORTION);
    }
}
