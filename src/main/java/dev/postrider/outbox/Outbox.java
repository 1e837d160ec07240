package dev.postrider.outbox;

import dev.postrider.db.Columns;
import dev.postrider.db.Row;
import dev.postrider.db.Sql;
import dev.postrider.outbox.Acceptance.Verdict;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts work into the outbox. Inside a transaction, the work exists if and only if that commits. */
@Singleton
public final class Outbox {
    private static final int ENDED_AT_ONCE = 2000;

    private static final Acceptance NOTHING_LEASED = new Acceptance(Verdict.ACCEPTED, null, List.of());

    /** A row of {@code postrider.accept}. The index is its message's place in the batch. */
    private sealed interface Outcome {}

    private record Leased(int index, String appId, Route route) implements Outcome {}

    private record Parked() implements Outcome {}

    private record Refused(
            int index, Verdict verdict, @Nullable String appId) implements Outcome {}

    private final Sql sql;
    private final Wakeups wakeups;
    private final Clock clock;

    Outbox(Sql sql, Wakeups wakeups, Clock clock) {
        this.sql = sql;
        this.wakeups = wakeups;
        this.clock = clock;
    }

    /** Stores and routes messages, and leaves all their deliveries for a worker to claim. */
    public List<Acceptance> enqueue(List<Submission> batch) {
        return accept(batch, 0, 0);
    }

    /** Stores and routes messages in one statement, leasing up to {@code room} of their deliveries to the caller. */
    public List<Acceptance> accept(List<Submission> batch, long leaseId, int room) {
        List<Outcome> outcomes = sql.list(
                """
                select * from postrider.accept(?, ?, ?, ?, ?, ?, ?::text[]::uuid[], ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                Outbox::outcome,
                new Columns<>(batch)
                        .constant(leaseId)
                        .constant(room)
                        .text(Submission::tenantId)
                        .text(Submission::app)
                        .text(each -> each.message().id())
                        .millis(each -> each.message().createdAt())
                        .text(each -> Objects.toString(each.idempotencyDigest(), null))
                        .text(each -> each.message().envelope().eventType())
                        .text(each -> each.message().envelope().eventId())
                        .text(each -> joined(each.message().envelope().channels()))
                        .text(each -> joined(each.message().envelope().tags()))
                        .text(each -> each.message().envelope().orderingKey())
                        .text(each -> each.message().envelope().onlyEndpointId())
                        .millis(each -> each.message().envelope().deliverAt())
                        .millis(each -> each.message().content().expiresAt())
                        .text(each -> each.message().content().contentType())
                        .text(each -> each.message().traceParent())
                        .text(each -> each.message().content().transformationParams())
                        .flag(each -> each.message().content().isJsonObject())
                        .bytes(each -> each.message().content().payload())
                        .arguments());
        Acceptance[] acceptances = new Acceptance[batch.size()];
        Arrays.fill(acceptances, NOTHING_LEASED);
        boolean parked = false;
        for (Outcome outcome : outcomes) {
            if (outcome instanceof Leased leased) {
                if (acceptances[leased.index()].leased().isEmpty()) {
                    acceptances[leased.index()] = new Acceptance(Verdict.ACCEPTED, leased.appId(), new ArrayList<>());
                }
                acceptances[leased.index()].leased().add(leased.route());
            } else if (outcome instanceof Refused refused) {
                acceptances[refused.index()] = new Acceptance(refused.verdict(), refused.appId(), List.of());
            } else {
                parked = true;
            }
        }
        if (parked) {
            wakeups.wakeAfterCommit();
        }
        return List.of(acceptances);
    }

    /**
     * Queues one manual attempt for each message that still has its payload, and says how many.
     *
     * @param forced whether they pass the endpoint's payload filter and its line unchecked
     */
    public int resend(String appId, String endpointId, List<String> messageIds, boolean forced) {
        int queued = (int) sql.number(
                "select postrider.resend(?, ?, ?, ?, ?)", clock.instant(), appId, endpointId, messageIds, forced);
        wakeups.wakeAfterCommit();
        return queued;
    }

    /** Whether an enabled endpoint would get such a message. */
    public boolean hasAudience(String appId, String eventType, @Nullable List<String> channels) {
        return sql.anyRow("""
                select from postrider.endpoint e
                where app_id = ? and deleted_at is null and disabled_at is null
                  and postrider.subscribes(e.event_types, e.event_type_prefixes, e.channels, ?, ?::text[])
                limit 1""", appId, eventType, channels);
    }

    /** Has a worker look at these endpoints' parked work again, as after a change to their settings. */
    public void signal(List<String> endpointIds) {
        sql.execute("""
                insert into postrider.outbox_signal (signals)
                select array_agg((id, ?, null)::postrider.signal) from unnest(?::text[]) with ordinality as e (id, n)
                group by n / 100""", clock.instant(), endpointIds);
        wakeups.wakeAfterCommit();
    }

    /** For an endpoint that is no longer ordered: has the workers release its blocked rows, a portion at a time. */
    public void dissolveLines(String endpointId) {
        sql.execute(
                "insert into postrider.outbox_signal (signals) values (array[(?, ?, '')::postrider.signal])",
                endpointId,
                clock.instant());
        wakeups.wakeAfterCommit();
    }

    /** Ends a portion of the parked deliveries of an endpoint that is disabled or deleted. Workers end the rest. */
    public void endParkedIfClosed(String endpointId) {
        sql.execute("select postrider.end_parked_if_closed(?, ?, ?)", clock.instant(), endpointId, ENDED_AT_ONCE);
    }

    private static Outcome outcome(Row row) {
        int index = row.integer("ordinal") - 1;
        String outcome = row.text("outcome");
        return switch (outcome) {
            case "leased" ->
                new Leased(index, row.text("app_id"), new Route(row.text("endpoint_id"), row.integer("revision")));
            case "parked" -> new Parked();
            default -> new Refused(index, Verdict.valueOf(outcome.toUpperCase(Locale.ROOT)), row.textOrNull("app_id"));
        };
    }

    /** Arrays cannot be ragged, and no channel or tag has a comma. */
    private static @Nullable String joined(@Nullable List<String> names) {
        return names == null ? null : String.join(",", names);
    }
}
