package dev.postrider.message.polling;

import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.ErrorBody;
import dev.postrider.base.json.Rules;
import dev.postrider.endpoint.Endpoint;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The positions that the server keeps. Change them only under the log's lock. */
@Singleton
final class Consumers {
    private static final int MOST_PER_ENDPOINT = 100;

    /** The page that ends at {@code offset} is out until {@code until}. */
    record Hold(long offset, Instant until) {}

    record State(Position committed, @Nullable Hold hold) {}

    private final Sql sql;
    private final Clock clock;

    Consumers(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    Optional<State> find(Endpoint endpoint, String id) {
        return sql.first(
                "select * from postrider.poll_consumer where endpoint_id = ? and id = ?",
                Consumers::state,
                endpoint.id,
                id);
    }

    List<ConsumerOut> list(Endpoint endpoint) {
        return sql.list(
                "select * from postrider.poll_consumer where endpoint_id = ? order by id",
                row -> new ConsumerOut(
                        row.text("id"),
                        row.number("committed_offset"),
                        row.instantOrNull("leased_until"),
                        row.instant("updated_at")),
                endpoint.id);
    }

    /** Writes nothing if nothing changes, as is usual for a poll that finds nothing. */
    void save(Endpoint endpoint, String id, State state) {
        Optional<State> before = find(endpoint, id);
        if (before.equals(Optional.of(state))) {
            return;
        }
        if (before.isEmpty() && Rules.isDotSegment(id)) {
            throw ApiException.invalid(
                    ErrorBody.Problem.badValue(List.of("path", "consumer_id"), Rules.DOT_SEGMENT_MESSAGE));
        }
        if (before.isEmpty() && list(endpoint).size() >= MOST_PER_ENDPOINT) {
            throw ApiException.badRequest(
                    "limit_reached",
                    "A polling endpoint may have " + MOST_PER_ENDPOINT
                            + " consumers. Delete one that is no longer used.");
        }
        Hold hold = state.hold();
        sql.execute(
                """
                insert into postrider.poll_consumer (endpoint_id, id, committed_offset, since, leased_offset, leased_until, updated_at)
                values (?, ?, ?, ?, ?, ?, ?)
                on conflict (endpoint_id, id) do update
                set committed_offset = excluded.committed_offset, since = excluded.since, leased_offset = excluded.leased_offset,
                    leased_until = excluded.leased_until, updated_at = excluded.updated_at""",
                endpoint.id,
                id,
                state.committed().offset(),
                state.committed().since(),
                hold == null ? null : hold.offset(),
                hold == null ? null : hold.until(),
                clock.instant());
    }

    boolean delete(Endpoint endpoint, String id) {
        return sql.execute("delete from postrider.poll_consumer where endpoint_id = ? and id = ?", endpoint.id, id) > 0;
    }

    private static State state(Row row) {
        Instant until = row.instantOrNull("leased_until");
        return new State(
                new Position(row.number("committed_offset"), row.instantOrNull("since")),
                until == null ? null : new Hold(row.number("leased_offset"), until));
    }
}
