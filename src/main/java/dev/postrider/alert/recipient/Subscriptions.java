package dev.postrider.alert.recipient;

import dev.postrider.alert.queue.MailQueue;
import dev.postrider.alert.queue.MailQuota;
import dev.postrider.base.crypto.Tokens;
import dev.postrider.base.db.Sql;
import dev.postrider.tenancy.application.Application;
import jakarta.inject.Singleton;
import java.util.Optional;

/** What the reader of a mail can do with its link. Call its methods inside a transaction. */
@Singleton
public final class Subscriptions {
    /** Below the public URL. The token and an action follow. */
    public static final String PATH = "/portal/mail/";

    /** What a link is about. One who has {@code optedOut} wants none of the tenant's mail. */
    public record Subscription(Application app, Recipient recipient, boolean optedOut) {}

    private record Holder(String appId, String recipientId) {}

    private final Sql sql;
    private final Recipients recipients;
    private final MailQueue queue;

    Subscriptions(Sql sql, Recipients recipients, MailQueue queue) {
        this.sql = sql;
        this.recipients = recipients;
        this.queue = queue;
    }

    public Optional<Subscription> find(String token) {
        return holderOf(token).flatMap(this::read);
    }

    /** Also takes back an unsubscribing. */
    public void confirm(String token) {
        lock(token).ifPresent(found -> {
            Recipient recipient = found.recipient();
            setUnsubscribed(recipient, false);
            sql.execute(
                    "delete from postrider.mail_opt_out where tenant_id = ? and mailbox = ?",
                    found.app().tenantId,
                    MailQuota.mailboxOf(recipient.address()));
            if (recipient.listed()) {
                recipients.setConsent(recipient, Recipient.Consent.GIVEN);
            }
            recipients.queueMail(found.app());
        });
    }

    public void unsubscribe(String token) {
        lock(token).ifPresent(found -> setUnsubscribed(found.recipient(), true));
    }

    /** Also for the applications that the tenant has yet to make. */
    public void unsubscribeFromAll(String token) {
        lock(token)
                .ifPresent(found -> sql.execute(
                        "insert into postrider.mail_opt_out (tenant_id, mailbox) values (?, ?) on conflict do nothing",
                        found.app().tenantId,
                        MailQuota.mailboxOf(found.recipient().address())));
    }

    private Optional<Subscription> lock(String token) {
        return holderOf(token).flatMap(holder -> {
            queue.lock(holder.appId());
            return read(holder);
        });
    }

    private Optional<Holder> holderOf(String token) {
        return sql.first(
                "select app_id, id from postrider.recipient where token_hash = ?",
                row -> new Holder(row.text("app_id"), row.text("id")),
                (Object) Tokens.hash(token));
    }

    private Optional<Subscription> read(Holder holder) {
        return Application.<Application>findByIdOptional(holder.appId())
                .flatMap(app -> recipients
                        .find(app, holder.recipientId())
                        .map(found -> new Subscription(app, found, recipients.hasOptedOut(app, found.address()))));
    }

    private void setUnsubscribed(Recipient recipient, boolean unsubscribed) {
        sql.execute("update postrider.recipient set unsubscribed = ? where id = ?", unsubscribed, recipient.id());
    }
}
