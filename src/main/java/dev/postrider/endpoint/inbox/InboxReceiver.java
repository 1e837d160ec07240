package dev.postrider.endpoint.inbox;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.share.Account;
import dev.postrider.endpoint.SigningKeys;
import dev.postrider.endpoint.transformation.ScriptOutput;
import dev.postrider.wire.egress.Header;
import dev.postrider.wire.signing.SigningKey;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a request for an inbox, from a delivery or from outside. */
@Singleton
public final class InboxReceiver {
    public record Reply(int status, String text) {
        public static final Reply UNKNOWN = new Reply(404, "No such test inbox. It may have expired.");
        static final Reply TOO_MANY = new Reply(429, "A test inbox takes " + MOST_PER_MINUTE + " requests a minute.");

        public List<Header> headers() {
            Header type = new Header("content-type", "text/plain; charset=utf-8");
            return equals(TOO_MANY) ? List.of(type, new Header("retry-after", "60")) : List.of(type);
        }
    }

    private record Open(
            String endpointId, String appId, String tenantId, int answerStatus, SigningKey key, boolean full) {}

    public static final int MOST_KEPT = 100;
    public static final int MOST_KEPT_BODY_BYTES = 64 << 10;
    static final int MOST_PER_MINUTE = 600;

    private final Sql sql;
    private final Vault vault;
    private final Clock clock;
    private final DatabaseTurns turns;
    private final ScriptOutput scriptOutput;

    InboxReceiver(Sql sql, Vault vault, Clock clock, DatabaseTurns turns, ScriptOutput scriptOutput) {
        this.sql = sql;
        this.vault = vault;
        this.clock = clock;
        this.turns = turns;
        this.scriptOutput = scriptOutput;
    }

    /**
     * Does not block. Fails when the database is away.
     *
     * @param senderId the endpoint whose delivery or test request this is, if that is known
     */
    public Future<Reply> receive(
            Account account,
            @Nullable String senderId,
            String token,
            String method,
            List<Header> headers,
            byte[] body) {
        return turns.run(account, () -> sql.transaction(() -> capture(senderId, token, method, headers, body)))
                .onFailure(failure -> DatabaseHealth.report("store a request to a test inbox", failure));
    }

    private Reply capture(@Nullable String senderId, String token, String method, List<Header> headers, byte[] body) {
        Instant now = clock.instant();
        Instant minute = now.truncatedTo(ChronoUnit.MINUTES);
        Open inbox =
                sql.first("""
                select i.endpoint_id, i.app_id, e.tenant_id, i.answer_status, e.signing_keys,
                       i.minute = ? and i.requests_in_minute >= ? as is_full
                from postrider.inbox i join postrider.endpoint e on e.id = i.endpoint_id
                where i.token = ? and i.expires_at > ? and e.deleted_at is null
                for update of i""", this::open, minute, MOST_PER_MINUTE, token, now).orElse(null);
        if (inbox == null || inbox.full()) {
            return inbox == null ? Reply.UNKNOWN : Reply.TOO_MANY;
        }
        String messageId = messageId(headers);
        SignatureCheck signature = SignatureCheck.of(inbox.key(), headers, body, now);
        // Noted now, since the sender may be erased before the request is read.
        Boolean fromScript = null;
        if (senderId != null) {
            fromScript = scriptOutput.includes(senderId, messageId, now);
        } else if (signature != SignatureCheck.MISSING && scriptOutput.existsIn(inbox.tenantId())) {
            // A script can also reach an inbox over the network, and its endpoint can have the inbox's secret.
            fromScript = true;
        }
        sql.named("""
                with counted as (
                    update postrider.inbox
                    set minute = :minute, requests_in_minute = case when minute = :minute then requests_in_minute else 0 end + 1
                    where endpoint_id = :endpoint),
                trimmed as (
                    delete from postrider.inbox_request
                    where id in (select id from postrider.inbox_request where endpoint_id = :endpoint order by id desc offset :others))
                insert into postrider.inbox_request
                    (endpoint_id, received_at, message_id, method, signature, answer_status, body_bytes, headers, body)
                values (:endpoint, :now, (select id from postrider.message where app_id = :app and id = :message),
                        :method, :signature, :status, :bytes, :headers, :body)""")
                .set("minute", minute)
                .set("endpoint", inbox.endpointId())
                .set("others", MOST_KEPT - 1)
                .set("now", now)
                .set("app", inbox.appId())
                .set("message", messageId)
                .set("method", method)
                .set("signature", signature.name())
                .set("status", inbox.answerStatus())
                .set("bytes", body.length)
                .set("headers", vault.sealJson(CapturedHeaders.of(headers, fromScript)))
                .set("body", vault.seal(Arrays.copyOf(body, Math.min(body.length, MOST_KEPT_BODY_BYTES))))
                .execute();
        return new Reply(
                inbox.answerStatus(),
                inbox.answerStatus() / 100 == 2 ? "Received." : "This test inbox has been told to fail.");
    }

    private Open open(Row row) {
        return new Open(
                row.text("endpoint_id"),
                row.text("app_id"),
                row.text("tenant_id"),
                row.integer("answer_status"),
                SigningKey.parse(vault.openJson(row.bytes("signing_keys"), SigningKeys.class)
                        .current()),
                row.flag("is_full"));
    }

    private static String messageId(List<Header> headers) {
        String id = SignatureCheck.standard(headers, "id");
        return id != null && IdKind.MESSAGE.isWellFormed(id) ? id : "";
    }
}
