package dev.postrider.history;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.access.Caller;
import dev.postrider.application.Application;
import dev.postrider.audit.AuditLog;
import dev.postrider.courier.ResponseText;
import dev.postrider.courier.StandardHeaders;
import dev.postrider.crypto.Vault;
import dev.postrider.db.Row;
import dev.postrider.db.Sql;
import dev.postrider.egress.Header;
import dev.postrider.endpoint.CustomHeaders;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.HeadersOut;
import dev.postrider.error.ApiException;
import dev.postrider.id.IdKind;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.MessageOut;
import dev.postrider.message.Messages;
import dev.postrider.paging.Page;
import dev.postrider.paging.Slice;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Call its methods inside a transaction. */
@Singleton
public final class Attempts {
    private static final String COLUMNS = """
            a.id as attempt_id, a.message_id, a.endpoint_id, a.url, a.succeeded, a.manual, a.status_code, a.duration_ms,
            a.response, a.failure, a.started_at""";

    private final Sql sql;
    private final Messages messages;
    private final Vault vault;
    private final AuditLog audit;

    Attempts(Sql sql, Messages messages, Vault vault, AuditLog audit) {
        this.sql = sql;
        this.messages = messages;
        this.vault = vault;
        this.audit = audit;
    }

    public Page<AttemptOut> toEndpoint(Endpoint endpoint, AttemptQuery query) {
        return list(
                endpoint.appId,
                messages.idsIfFew(endpoint.appId, query.filter()).orElse(null),
                endpoint.id,
                query);
    }

    public Page<AttemptOut> ofMessage(
            Application app, String messageId, @Nullable String endpointId, AttemptQuery query) {
        return list(app.id, List.of(messageId), endpointId, query);
    }

    public AttemptOut require(String messageId, String id) {
        return sql.first(
                        "select " + COLUMNS + " from postrider.attempt a where message_id = ? and id = ?",
                        row -> AttemptOut.of(row, true, null),
                        messageId,
                        id)
                .orElseThrow(() -> ApiException.notFound("attempt"));
    }

    public AttemptHeadersOut headers(Caller caller, String messageId, String id) {
        return sql.first("""
                select a.started_at, a.signature, a.extra_headers, a.response_headers, m.content_type
                from postrider.attempt a join postrider.message m on m.app_id = a.app_id and m.id = a.message_id
                where a.message_id = ? and a.id = ?""", row -> headers(caller, messageId, row), messageId, id)
                .orElseThrow(() -> ApiException.notFound("attempt"));
    }

    public void expunge(Caller caller, Application app, String messageId, String id) {
        if (sql.execute(
                        "update postrider.attempt set response = null, response_headers = null where message_id = ? and id = ?",
                        messageId,
                        id)
                == 0) {
            throw ApiException.notFound("attempt");
        }
        audit.record(caller.actor(), "attempt.expunge", app.subject(id));
    }

    private AttemptHeadersOut headers(Caller caller, String messageId, Row row) {
        List<Header> extra = vault.openIfSet(row.bytesOrNull("extra_headers"), CustomHeaders.class)
                .orElse(CustomHeaders.NONE)
                .headers();
        HeadersOut shown = HeadersOut.of(caller, extra);
        Map<String, String> sent = new LinkedHashMap<>();
        String signature = row.textOrNull("signature");
        if (signature != null) {
            StandardHeaders.with(extra, messageId, row.instant("started_at"), signature, row.textOrNull("content_type"))
                    .stream()
                    .filter(header -> !shown.sensitive().contains(header.name()))
                    .forEach(header -> sent.put(header.name(), header.value()));
        }
        String received = row.textOrNull("response_headers");
        return new AttemptHeadersOut(
                sent, shown.sensitive(), received == null ? null : ResponseText.parseHeaders(received));
    }

    private Page<AttemptOut> list(
            String appId, @Nullable List<String> messageIds, @Nullable String endpointId, AttemptQuery query) {
        Slice slice = query.byTime(IdKind.ATTEMPT, query.after, query.before);
        if (query.status != null && query.status != Status.SUCCESS && query.status != Status.FAIL) {
            return slice.page(List.of(), AttemptOut::id);
        }
        // In the text, so that the index of failed attempts can serve.
        boolean onlyFailed = query.status == Status.FAIL
                || (query.statusCodeClass != null && query.statusCodeClass != StatusCodeClass.SUCCESS);
        // Fenced off, so that the planner does not walk all of the endpoint's attempts to save a sort.
        String source = messageIds == null
                ? "postrider.attempt"
                : "(select * from postrider.attempt where message_id = any(:messages) offset 0)";
        boolean withMessage = requireNonNullElse(query.withMessage, false);
        return slice.page(
                slice.bind(query.filter().bind(sql.named("""
                select %s, %s
                from %s a,
                     lateral (select * from postrider.message m where m.app_id = :app and m.id = a.message_id and %s offset 0) m
                where %s and %s and a.id > :above and a.id < :below and (a.succeeded or not :onlySucceeded)
                  and (:hundred::int is null or a.status_code / 100 * 100 = :hundred)
                order by a.id %s limit :limit""".formatted(
                                        COLUMNS,
                                        Messages.COLUMNS,
                                        source,
                                        MessageFilter.CONDITION,
                                        endpointId == null ? "true" : "a.endpoint_id = :endpoint",
                                        onlyFailed ? "not a.succeeded" : "true",
                                        slice.direction()))))
                        .set("app", appId)
                        .set("messages", messageIds)
                        .set("endpoint", endpointId)
                        .set("onlySucceeded", query.status == Status.SUCCESS)
                        .set("hundred", query.statusCodeClass == null ? null : query.statusCodeClass.code)
                        .list(row -> AttemptOut.of(
                                row, query.wantsContent(), withMessage ? MessageOut.withoutContent(row) : null)),
                AttemptOut::id);
    }
}
