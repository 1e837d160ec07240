package dev.postrider.history.stats;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Singleton
public final class Usage {
    @Schema(
            name = "UsageDay",
            description = "What a tenant used on one UTC day. The figures are a second or two behind.")
    public record Day(
            @Schema(required = true, description = "The day.")
            LocalDate day,

            @Schema(required = true, description = "API requests that were admitted.", examples = "10450")
            long requests,

            @Schema(required = true, description = "Messages that were accepted.", examples = "10210")
            long messages,

            @Schema(required = true, description = "Attempts that succeeded.", examples = "19800")
            long succeededAttempts,

            @Schema(required = true, description = "Attempts that failed.", examples = "37")
            long failedAttempts) {}

    @Schema(name = "UsageOut", description = "A tenant's use, day by day.")
    public record Report(
            @Schema(required = true, description = "The days on which there was any, oldest first.")
            List<Day> data) {}

    private final Sql sql;
    private final Clock clock;

    Usage(Sql sql, Clock clock) {
        this.clock = clock;
        this.sql = sql;
    }

    Report report(String tenantId, UsageQuery query) {
        LocalDate last = LocalDate.ofInstant(requireNonNullElse(query.until, clock.instant()), ZoneOffset.UTC);
        LocalDate first = query.since == null ? last.minusDays(30) : LocalDate.ofInstant(query.since, ZoneOffset.UTC);
        if (first.isAfter(last)) {
            throw ApiException.badRequest("invalid_range", "since must not be after until.");
        }
        return new Report(days(tenantId, first, last));
    }

    /** The days from one to the other, both included, on which there was any use. Oldest first. */
    public List<Day> days(String tenantId, LocalDate first, LocalDate last) {
        return sql.list(
                """
                select * from (select * from postrider.tenant_tally where tenant_id = ?) t
                full join (select * from postrider.request_count where tenant_id = ?) r using (day)
                where day between ? and ? order by day""",
                row -> new Day(
                        row.date("day"),
                        row.number("requests"),
                        row.number("accepted"),
                        row.number("good_attempts"),
                        row.number("bad_attempts")),
                tenantId,
                tenantId,
                first,
                last);
    }
}
