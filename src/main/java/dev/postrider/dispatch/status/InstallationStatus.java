package dev.postrider.dispatch.status;

import dev.postrider.base.db.Sql;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Measures the installation on demand, at most once in five seconds on each node. It checks no permission. */
@Singleton
public final class InstallationStatus {
    private record Workers(int alive, int inOutage) {}

    public static final Duration CACHED_FOR = Duration.ofSeconds(5);

    private static final int MOST_LISTED = 50;

    private static final String THROUGHPUT = """
            select minute, coalesce(accepted, 0) as accepted, coalesce(good_attempts, 0) as good_attempts,
                   coalesce(bad_attempts, 0) as bad_attempts
            from generate_series(?::timestamptz - interval '59 minutes', ?::timestamptz, '1 minute') minute
                 left join postrider.installation_tally using (minute)
            order by minute""";

    private static final String WORKERS = """
            select count(*)::int as alive, (count(*) filter (where egress_down))::int as in_outage
            from postrider.node where leased_until > statement_timestamp()""";

    private static final String FAILING = """
            select e.*, t.name as tenant_name, a.name as app_name, a.operational
            from (select id, tenant_id, app_id, url, disabled_reason, failing_since as since, count(*) over () as total
                  from postrider.failure_streak join postrider.endpoint on id = endpoint_id
                  where disabled_at is null and deleted_at is null
                  order by failing_since, id limit ?) e
                 join postrider.application a on a.id = e.app_id
                 join postrider.tenant t on t.id = e.tenant_id
            order by e.since, e.id""";

    private static final String DISABLED = """
            select e.*, t.name as tenant_name, a.name as app_name, a.operational
            from (select id, tenant_id, app_id, url, disabled_reason, disabled_at as since, count(*) over () as total
                  from postrider.endpoint where disabled_at is not null and deleted_at is null
                  order by disabled_at desc, id limit ?) e
                 join postrider.application a on a.id = e.app_id
                 join postrider.tenant t on t.id = e.tenant_id
            order by e.since desc, e.id""";

    private final Sql sql;
    private final BacklogSurvey survey;
    private final Clock clock;
    private @Nullable StatusOut latest;

    InstallationStatus(Sql sql, BacklogSurvey survey, Clock clock) {
        this.sql = sql;
        this.survey = survey;
        this.clock = clock;
    }

    /** Blocks. */
    public synchronized StatusOut current() {
        Instant now = clock.instant();
        if (latest == null || Duration.between(latest.measuredAt(), now).abs().compareTo(CACHED_FOR) >= 0) {
            latest = measure(now);
        }
        return latest;
    }

    /** Blocks, and measures each time. */
    public MailBacklog mail() {
        return sql.one("""
                select count(*) as waiting, greatest(0, extract(epoch from ?::timestamptz - min(failing_since)))::bigint as failing
                from postrider.mail""", row -> new MailBacklog(row.number("waiting"), row.number("failing")), clock.instant());
    }

    StatusOut measure(Instant now) {
        Workers workers = sql.first(WORKERS, row -> new Workers(row.integer("alive"), row.integer("in_outage")))
                .orElseThrow();
        return new StatusOut(
                now,
                survey.measure(now, workers.alive() > 0 && workers.inOutage() == workers.alive()),
                throughput(now.truncatedTo(ChronoUnit.MINUTES)),
                endpoints(FAILING),
                endpoints(DISABLED),
                workers.alive(),
                workers.inOutage());
    }

    private List<StatusOut.Minute> throughput(Instant thisMinute) {
        return sql.list(
                THROUGHPUT,
                row -> new StatusOut.Minute(
                        row.instant("minute"),
                        row.number("accepted"),
                        row.number("good_attempts"),
                        row.number("bad_attempts")),
                thisMinute,
                thisMinute);
    }

    private StatusOut.EndpointList endpoints(String query) {
        List<Map.Entry<Long, TroubledEndpoint>> rows =
                sql.list(query, row -> Map.entry(row.number("total"), TroubledEndpoint.of(row)), MOST_LISTED);
        return new StatusOut.EndpointList(
                rows.isEmpty() ? 0 : rows.get(0).getKey(),
                rows.stream().map(Map.Entry::getValue).toList());
    }
}
