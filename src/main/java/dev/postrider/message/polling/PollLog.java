package dev.postrider.message.polling;

import dev.postrider.base.db.Sql;
import dev.postrider.base.paging.Portions;
import dev.postrider.base.paging.Slice;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointSummary;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.Messages;
import dev.postrider.tenancy.access.Caller;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** Reads a polling endpoint's log. Call its methods inside a transaction. */
@Singleton
final class PollLog {

    /** Bounds the cost of a poll that passes over most of what it looks at. */
    private static final int MOST_EXAMINED = 1000;

    private static final int MOST_PORTIONS = 20;
    private static final Duration LONGEST_CATCHING_UP = Duration.ofSeconds(2);

    /** Iterators hold whole milliseconds from here on, and no message is older. */
    private static final Instant EARLIEST = Instant.EPOCH;

    private static final Instant LATEST = Instant.parse("3000-01-01T00:00:00Z");

    record Reading(List<PolledMessageOut> messages, Position next, boolean done) {}

    private record Candidate(long offset, boolean wanted, int bytes) {}

    private final Sql sql;
    private final PollLogWriter logWriter;
    private final Messages messages;
    private final Clock clock;

    PollLog(Sql sql, PollLogWriter logWriter, Messages messages, Clock clock) {
        this.sql = sql;
        this.logWriter = logWriter;
        this.messages = messages;
        this.clock = clock;
    }

    /** Whoever appends to the log or moves a consumer holds this, so offsets are committed in order. */
    void lock(Endpoint endpoint) {
        sql.lock("poll " + endpoint.id);
    }

    long lastOffset(EndpointSummary endpoint) {
        return sql.number(
                "select coalesce((select last_offset from postrider.poll_log where endpoint_id = ?), 0)", endpoint.id);
    }

    /** Before the first message that was due at or after the time. */
    Position at(Endpoint endpoint, Instant time) {
        Instant inRange = time.isBefore(EARLIEST) ? EARLIEST : time.isAfter(LATEST) ? LATEST : time;
        Instant since = inRange.plusNanos(999_999).truncatedTo(ChronoUnit.MILLIS);
        long offset =
                sql.first("""
                select log_offset - 1 as behind from postrider.poll_entry where endpoint_id = ? and latest_due_at >= ?
                order by latest_due_at, log_offset limit 1""", row -> row.number("behind"), endpoint.id, since).orElseGet(() -> lastOffset(endpoint));
        return new Position(offset, since);
    }

    /**
     * After everything that is due now. A backlog that cannot be collected now is passed over by its time, up to the
     * beginning of any open {@code postrider.send}, whose messages are yet to come.
     */
    Position end(Caller caller, Endpoint endpoint) {
        Instant now = clock.instant();
        Instant deadline = now.plus(LONGEST_CATCHING_UP);
        boolean backlog = logWriter.collect(caller, endpoint);
        for (int portions = 1;
                backlog && portions < MOST_PORTIONS && clock.instant().isBefore(deadline);
                portions++) {
            backlog = logWriter.collect(caller, endpoint);
        }
        if (!backlog && (endpoint.pausedAt == null || !logWriter.isAnythingDue(endpoint))) {
            return new Position(lastOffset(endpoint), null);
        }
        Instant since = sql.one(
                "select least(?::timestamptz, postrider.oldest_open_send(?)) as since",
                row -> row.instant("since"),
                now,
                endpoint.tenantId);
        return new Position(lastOffset(endpoint), since);
    }

    Reading read(Caller caller, Endpoint endpoint, Position from, ReadQuery query) {
        int limit = query.rows();
        boolean moreDue = logWriter.collect(caller, endpoint);
        boolean selective = from.since() != null || !query.filter().equals(MessageFilter.ALL);
        int examined = selective ? MOST_EXAMINED : limit + 1;
        List<Candidate> candidates = candidates(endpoint, from, query.filter(), examined);

        List<Candidate> taken = new ArrayList<>();
        long bytes = 0;
        Position next = from;
        boolean more = moreDue || candidates.size() == examined;
        for (Candidate candidate : candidates) {
            if (candidate.wanted()) {
                if (taken.size() == limit || bytes >= Slice.FULL_PAGE_BYTES) {
                    more = true;
                    break;
                }
                taken.add(candidate);
                bytes += candidate.bytes();
            }
            next = from.at(candidate.offset());
        }
        List<PolledMessageOut> page = Portions.of(taken, Candidate::bytes).stream()
                .flatMap(portion -> load(caller, endpoint, portion, Boolean.TRUE.equals(query.raw)).stream())
                .toList();
        return new Reading(page, next, !more);
    }

    private List<Candidate> candidates(Endpoint endpoint, Position from, MessageFilter filter, int most) {
        return filter.bind(sql.named("""
                select e.log_offset, %s as bytes,
                       m.id is not null and coalesce(e.due_at >= :since::timestamptz, true) and (%s) is true as wanted
                from (select * from postrider.poll_entry where endpoint_id = :endpoint and log_offset > :offset
                      order by log_offset limit :most) e
                left join lateral (select * from postrider.message where app_id = e.app_id and id = e.message_id offset 0) m on true
                order by e.log_offset""".formatted(Messages.PAYLOAD_WEIGHT, MessageFilter.CONDITION)))
                .set("endpoint", endpoint.id)
                .set("offset", from.offset())
                .set("since", from.since())
                .set("most", most)
                .list(row -> new Candidate(row.number("log_offset"), row.flag("wanted"), row.integer("bytes")));
    }

    private List<PolledMessageOut> load(Caller caller, Endpoint endpoint, List<Candidate> portion, boolean raw) {
        return messages.bindExpiry(caller, sql.named("""
                select e.log_offset, %s, m.content_type, m.is_json_object, case when %s then m.payload end as payload
                from postrider.poll_entry e,
                     lateral (select * from postrider.message where app_id = e.app_id and id = e.message_id offset 0) m
                where e.endpoint_id = :endpoint and e.log_offset = any(:offsets::text[]::bigint[])
                order by e.log_offset""".formatted(Messages.COLUMNS, Messages.HAS_PAYLOAD)))
                .set("endpoint", endpoint.id)
                .set("offsets", portion.stream().map(Candidate::offset).toList())
                .list(row -> PolledMessageOut.of(row, raw));
    }
}
