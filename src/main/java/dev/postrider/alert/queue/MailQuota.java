package dev.postrider.alert.queue;

import dev.postrider.base.crypto.Tokens;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HexFormat;

/** How much mail a tenant and its customers can cause in a UTC day. Call its methods inside a transaction. */
@Singleton
public final class MailQuota {
    /** Confirmations are counted apart, so that asking for them cannot silence alerts. */
    private enum Limit {
        ALERTS_OF_TENANT(5000, "alerts for this sender"),
        ALERTS_TO_MAILBOX(50, "alerts to one address"),
        CONFIRMATIONS_OF_TENANT(500, "confirmations for this sender"),
        CONFIRMATIONS_OF_APPLICATION(10, "confirmations for one application"),
        CONFIRMATIONS_TO_MAILBOX(3, "confirmations to one address");

        final int most;
        final String what;

        Limit(int most, String what) {
            this.most = most;
            this.what = what;
        }
    }

    private final Sql sql;
    private final Clock clock;

    MailQuota(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    /** A digest that is the same for the spellings that usually reach one person, such as a.b+c@ and ab@. */
    public static String mailboxOf(String address) {
        int at = address.indexOf('@');
        String plain = address.substring(0, at).replaceAll("\\+.*|\\.", "") + address.substring(at);
        return HexFormat.of().formatHex(Tokens.hash(plain), 0, 16);
    }

    public boolean hasRoomForAlert(String tenantId, String address) {
        return hasRoom(tenantId, Limit.ALERTS_OF_TENANT, "")
                && hasRoom(tenantId, Limit.ALERTS_TO_MAILBOX, mailboxOf(address));
    }

    public void countAlert(String tenantId, String address) {
        count(tenantId, Limit.ALERTS_OF_TENANT, "");
        count(tenantId, Limit.ALERTS_TO_MAILBOX, mailboxOf(address));
    }

    /** Throws 429 if there is no room. */
    public void takeConfirmation(String tenantId, String appId, String address) {
        take(tenantId, Limit.CONFIRMATIONS_OF_TENANT, "");
        take(tenantId, Limit.CONFIRMATIONS_OF_APPLICATION, appId);
        take(tenantId, Limit.CONFIRMATIONS_TO_MAILBOX, mailboxOf(address));
    }

    public Instant renewsAt() {
        return today().plusDays(1).atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    private void take(String tenantId, Limit limit, String subject) {
        if (count(tenantId, limit, subject) > limit.most) {
            throw ApiException.rateLimited(
                    "At most %d %s are sent in a day. Try again after midnight UTC.".formatted(limit.most, limit.what),
                    Duration.between(clock.instant(), renewsAt()).toSeconds() + 1);
        }
    }

    private boolean hasRoom(String tenantId, Limit limit, String subject) {
        return !sql.anyRow(
                "select from postrider.mail_count where tenant_id = ? and day = ? and counter = ? and mails >= ?",
                tenantId,
                today(),
                limit + " " + subject,
                limit.most);
    }

    private long count(String tenantId, Limit limit, String subject) {
        return sql.number("""
                insert into postrider.mail_count as c (tenant_id, day, counter, mails) values (?, ?, ?, 1)
                on conflict (tenant_id, day, counter) do update set mails = c.mails + 1 returning mails""", tenantId, today(), limit + " " + subject);
    }

    private LocalDate today() {
        return LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
    }
}
