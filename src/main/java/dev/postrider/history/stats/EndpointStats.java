package dev.postrider.history.stats;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;

@Singleton
public final class EndpointStats {
    /** One hour of an endpoint's attempts. */
    public record Hour(Instant start, long succeeded, long failed, long totalDurationMs, long canceledDeliveries) {}

    private static final Instant FAR_FUTURE = Instant.parse("9999-01-01T00:00:00Z");

    /** The endpoint's tallies from {@code :firstHour} up to {@code :endHour}, with those that are not yet folded. */
    private static final String TALLIES = """
            select hour, succeeded, failed, canceled, good_attempts, bad_attempts, duration_ms
            from postrider.endpoint_tally where endpoint_id = :endpoint and hour >= :firstHour and hour < :endHour
            union all
            select date_bin('1 hour', at, 'epoch'), succeeded, failed, canceled, good_attempts, bad_attempts, duration_ms
            from postrider.tally_log, unnest(tallies) where endpoint_id = :endpoint and at >= :firstHour and at < :endHour""";

    // Each of these four gives rows of a status and a number n. The last three cover the whole hours.

    /** Before the first whole hour and after the last. If that one ends after the period, its rest is taken off. */
    private static final String PARTS_OF_HOURS = """
            select status, count(*) as n from postrider.delivery_state
            where endpoint_id = :endpoint and message_id > :since and message_id < :firstHourId group by 1
            union all
            select status, count(*) from postrider.delivery_state
            where endpoint_id = :endpoint and message_id > :endHourId and message_id < :until group by 1
            union all
            select status, -count(*) from postrider.delivery_state
            where endpoint_id = :endpoint and message_id > :until and message_id < :endHourId group by 1""";

    /** Attempts under way, and resends that wait. */
    private static final String UNCOUNTED = """
            select status, count(*)
            from (select message_id, status from postrider.leased_deliveries(:endpoint) where resend_no = 0
                  union all
                  select message_id, status from postrider.waiting_delivery
                  where endpoint_id = :endpoint and resend_no <> 0) uncounted
            where message_id > :firstHourId and message_id < :endHourId group by 1""";

    private static final String PARKED = """
            select unnest(array['pending', 'sending']), unnest(array[sum(pending), sum(retrying)])
            from (select hour, pending, retrying from postrider.backlog where endpoint_id = :endpoint
                  union all
                  select hour, pending, retrying from postrider.backlog_log, unnest(changes) where endpoint_id = :endpoint) parked
            where hour >= :firstHour and hour < :endHour""";

    private static final String ENDED = """
            select unnest(array['succeeded', 'failed', 'canceled']), unnest(array[sum(succeeded), sum(failed), sum(canceled)])
            from (%s) t""".formatted(TALLIES);

    private final Sql sql;
    private final Clock clock;

    EndpointStats(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    /** Exact. Whole hours come from the counts, but for resends and attempts under way. The rest is counted row by row. */
    public DeliveryCounts deliveries(String endpointId, Period period) {
        Instant until = requireNonNullElse(period.until(), FAR_FUTURE);
        Instant firstHour = Collections.min(List.of(ceilingHour(period.since()), until));
        Instant lastHour = Collections.max(List.of(until.truncatedTo(ChronoUnit.HOURS), firstHour));
        // When the period has only just ended, it is quicker to count its last hour whole and take off what came after.
        boolean justEnded =
                Duration.between(until, clock.instant()).abs().compareTo(Duration.between(lastHour, until)) < 0;
        Instant endHour = justEnded ? ceilingHour(until) : lastHour;
        return sql.named("""
                select sum(n) filter (where status = 'succeeded') as succeeded, sum(n) filter (where status = 'pending') as pending,
                       sum(n) filter (where status = 'sending') as sending, sum(n) filter (where status = 'failed') as failed,
                       sum(n) filter (where status = 'canceled') as canceled
                from (%s) counted""".formatted(String.join(" union all ", PARTS_OF_HOURS, UNCOUNTED, PARKED, ENDED)))
                .set("endpoint", endpointId)
                .set("since", IdKind.MESSAGE.boundary(period.since()))
                .set("until", IdKind.MESSAGE.boundary(until))
                .set("firstHour", firstHour)
                .set("firstHourId", IdKind.MESSAGE.boundary(firstHour))
                .set("endHour", endHour)
                .set("endHourId", IdKind.MESSAGE.boundary(endHour))
                .one(row -> new DeliveryCounts(
                        row.number("succeeded"),
                        row.number("pending"),
                        row.number("sending"),
                        row.number("failed"),
                        row.number("canceled")));
    }

    /** The hours that touch the period and had anything in them, oldest first. */
    public List<Hour> hours(String endpointId, Period period) {
        return sql.named("""
                select hour, sum(good_attempts) as good, sum(bad_attempts) as bad, sum(duration_ms) as duration_ms, sum(canceled) as canceled
                from (%s) t group by hour order by hour""".formatted(TALLIES))
                .set("endpoint", endpointId)
                .set("firstHour", period.since().truncatedTo(ChronoUnit.HOURS))
                .set("endHour", ceilingHour(requireNonNullElse(period.until(), FAR_FUTURE)))
                .list(row -> new Hour(
                        row.instant("hour"),
                        row.number("good"),
                        row.number("bad"),
                        row.number("duration_ms"),
                        row.number("canceled")));
    }

    public AttemptCounts attempts(String endpointId, Period period) {
        List<Hour> hours = hours(endpointId, period);
        return new AttemptCounts(
                hours.stream().mapToLong(Hour::succeeded).sum(),
                hours.stream().mapToLong(Hour::failed).sum(),
                hours.stream().mapToLong(Hour::canceledDeliveries).sum());
    }

    private static Instant ceilingHour(Instant time) {
        return time.minusNanos(1).truncatedTo(ChronoUnit.HOURS).plus(Duration.ofHours(1));
    }
}
