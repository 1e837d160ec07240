package dev.postrider.endpoint.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.HeadersOut;
import dev.postrider.endpoint.SecretReads;
import dev.postrider.endpoint.transformation.ScriptOutput;
import dev.postrider.tenancy.access.Caller;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what an inbox has captured. A request is out of sight from the moment that its message's payload is. */
@Singleton
public final class InboxRequests {
    public record Summary(
            long id,
            Instant receivedAt,
            String method,
            @Nullable String messageId,
            @Nullable String eventType,
            SignatureCheck signature,
            int answerStatus,
            int bodyBytes) {}

    public record Captured(Summary summary, HeadersOut headers, String body) {
        public boolean truncated() {
            return summary.bodyBytes() > InboxReceiver.MOST_KEPT_BODY_BYTES;
        }
    }

    private final Sql sql;
    private final Vault vault;
    private final Clock clock;
    private final SecretReads secretReads;
    private final ScriptOutput scriptOutput;

    InboxRequests(Sql sql, Vault vault, Clock clock, SecretReads secretReads, ScriptOutput scriptOutput) {
        this.sql = sql;
        this.vault = vault;
        this.clock = clock;
        this.secretReads = secretReads;
        this.scriptOutput = scriptOutput;
    }

    /** Newest first. */
    public List<Summary> list(Caller caller, Endpoint endpoint) {
        return query(caller, endpoint, null).list(InboxRequests::summary);
    }

    public Captured require(Caller caller, Endpoint endpoint, long id) {
        return query(caller, endpoint, id).list(row -> captured(caller, endpoint, row)).stream()
                .findFirst()
                .orElseThrow(() -> ApiException.notFound("request"));
    }

    private Captured captured(Caller caller, Endpoint endpoint, Row row) {
        Summary summary = summary(row);
        CapturedHeaders headers = vault.openJson(row.bytes("headers"), CapturedHeaders.class);
        Boolean noted = headers.scriptOutput();
        boolean fromScript = noted == null ? mayBeScriptOutput(endpoint, summary) : noted;
        return fromScript && !secretReads.allow(caller, endpoint.subject(), SecretReads.Kind.VARIABLES, true)
                ? new Captured(summary, ScriptOutput.withhold(headers.headers()), ScriptOutput.WITHHELD)
                : new Captured(
                        summary,
                        headers.shownTo(caller, endpoint, secretReads),
                        new String(vault.open(row.bytes("body")), UTF_8));
    }

    /** Any endpoint's script can send to an inbox. Where the sender was not noted, only the signature hints at it. */
    private boolean mayBeScriptOutput(Endpoint endpoint, Summary request) {
        String messageId = requireNonNullElse(request.messageId(), IdKind.MESSAGE.boundary(request.receivedAt()));
        return switch (request.signature()) {
            case MISSING -> false;
            case VALID, STALE -> scriptOutput.includes(endpoint.id, messageId, request.receivedAt());
            case INVALID -> scriptOutput.existsIn(endpoint.tenantId);
        };
    }

    private NamedQuery query(Caller caller, Endpoint endpoint, @Nullable Long id) {
        Instant now = clock.instant();
        return sql.named("""
                select r.id, r.received_at, r.method, r.message_id, m.event_type, r.signature, r.answer_status, r.body_bytes,
                       case when r.id = :id::bigint then r.headers end as headers,
                       case when r.id = :id::bigint then r.body end as body
                from postrider.inbox_request r
                left join lateral (select event_type from postrider.message
                                   where app_id = :app and id = r.message_id and payload is not null
                                     and created_at > :oldest and coalesce(payload_expires_at > :now, true) offset 0) m on true
                where r.endpoint_id = :endpoint and r.id = coalesce(:id::bigint, r.id)
                  and (r.message_id is null or m.event_type is not null)
                order by r.id desc""")
                .set("id", id)
                .set("app", endpoint.appId)
                .set("endpoint", endpoint.id)
                .set("now", now)
                .set("oldest", now.minus(caller.limits().retention()));
    }

    private static Summary summary(Row row) {
        return new Summary(
                row.number("id"),
                row.instant("received_at"),
                row.text("method"),
                row.textOrNull("message_id"),
                row.textOrNull("event_type"),
                SignatureCheck.valueOf(row.text("signature")),
                row.integer("answer_status"),
                row.integer("body_bytes"));
    }
}
