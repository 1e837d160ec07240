package dev.postrider.dispatch.status;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.db.IndexScan;
import dev.postrider.base.db.Sql;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;

/**
 * Measures the outbox at a bounded cost: it counts up to a cap, and samples beyond it. The table keeps its size after a
 * backlog, so a plain scan may read far more than the rows that are left.
 */
@Singleton
final class BacklogSurvey {
    private static final int MOST_COUNTED = 50_000;
    private static final int SAMPLED_PAGES = 1_000;

    /**
     * Hops through the index from each endpoint's oldest parked row to the next endpoint's. The workers' own list of
     * due queues would be quicker, but it stands still when no worker runs, which is when this matters most. So it
     * serves only to find the oldest queue when there are more endpoints than hops.
     */
    private static final IndexScan COUNT = new IndexScan("""
            with recursive head as (
                (select endpoint_id, due_at from postrider.outbox where lease_id is null and not blocked
                 order by endpoint_id, due_at limit 1)
                union all
                select following.* from head, lateral (
                    select endpoint_id, due_at from postrider.outbox
                    where lease_id is null and not blocked and endpoint_id > head.endpoint_id
                    order by endpoint_id, due_at limit 1) following
            ),
            candidate as (
                (select * from head limit :most)
                union
                select oldest.*
                from (select endpoint_id from postrider.endpoint_queue where due_at is not null order by due_at limit 10) q,
                     lateral (select endpoint_id, due_at from postrider.outbox
                              where endpoint_id = q.endpoint_id and lease_id is null and not blocked
                              order by due_at limit 1) oldest
            ),
            due_head as materialized (
                select * from candidate
                where due_at <= :now
                  and (select paused_at is null and not polling and coalesce(deleted_at, disabled_at) is null
                       from postrider.endpoint where id = candidate.endpoint_id)
            ),
            held as materialized (
                select endpoint_id, due_at from postrider.outbox
                where :stuck and leased_until > statement_timestamp() and due_at <= :now limit :most
            ),
            longest_due as (select * from due_head union all select * from held order by due_at limit 1)
            select (select count(*) from (select from postrider.outbox order by endpoint_id limit :most) counted) as waiting,
                   (select count(*) from (
                        select from due_head, lateral (
                            select from postrider.outbox
                            where endpoint_id = due_head.endpoint_id and lease_id is null and not blocked and due_at <= :now
                            offset 0) parked
                        limit :most) counted) + (select count(*) from held) as due,
                   (select due_at from longest_due) as oldest_due_at,
                   (select endpoint_id from longest_due) as oldest_endpoint_id""");

    private static final IndexScan SAMPLE = new IndexScan("""
            with sample as materialized (
                select endpoint_id, count(*) as waiting,
                       count(*) filter (where lease_id is null and not blocked and due_at <= :now) as ripe
                from postrider.outbox tablesample system (100.0 * :sampled / :pages)
                group by endpoint_id
            )
            select (coalesce(sum(waiting), 0) * :pages / :sampled)::bigint as waiting,
                   (coalesce(sum(ripe) filter (where (
                        select paused_at is null and not polling and coalesce(deleted_at, disabled_at) is null
                        from postrider.endpoint where id = sample.endpoint_id)), 0) * :pages / :sampled)::bigint as due
            from sample""");

    private final Sql sql;

    BacklogSurvey(Sql sql) {
        this.sql = sql;
    }

    /** @param stuck whether no worker can send, so that the deliveries which workers hold are no nearer their end */
    Backlog measure(Instant now, boolean stuck) {
        Backlog counted = count(now, stuck);
        return counted.estimated() ? extrapolate(counted, now) : counted;
    }

    private Backlog count(Instant now, boolean stuck) {
        return sql.named(COUNT)
                .set("most", MOST_COUNTED)
                .set("now", now)
                .set("stuck", stuck)
                .one(row -> {
                    Instant oldest = requireNonNullElse(row.instantOrNull("oldest_due_at"), now);
                    return new Backlog(
                            row.number("waiting"),
                            row.number("due"),
                            Duration.between(oldest, now).toSeconds(),
                            row.textOrNull("oldest_endpoint_id"),
                            row.number("waiting") == MOST_COUNTED);
                });
    }

    private Backlog extrapolate(Backlog counted, Instant now) {
        long pages = sql.number("select pg_relation_size('postrider.outbox') / current_setting('block_size')::int");
        return sql.named(SAMPLE)
                .set("now", now)
                .set("pages", pages)
                .set("sampled", Math.min(pages, SAMPLED_PAGES))
                .one(row -> new Backlog(
                        Math.max(counted.waiting(), row.number("waiting")),
                        counted.due() < MOST_COUNTED ? counted.due() : Math.max(counted.due(), row.number("due")),
                        counted.oldestDueSeconds(),
                        counted.oldestDueEndpointId(),
                        true));
    }
}
