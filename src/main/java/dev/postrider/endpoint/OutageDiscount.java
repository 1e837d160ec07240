package dev.postrider.endpoint;

import dev.postrider.base.db.Columns;
import dev.postrider.base.db.Sql;
import dev.postrider.base.settings.Settings;
import dev.postrider.outbox.Lease;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;

/** Stops the clock that disables a failing endpoint, for as long as a delivery to it waits for an outage of ours. */
@Singleton
public final class OutageDiscount {
    private final Sql sql;
    private final Clock clock;
    private final Duration disableAfter;

    OutageDiscount(Sql sql, Clock clock, Settings settings) {
        this.sql = sql;
        this.clock = clock;
        this.disableAfter = settings.disableAfter();
    }

    /**
     * For deliveries that have just met the outage. A streak's end moves to now, so no time is taken off twice, on
     * any number of nodes, and one that is locked is made up for by the next call. One that had lapsed stays so.
     */
    public void grant(List<Lease> waiting) {
        if (waiting.isEmpty()) {
            return;
        }
        sql.execute(
                """
                with given as (select ?::timestamptz as now, ?::bigint * interval '1 millisecond' as lapses_after),
                waiting as (
                    select endpoint_id, postrider.instant(min(due_at)) as due_at
                    from unnest(?::text[], ?::bigint[]) as delivery (endpoint_id, due_at) group by endpoint_id),
                held_up as (
                    select s.endpoint_id, greatest(s.last_failure_at, w.due_at) as since
                    from postrider.failure_streak s join waiting w on w.endpoint_id = s.endpoint_id
                    for update of s skip locked)
                update postrider.failure_streak s
                set failing_since = s.failing_since + (given.now - h.since), last_failure_at = given.now
                from held_up h, given
                where s.endpoint_id = h.endpoint_id and h.since < given.now
                  and h.since - s.last_failure_at <= given.lapses_after""",
                new Columns<>(waiting)
                        .constant(clock.instant())
                        .constant(disableAfter.toMillis())
                        .text(Lease::endpointId)
                        .millis(Lease::dueAt)
                        .arguments());
    }
}
