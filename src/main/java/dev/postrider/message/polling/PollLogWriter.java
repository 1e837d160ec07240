package dev.postrider.message.polling;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.db.Columns;
import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.message.FilterRun;
import dev.postrider.message.Messages;
import dev.postrider.outbox.DeliveryEvent;
import dev.postrider.outbox.Ending;
import dev.postrider.outbox.Envelope;
import dev.postrider.outbox.operational.OperationalEvents;
import dev.postrider.tenancy.access.Caller;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Moves a polling endpoint's due deliveries from the outbox into its log. Readers run it, so it needs no worker. */
@Singleton
final class PollLogWriter {
    private static final int ROWS_AT_ONCE = 500;
    private static final int BYTES_FILTERED_AT_ONCE = 4 << 20;

    /** {@code toFilter} is set if the filter has yet to see it. */
    private record Due(String messageId, long resendNo, Ending ending, FilterRun.@Nullable Subject toFilter) {
        Due with(FilterRun.Verdict verdict) {
            Ending judged = switch (verdict) {
                case WANTED -> ending;
                case UNWANTED -> Ending.FILTERED_OUT;
                case PAYLOAD_GONE -> Ending.PAYLOAD_EXPIRED;
            };
            return new Due(messageId, resendNo, judged, null);
        }
    }

    private final Sql sql;
    private final Messages messages;
    private final FilterRun filterRun;
    private final OperationalEvents events;
    private final Clock clock;

    PollLogWriter(Sql sql, Messages messages, FilterRun filterRun, OperationalEvents events, Clock clock) {
        this.sql = sql;
        this.messages = messages;
        this.filterRun = filterRun;
        this.events = events;
        this.clock = clock;
    }

    /** Collects one portion, and says whether more is due. The caller holds the log's lock. */
    boolean collect(Caller caller, Endpoint endpoint) {
        if (endpoint.pausedAt != null || endpoint.disabledAt != null || !isAnythingDue(endpoint)) {
            return false;
        }
        // The outbox's index is by time alone, and ties are broken by id, which is the order of acceptance.
        List<Due> due = messages.bindExpiry(caller, sql.named("""
                with due as (
                    select app_id, message_id, resend_no, due_at, payload_bytes, :filtering and not forced as filtered
                    from postrider.outbox
                    where endpoint_id = :endpoint and lease_id is null and not blocked and due_at <= :now
                    order by due_at, message_id, resend_no limit :rows for update skip locked
                ),
                sized as (
                    select *, sum(payload_bytes) filter (where filtered)
                                  over (order by due_at, message_id, resend_no rows between unbounded preceding and 1 preceding) as bytes_before
                    from due
                )
                select s.message_id, s.resend_no, %s, %s as has_payload, s.filtered, s.payload_bytes
                from sized s
                left join lateral (select * from postrider.message where app_id = s.app_id and id = s.message_id offset 0) m on true
                where coalesce(s.bytes_before, 0) < :bytes
                order by s.due_at, s.message_id, s.resend_no""".formatted(Messages.COLUMNS, Messages.HAS_PAYLOAD)))
                .set("endpoint", endpoint.id)
                .set("filtering", endpoint.filter != null)
                .set("rows", ROWS_AT_ONCE)
                .set("bytes", BYTES_FILTERED_AT_ONCE)
                .list(PollLogWriter::due);
        List<Due> portion = endpoint.filter == null ? due : filtered(caller, endpoint, due);
        events.emit(sql.list(
                "select * from postrider.append_to_poll_log(?, ?, ?, ?, ?, ?)",
                DeliveryEvent::of,
                new Columns<>(portion)
                        .constant(clock.instant())
                        .constant(endpoint.id)
                        .text(Due::messageId)
                        .number(Due::resendNo)
                        .text(each -> each.ending().status())
                        .text(each -> each.ending().reason())
                        .arguments()));
        return isAnythingDue(endpoint);
    }

    boolean isAnythingDue(Endpoint endpoint) {
        return sql.anyRow("""
                select from postrider.outbox
                where endpoint_id = ? and lease_id is null and not blocked and due_at <= ?
                order by due_at limit 1""", endpoint.id, clock.instant());
    }

    /** One whose payload is gone is logged all the same, so that its reader learns of the loss. */
    private static Due due(Row row) {
        boolean hasPayload = row.flag("has_payload");
        boolean filtered = hasPayload && row.flag("filtered");
        return new Due(
                row.text("message_id"),
                row.number("resend_no"),
                hasPayload ? Ending.SUCCEEDED : Ending.PAYLOAD_EXPIRED,
                filtered
                        ? new FilterRun.Subject(row.text("message_id"), Envelope.of(row), row.integer("payload_bytes"))
                        : null);
    }

    /** The first of them, with their verdicts. */
    private List<Due> filtered(Caller caller, Endpoint endpoint, List<Due> due) {
        List<FilterRun.Verdict> verdicts = filterRun.first(
                caller, endpoint.appId, requireNonNull(endpoint.filter), filterRun.deadline(), due, Due::toFilter);
        return IntStream.range(0, verdicts.size())
                .mapToObj(i -> due.get(i).with(verdicts.get(i)))
                .toList();
    }
}
