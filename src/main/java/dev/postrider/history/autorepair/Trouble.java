package dev.postrider.history.autorepair;

import dev.postrider.base.db.Row;
import dev.postrider.base.json.Json;
import dev.postrider.base.share.Account;
import dev.postrider.history.recovery.Repair;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint's row of {@code auto_repair}, whose migration explains the columns, with how the endpoint is doing.
 *
 * @param enabled whether the endpoint is still open and still has autoRecover
 * @param failingSince the start of its failure streak, if it has one
 */
record Trouble(
        String endpointId,
        Account owner,
        boolean enabled,
        boolean paused,
        @Nullable Instant failingSince,
        @Nullable Instant failedSince,
        @Nullable Instant oldestAcceptedAt,
        boolean owed,
        @Nullable Repair repair,
        @Nullable Instant restsUntil,
        Probed probed) {

    /** The probes since the last repair, and the messages of the last ones. */
    record Probed(int times, @Nullable Instant lastAt, String waitingId, String failedId) {}

    static final String QUERY = """
            select r.*, coalesce(e.app_id, '') as app_id, postrider.recovers_automatically(r.endpoint_id) as enabled,
                   e.paused_at is not null as paused,
                   (select failing_since from postrider.failure_streak s where s.endpoint_id = r.endpoint_id) as failing_since
            from postrider.auto_repair r left join postrider.endpoint e on e.id = r.endpoint_id""";

    static Trouble of(Row row) {
        String repair = row.textOrNull("repair");
        return new Trouble(
                row.text("endpoint_id"),
                new Account(row.text("tenant_id"), row.text("app_id")),
                row.flag("enabled"),
                row.flag("paused"),
                row.instantOrNull("failing_since"),
                row.instantOrNull("failed_since"),
                row.instantOrNull("oldest_accepted_at"),
                row.flag("owed"),
                repair == null ? null : Json.read(repair, Repair.class),
                row.instantOrNull("rests_until"),
                new Probed(
                        row.integer("probes"),
                        row.instantOrNull("probed_at"),
                        row.text("probed_waiting_id"),
                        row.text("probed_failed_id")));
    }
}
