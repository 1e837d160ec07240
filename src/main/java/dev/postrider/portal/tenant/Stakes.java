package dev.postrider.portal.tenant;

import dev.postrider.base.db.Sql;
import dev.postrider.base.settings.Settings;
import dev.postrider.portal.page.DisplayFormats;
import dev.postrider.tenancy.application.Application;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Says how much a risky change would touch, in words such as "3 endpoints". */
@Singleton
public final class Stakes {
    private static final int MOST_COUNTED = 10_000;

    private final Sql sql;
    private final Clock clock;
    private final Settings settings;

    Stakes(Sql sql, Clock clock, Settings settings) {
        this.sql = sql;
        this.clock = clock;
        this.settings = settings;
    }

    String contents(Application app) {
        return count("endpoint", "postrider.endpoint where app_id = ? and deleted_at is null", app.id) + " and "
                + count("message", "postrider.message where app_id = ?", app.id);
    }

    String links(Application app) {
        return count("link", "postrider.portal_token where app_id = ? and expires_at > ?", app.id, clock.instant());
    }

    public String contentsOfTenant(String tenantId) {
        return applicationsOf(tenantId) + " and "
                + count("endpoint", "postrider.endpoint where tenant_id = ? and deleted_at is null", tenantId);
    }

    public String applicationsOf(String tenantId) {
        return count(
                "application",
                "postrider.application where tenant_id = ? and not operational and deleted_at is null",
                tenantId);
    }

    /** A sentence to add to a question. It is empty unless messages will be kept for less long. Null is the default. */
    public String ofRetention(@Nullable Integer daysBefore, @Nullable Integer daysAfter) {
        Duration after = retention(daysAfter);
        if (after.compareTo(retention(daysBefore)) >= 0) {
            return "";
        }
        String age = after.toHours() % 24 == 0 && after.toDays() > 0
                ? DisplayFormats.counted(after.toDays(), "day")
                : DisplayFormats.seconds(after.toSeconds());
        return " Messages older than " + age + " will be erased.";
    }

    private Duration retention(@Nullable Integer days) {
        return days == null ? settings.retention() : Duration.ofDays(days);
    }

    private String count(String noun, String rows, Object... arguments) {
        long found = sql.number(
                "select count(*) from (select from %s limit %d) counted".formatted(rows, MOST_COUNTED + 1), arguments);
        return (found > MOST_COUNTED ? "over " : "") + DisplayFormats.counted(Math.min(found, MOST_COUNTED), noun);
    }
}
