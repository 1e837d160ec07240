package dev.postrider.history;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.json.Json;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.Slice;
import dev.postrider.base.paging.Weight;
import dev.postrider.dispatch.attempt.ResponseText;
import dev.postrider.dispatch.attempt.StandardHeaders;
import dev.postrider.endpoint.CustomHeaders;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.HeadersOut;
import dev.postrider.endpoint.SecretReads;
import dev.postrider.endpoint.transformation.ScriptOutput;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.MessageOut;
import dev.postrider.message.Messages;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.wire.egress.Header;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Call its methods inside a transaction. */
@Singleton
public final class Attempts {
    public record WithHeaders(AttemptOut attempt, AttemptHeadersOut headers) {}

    private static final String COLUMNS = """
            a.id as attempt_id, a.message_id, a.endpoint_id, a.url, a.succeeded, a.manual, a.status_code, a.duration_ms,
            a.response, a.failure, a.started_at""";

    private final Sql sql;
    private final Messages messages;
    private final Vault vault;
    private final AuditLog audit;
    private final SecretReads secretReads;
    private final ScriptOutput scriptOutput;

    Attempts(
            Sql sql,
            Messages messages,
            Vault vault,
            AuditLog audit,
            SecretReads secretReads,
            ScriptOutput scriptOutput) {
        this.sql = sql;
        this.messages = messages;
        this.vault = vault;
        this.audit = audit;
        this.secretReads = secretReads;
        this.scriptOutput = scriptOutput;
    }

    public Page<AttemptOut> toEndpoint(Caller caller, Endpoint endpoint, AttemptQuery query) {
        return list(
                caller,
                endpoint.appId,
                messages.idsIfFew(endpoint.appId, query.filter()).orElse(null),
                endpoint.id,
                query);
    }

    public Page<AttemptOut> ofMessage(
            Caller caller, Application app, String messageId, @Nullable String endpointId, AttemptQuery query) {
        return list(caller, app.id, List.of(messageId), endpointId, query);
    }

    public AttemptOut require(Caller caller, String messageId, String id) {
        return require(scriptOutput.to(caller), messageId, id);
    }

    public AttemptHeadersOut headers(Caller caller, String messageId, String id) {
        return headers(caller, scriptOutput.to(caller), messageId, id);
    }

    /** For one page that shows both, and so is audited once. */
    public WithHeaders requireWithHeaders(Caller caller, String messageId, String id) {
        ScriptOutput.Disclosure disclosure = scriptOutput.to(caller);
        return new WithHeaders(require(disclosure, messageId, id), headers(caller, disclosure, messageId, id));
    }

    private AttemptOut require(ScriptOutput.Disclosure disclosure, String messageId, String id) {
        return sql.first(
                        "select " + COLUMNS + " from postrider.attempt a where message_id = ? and id = ?",
                        row -> AttemptOut.of(row, true, null),
                        messageId,
                        id)
                .map(shownBy(disclosure, true))
                .orElseThrow(() -> ApiException.notFound("attempt"));
    }

    private AttemptHeadersOut headers(Caller caller, ScriptOutput.Disclosure disclosure, String messageId, String id) {
        return sql.first("""
                select a.app_id, a.endpoint_id, a.started_at, a.signature, a.extra_headers, a.response_headers, m.content_type
                from postrider.attempt a join postrider.message m on m.app_id = a.app_id and m.id = a.message_id
                where a.message_id = ? and a.id = ?""", row -> headers(caller, disclosure, messageId, row), messageId, id)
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

    private static UnaryOperator<AttemptOut> shownBy(ScriptOutput.Disclosure disclosure, boolean withResponse) {
        return attempt -> isWithheld(disclosure, attempt)
                ? attempt.withheld(disclosure.url(attempt.endpointId()), withResponse)
                : attempt;
    }

    private static boolean isWithheld(ScriptOutput.Disclosure disclosure, AttemptOut attempt) {
        return disclosure.withholds(attempt.endpointId(), attempt.msgId(), attempt.timestamp());
    }

    /**
     * A withheld attempt shows its endpoint's URL, which may be far longer than the one that was weighed. The database
     * cannot tell which are withheld, since scripts are sealed, so such a page is weighed again as it is filled.
     */
    private static Page<AttemptOut> shown(
            Page<AttemptOut> stored, Slice slice, ScriptOutput.Disclosure disclosure, boolean withResponse) {
        if (stored.data().stream().noneMatch(attempt -> isWithheld(disclosure, attempt))) {
            return stored;
        }
        UnaryOperator<AttemptOut> show = shownBy(disclosure, withResponse);
        List<AttemptOut> fetched = new ArrayList<>(stored.data());
        if (slice.backwards()) {
            Collections.reverse(fetched);
        }
        int fitting = 0;
        for (long bytes = 0; fitting < fetched.size() && bytes < Slice.FULL_PAGE_BYTES; fitting++) {
            bytes += Json.bytes(show.apply(fetched.get(fitting))).length;
        }
        return (fitting == fetched.size() ? stored : slice.withLimit(fitting).page(fetched, AttemptOut::id)).map(show);
    }

    private AttemptHeadersOut headers(Caller caller, ScriptOutput.Disclosure disclosure, String messageId, Row row) {
        String signature = row.textOrNull("signature");
        Instant startedAt = row.instant("started_at");
        if (disclosure.withholds(row.text("endpoint_id"), messageId, startedAt)) {
            HeadersOut left = ScriptOutput.withhold(
                    signature == null
                            ? List.of()
                            : StandardHeaders.with(List.of(), messageId, startedAt, signature, null));
            return new AttemptHeadersOut(left.headers(), left.sensitive(), null);
        }
        List<Header> extra = vault.openIfSet(row.bytesOrNull("extra_headers"), CustomHeaders.class)
                .orElse(CustomHeaders.NONE)
                .headers();
        HeadersOut shown = secretReads.headers(
                caller, Application.<Application>findById(row.text("app_id")).subject(row.text("endpoint_id")), extra);
        Map<String, String> sent = new LinkedHashMap<>();
        if (signature != null) {
            StandardHeaders.with(extra, messageId, startedAt, signature, row.textOrNull("content_type")).stream()
                    .filter(header -> !shown.sensitive().contains(header.name()))
                    .forEach(header -> sent.put(header.name(), header.value()));
        }
        String received = row.textOrNull("response_headers");
        return new AttemptHeadersOut(
                sent, shown.sensitive(), received == null ? null : ResponseText.parseHeaders(received));
    }

    private Page<AttemptOut> list(
            Caller caller,
            String appId,
            @Nullable List<String> messageIds,
            @Nullable String endpointId,
            AttemptQuery query) {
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
        String statement = """
                select %s, %s
                from %s a,
                     lateral (select * from postrider.message m where m.app_id = :app and m.id = a.message_id and %s offset 0) m
                where %s and %s and a.id > :above and a.id < :below and (a.succeeded or not :onlySucceeded)
                  and (:hundred::int is null or a.status_code / 100 * 100 = :hundred)
                order by a.id %s limit :limit""".formatted(
                        query.wantsContent() ? COLUMNS : COLUMNS.replace("a.response", "null::text as response"),
                        Messages.COLUMNS,
                        source,
                        MessageFilter.CONDITION,
                        endpointId == null ? "true" : "a.endpoint_id = :endpoint",
                        onlyFailed ? "not a.succeeded" : "true",
                        slice.direction());
        NamedQuery fitting = query.filter()
                .bind(slice.rowsThatFit(
                        sql, statement, "attempt_id", Weight.ofText("url") + " + " + Weight.ofProse("response")))
                .set("app", appId)
                .set("messages", messageIds)
                .set("endpoint", endpointId)
                .set("onlySucceeded", query.status == Status.SUCCESS)
                .set("hundred", query.statusCodeClass == null ? null : query.statusCodeClass.code);
        Page<AttemptOut> stored = slice.page(
                fitting,
                row -> AttemptOut.of(row, query.wantsContent(), withMessage ? MessageOut.withoutContent(row) : null),
                AttemptOut::id);
        return shown(stored, slice, scriptOutput.to(caller), query.wantsContent());
    }
}
