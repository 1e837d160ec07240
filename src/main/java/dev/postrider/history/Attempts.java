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
                new AttemptSelection(endpoint.id, scopeOf(endpoint.appId, query.filter()), query));
    }

    /** Spares a list the reading of a whole history in search of the messages that pass its filter. */
    private AttemptSelection.Scope scopeOf(String appId, MessageFilter filter) {
        if (filter.equals(MessageFilter.ALL)) {
            return new AttemptSelection.All();
        }
        List<String> ids = messages.newestIds(appId, filter);
        // Only half, so that the search for the rest can fill its page with the other half, and end there.
        int listed = Messages.FEW / 2;
        return ids.size() > Messages.FEW
                ? new AttemptSelection.PartlyListed(ids.subList(0, listed), ids.get(listed))
                : new AttemptSelection.Listed(ids);
    }

    public Page<AttemptOut> ofMessage(
            Caller caller, Application app, String messageId, @Nullable String endpointId, AttemptQuery query) {
        return list(
                caller,
                app.id,
                new AttemptSelection(endpointId, new AttemptSelection.Listed(List.of(messageId)), query));
    }

    public AttemptOut require(Caller caller, Application app, String messageId, String id) {
        return require(scriptOutput.to(caller), app, messageId, id);
    }

    public AttemptHeadersOut headers(Caller caller, Application app, String messageId, String id) {
        return headers(caller, scriptOutput.to(caller), app, messageId, id);
    }

    /** For one page that shows both, and so is audited once. */
    public WithHeaders requireWithHeaders(Caller caller, Application app, String messageId, String id) {
        ScriptOutput.Disclosure disclosure = scriptOutput.to(caller);
        return new WithHeaders(
                require(disclosure, app, messageId, id), headers(caller, disclosure, app, messageId, id));
    }

    private AttemptOut require(ScriptOutput.Disclosure disclosure, Application app, String messageId, String id) {
        return sql.first(
                        "select " + AttemptOut.COLUMNS + " from postrider.attempts_of_message(?, ?) a where id = ?",
                        row -> AttemptOut.of(row, true, null),
                        app.id,
                        messageId,
                        id)
                .map(shownBy(disclosure, true))
                .orElseThrow(() -> ApiException.notFound("attempt"));
    }

    private AttemptHeadersOut headers(
            Caller caller, ScriptOutput.Disclosure disclosure, Application app, String messageId, String id) {
        return sql.first("""
                select a.endpoint_id, a.started_at, a.signature, a.extra_headers, a.response_headers, m.content_type
                from postrider.message m, postrider.attempts_of_message(m.app_id, m.id) a
                where m.app_id = ? and m.id = ? and a.id = ?""", row -> headers(caller, disclosure, app, messageId, row), app.id, messageId, id)
                .orElseThrow(() -> ApiException.notFound("attempt"));
    }

    public void expunge(Caller caller, Application app, String messageId, String id) {
        String endpointId = sql.first(
                        "select endpoint_id from postrider.attempts_of_message(?, ?) where id = ?",
                        row -> row.text("endpoint_id"),
                        app.id,
                        messageId,
                        id)
                .orElseThrow(() -> ApiException.notFound("attempt"));
        sql.named("""
                with either as (
                    update postrider.attempt set response = null, response_headers = null where message_id = :message and id = :id)
                update postrider.success set response = null, response_headers = null
                where endpoint_id = :endpoint and message_id = :message and 'atmpt_' || ksuid = :id""")
                .set("endpoint", endpointId)
                .set("message", messageId)
                .set("id", id)
                .execute();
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

    private AttemptHeadersOut headers(
            Caller caller, ScriptOutput.Disclosure disclosure, Application app, String messageId, Row row) {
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
        HeadersOut shown = secretReads.headers(caller, app.subject(row.text("endpoint_id")), extra);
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

    private Page<AttemptOut> list(Caller caller, String appId, AttemptSelection selection) {
        AttemptQuery query = selection.query();
        Slice slice = query.byTime(IdKind.ATTEMPT, query.after, query.before);
        if (query.status != null && query.status != Status.SUCCESS && query.status != Status.FAIL) {
            return slice.page(List.of(), AttemptOut::id);
        }
        boolean withMessage = requireNonNullElse(query.withMessage, false);
        NamedQuery fitting = selection.fitting(sql, appId, slice);
        Page<AttemptOut> stored = slice.page(
                fitting,
                row -> AttemptOut.of(row, query.wantsContent(), withMessage ? MessageOut.withoutContent(row) : null),
                AttemptOut::id);
        return shown(stored, slice, scriptOutput.to(caller), query.wantsContent());
    }
}
