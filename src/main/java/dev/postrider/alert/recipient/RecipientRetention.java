package dev.postrider.alert.recipient;

import dev.postrider.alert.queue.MailQueue;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.db.Sql;
import dev.postrider.base.settings.Role;
import dev.postrider.base.settings.Settings;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/** Forgets removed addresses, past days' counts, and mail that no node was set up to send. */
@Singleton
public final class RecipientRetention {
    /** How long the link in a mail works after its address was removed. */
    private static final Duration LINKS = Duration.ofDays(60);

    private static final int AT_ONCE = 500;

    private final Sql sql;
    private final PeriodicJobs jobs;
    private final Clock clock;
    private final boolean worker;

    RecipientRetention(Sql sql, PeriodicJobs jobs, Settings settings, Clock clock) {
        this.sql = sql;
        this.jobs = jobs;
        this.clock = clock;
        this.worker = settings.has(Role.WORKER);
    }

    @Scheduled(every = "1h", delayed = "2m", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    public void sweep() {
        if (!worker) {
            return;
        }
        Instant now = clock.instant();
        delete("mail_count", "day < ?", LocalDate.ofInstant(now, ZoneOffset.UTC).minusDays(1));
        delete("mail", "due_at < ?", now.minus(MailQueue.LIFETIME));
        delete("recipient", """
                position is null and not unsubscribed and last_tried_at < ?
                and not exists (select from postrider.mail where recipient_id = kept.id)
                and not exists (select from postrider.application
                                where id = kept.app_id and strpos(lower(metadata ->> '%s'), kept.address) > 0)""".formatted(MetadataAddresses.KEY), now.minus(LINKS));
    }

    private void delete(String table, String condition, Object limit) {
        String statement = """
                delete from postrider.%1$s
                where ctid = any(array(select ctid from postrider.%1$s kept where %2$s limit ? for update skip locked))""".formatted(table, condition);
        jobs.repeat("delete old rows of " + table, () -> sql.execute(statement, limit, AT_ONCE) == AT_ONCE);
    }
}
