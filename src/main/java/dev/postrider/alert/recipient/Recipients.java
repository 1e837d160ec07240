package dev.postrider.alert.recipient;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.alert.Smtp;
import dev.postrider.alert.queue.MailQueue;
import dev.postrider.alert.queue.MailQuota;
import dev.postrider.base.crypto.Tokens;
import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Sql;
import dev.postrider.base.text.MailAddress;
import dev.postrider.base.text.Unseen;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.ApplicationEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The stored recipients. Call its methods inside a transaction, and change one only under {@link MailQueue#lock}. */
@Singleton
public final class Recipients {
    private final Sql sql;
    private final MailQueue queue;
    private final Smtp smtp;
    private final Vault vault;

    Recipients(Sql sql, MailQueue queue, Smtp smtp, Vault vault) {
        this.sql = sql;
        this.queue = queue;
        this.smtp = smtp;
        this.vault = vault;
    }

    /** All in lower case, so that no other spelling gets round an unsubscribing. */
    static Optional<String> normal(String text) {
        return MailAddress.parse(Unseen.trim(text)).map(address -> address.toLowerCase(Locale.ROOT));
    }

    /** Call it in the transaction that gives the application's recipients something to be told. */
    public void queueMail(Application app) {
        if (!smtp.isConfigured()) {
            return;
        }
        queue.lock(app.id);
        storeMissing(app, MetadataAddresses.of(app));
        queue.add(current(app).stream()
                .filter(Recipient::getsAlerts)
                .map(Recipient::id)
                .toList());
    }

    public Optional<Recipient> find(Application app, String id) {
        return select(app, "id = ?", id).stream().findFirst();
    }

    /** The end of the links in its mail. */
    public String tokenOf(Recipient recipient) {
        return sql.one(
                "select token from postrider.recipient where id = ?",
                row -> new String(vault.open(row.bytes("token")), UTF_8),
                recipient.id());
    }

    public void setConsent(Recipient recipient, Recipient.Consent consent) {
        sql.execute("update postrider.recipient set consent = ? where id = ?", consent.name(), recipient.id());
    }

    /** From now on its link may be in somebody's hands. */
    public void markTried(Recipient recipient, Instant now) {
        sql.execute("update postrider.recipient set last_tried_at = ? where id = ?", now, recipient.id());
    }

    public void setRejected(Recipient recipient, boolean rejected) {
        sql.execute("update postrider.recipient set rejected = ? where id = ?", rejected, recipient.id());
    }

    /** The listed ones in their order, and then those of the metadata that have been stored. */
    List<Recipient> current(Application app) {
        return select(app, "(position is not null or address = any(?))", MetadataAddresses.of(app));
    }

    /** Makes these the list. Those that leave it lose their consent, and those that enter it have none yet. */
    void replaceList(Application app, List<String> addresses) {
        sql.named("""
                update postrider.recipient set position = null, consent = 'NONE'
                where app_id = :app and position is not null and address <> all(:addresses)""").set("app", app.id).set("addresses", addresses).execute();
        storeMissing(
                app,
                Stream.concat(addresses.stream(), MetadataAddresses.of(app).stream())
                        .distinct()
                        .toList());
        sql.named("""
                update postrider.recipient set position = array_position(:addresses::text[], address)
                where app_id = :app and address = any(:addresses)""").set("app", app.id).set("addresses", addresses).execute();
    }

    /** Whoever is named while an endpoint is in trouble hears of it. */
    void follow(@Observes ApplicationEvent.MetadataChanged event) {
        if (!Objects.equals(
                event.before().get(MetadataAddresses.KEY), event.app().metadata.get(MetadataAddresses.KEY))) {
            queueMail(event.app());
        }
    }

    /** Also forgets the others that are not listed and were never mailed, so that changing addresses leaves no rows behind. */
    private void storeMissing(Application app, List<String> addresses) {
        sql.execute(
                "delete from postrider.recipient where app_id = ? and position is null and last_tried_at is null and address <> all(?)",
                app.id,
                addresses);
        if (addresses.isEmpty()) {
            return;
        }
        List<String> stored = sql.list(
                "select address from postrider.recipient where app_id = ? and address = any(?)",
                row -> row.text("address"),
                app.id,
                addresses);
        addresses.stream().filter(address -> !stored.contains(address)).forEach(address -> {
            String token = Tokens.generate("");
            sql.execute("""
                    insert into postrider.recipient (id, app_id, tenant_id, address, token, token_hash, consent)
                    values (gen_random_uuid(), ?, ?, ?, ?, ?, 'NONE')""", app.id, app.tenantId, address, vault.seal(token.getBytes(UTF_8)), Tokens.hash(token));
        });
    }

    boolean hasOptedOut(Application app, String address) {
        return sql.anyRow(
                "select from postrider.mail_opt_out where tenant_id = ? and mailbox = ?",
                app.tenantId,
                MailQuota.mailboxOf(address));
    }

    private List<Recipient> select(Application app, String condition, Object argument) {
        List<String> inMetadata = MetadataAddresses.of(app);
        return sql.list(
                "select * from postrider.recipient where app_id = ? and %s order by position, address"
                        .formatted(condition),
                row -> new Recipient(
                        row.text("id"),
                        row.text("address"),
                        row.integerOrNull("position") != null,
                        inMetadata.contains(row.text("address")),
                        Recipient.Consent.valueOf(row.text("consent")),
                        row.flag("unsubscribed") || hasOptedOut(app, row.text("address")),
                        row.flag("rejected")),
                app.id,
                argument);
    }
}
