package dev.postrider.outbox;

import dev.postrider.base.db.Columns;
import dev.postrider.base.db.Sql;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** A worker's statements on the parked deliveries that their endpoint's filter has yet to see. */
@Singleton
public final class UnfilteredRows {
    public record Unfiltered(
            Queues.Key message, String endpointId, long resendNo, int payloadBytes, String filter, int revision) {}

    public record Judged(Unfiltered row, boolean wanted) {}

    private final Sql sql;
    private final Wakeups wakeups;
    private final Vacuum vacuum;
    private final Clock clock;

    UnfilteredRows(Sql sql, Wakeups wakeups, Vacuum vacuum, Clock clock) {
        this.sql = sql;
        this.wakeups = wakeups;
        this.vacuum = vacuum;
        this.clock = clock;
    }

    /** The first row of each endpoint, then the second of each, and so on. */
    public List<Unfiltered> oldest(List<String> endpointIds, int mostEach) {
        return sql.list(
                "select * from postrider.unfiltered_rows(?, ?)",
                row -> new Unfiltered(
                        new Queues.Key(row.text("app_id"), row.text("message_id")),
                        row.text("endpoint_id"),
                        row.number("resend_no"),
                        row.integer("payload_bytes"),
                        row.text("filter"),
                        row.integer("revision")),
                endpointIds,
                mostEach);
    }

    /** Makes their queues due, so that a worker comes back for more. */
    public void store(String tenantId, List<Judged> verdicts) {
        sql.execute(
                "select postrider.store_filter_verdicts(?, ?, ?, ?, ?, ?, ?)",
                new Columns<>(verdicts)
                        .constant(clock.instant())
                        .constant(tenantId)
                        .text(each -> each.row().endpointId())
                        .integer(each -> each.row().revision())
                        .text(each -> each.row().message().messageId())
                        .number(each -> each.row().resendNo())
                        .flag(Judged::wanted)
                        .arguments());
        vacuum.noteDeadRows(verdicts.size());
        wakeups.wakeAfterCommit();
    }
}
