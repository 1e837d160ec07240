package dev.postrider.alert.mail;

import static java.util.Objects.requireNonNull;

import dev.postrider.alert.AlertState;
import dev.postrider.alert.queue.MailQueue;
import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.settings.Settings;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;

/** What each recipient has been told of each endpoint, and so what is news to it. Call its methods inside a transaction. */
@Singleton
final class LastWords {
    /**
     * The endpoints whose announced state still holds, and is not the recipient's last word. A recovery is news only to
     * one who may have heard of the trouble. An endpoint that was enabled and is disabled again is news again.
     */
    private static final String UNTOLD = """
            select a.endpoint_id, a.state, a.changed_at, w.state as last_state, w.mailed_at, w.relapses
            from postrider.endpoint_alert a
                 join postrider.endpoint e on e.id = a.endpoint_id and e.deleted_at is null
                 left join postrider.last_word w on w.endpoint_id = a.endpoint_id and w.recipient_id = :recipient
            where a.app_id = :app
              and case a.state
                      when 'recovered' then w.state is not null
                      when 'disabled' then e.disabled_at is not null
                          and (w.state is not null or a.changed_at > :now::timestamptz - interval '7 days')
                      else coalesce(e.disabled_at, e.paused_at) is null
                          and exists (select from postrider.failure_streak where endpoint_id = a.endpoint_id) end
              and (w.state is distinct from a.state or not w.certain
                   or (a.state in ('disabled', 'disabling_soon') and w.changed_at <> a.changed_at))""";

    /** Each relapse of an endpoint is held four times as long as the one before, up to half a day. */
    private static final String NEWS = """
            with untold as (%s),
            enabled as (
                select a.state, exists (select from postrider.failure_streak where endpoint_id = e.id) as failing
                from postrider.endpoint e left join postrider.endpoint_alert a on a.endpoint_id = e.id
                where e.app_id = :app and coalesce(e.deleted_at, e.disabled_at, e.paused_at) is null)
            select state, min(changed_at) as first_at, max(changed_at) as last_at,
                   exists (select from enabled o
                           where case u.state when 'recovered' then o.state <> 'recovered'
                                              else o.failing and o.state is distinct from u.state end) as others_may_follow,
                   min(case when state = 'failing' and last_state = 'recovered'
                            then mailed_at + least(:alertAfter * 4 ^ least(relapses, 20), 12 * 3600 * 1000) * interval '1 millisecond'
                            else 'epoch' end) as held_until,
                   (select coalesce((r.mailed_at ->> u.state)::timestamptz, 'epoch') from postrider.recipient r
                    where r.id = :recipient) as last_mailed_at
            from untold u group by state""".formatted(UNTOLD);

    /** @param shown a few of the endpoints, those that came to be in the state first */
    record Told(int count, List<String> shown) {}

    private final Sql sql;
    private final Clock clock;
    private final Duration alertAfter;

    LastWords(Sql sql, Clock clock, Settings settings) {
        this.sql = sql;
        this.clock = clock;
        this.alertAfter = settings.alertAfter();
    }

    List<News> newsFor(MailQueue.Entry entry) {
        return about(entry, NEWS)
                .set("alertAfter", alertAfter.toMillis())
                .list(row -> new News(
                        AlertState.of(row.text("state")),
                        row.instant("first_at"),
                        row.instant("last_at"),
                        row.flag("others_may_follow"),
                        row.instant("held_until"),
                        row.instant("last_mailed_at")));
    }

    /**
     * Notes that the recipient may be about to hear of all the news in one state. That comes before the mail, since a
     * server can take one without our hearing so, and its reader must then still learn of a recovery.
     */
    Told aboutToTell(MailQueue.Entry entry, AlertState state, int mostShown) {
        return about(entry, """
                with noted as (
                    insert into postrider.last_word as l (endpoint_id, recipient_id, state, changed_at, mailed_at, certain, relapses)
                    select endpoint_id, :recipient, state, changed_at, :now, false, 0 from (%s) untold where state = :state
                    on conflict (endpoint_id, recipient_id) do update
                    set state = excluded.state, changed_at = excluded.changed_at, mailed_at = excluded.mailed_at, certain = false,
                        relapses = case when l.state <> 'recovered' or excluded.state = 'recovered' then l.relapses
                                        when l.mailed_at > excluded.mailed_at - interval '24 hours' then l.relapses + 1
                                        else 0 end
                    returning endpoint_id, changed_at)
                select (select count(*) from noted) as count,
                       array(select endpoint_id from noted order by changed_at, endpoint_id limit :most) as shown""".formatted(UNTOLD))
                .set("state", state.stored())
                .set("most", mostShown)
                .one(row -> new Told(row.integer("count"), requireNonNull(row.textsOrNull("shown"))));
    }

    /** The server has taken the mail. */
    void told(MailQueue.Entry entry, AlertState state) {
        about(entry, """
                with taken as (
                    update postrider.last_word set certain = true
                    where recipient_id = :recipient and state = :state and not certain)
                update postrider.recipient set mailed_at = mailed_at || jsonb_build_object(:state::text, :now::timestamptz)
                where id = :recipient""").set("state", state.stored()).execute();
    }

    private NamedQuery about(MailQueue.Entry entry, String statement) {
        return sql.named(statement)
                .set("recipient", entry.recipientId())
                .set("app", entry.appId())
                .set("now", clock.instant());
    }
}
