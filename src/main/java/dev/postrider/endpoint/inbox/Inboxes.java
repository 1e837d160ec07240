package dev.postrider.endpoint.inbox;

import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.Json;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointIn;
import dev.postrider.endpoint.EndpointSummary;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.endpoint.UrlPolicy;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.inject.Singleton;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** Call its methods inside a transaction. */
@Singleton
public final class Inboxes {
    public record Inbox(String url, int answerStatus, Instant expiresAt) {}

    public record AnswerIn(@NotNull @Min(200) @Max(599) Integer status) {}

    public static final Duration LIFETIME = Duration.ofHours(24);
    static final int MOST_PER_APPLICATION = 3;

    private final Applications applications;
    private final Endpoints endpoints;
    private final UrlPolicy urls;
    private final Sql sql;
    private final AuditLog audit;
    private final Clock clock;

    Inboxes(Applications applications, Endpoints endpoints, UrlPolicy urls, Sql sql, AuditLog audit, Clock clock) {
        this.applications = applications;
        this.endpoints = endpoints;
        this.urls = urls;
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
    }

    /** Makes an endpoint that gets every event type, and counts against the plan like any other. */
    public Endpoint create(Caller caller, Application app) {
        applications.lock(app);
        Instant now = clock.instant();
        if (sql.number("""
                select count(*) from postrider.inbox i join postrider.endpoint e on e.id = i.endpoint_id
                where i.app_id = ? and i.expires_at > ? and e.deleted_at is null""", app.id, now) >= MOST_PER_APPLICATION) {
            throw ApiException.badRequest(
                    "limit_reached",
                    "An application can have " + MOST_PER_APPLICATION + " test inboxes. Delete one first.");
        }
        String token = UrlPolicy.newInboxToken();
        Endpoint endpoint = endpoints.create(
                caller,
                app,
                Json.MAPPER.convertValue(
                        Map.of("url", urls.inboxUrl(token), "description", "Test inbox"), EndpointIn.class));
        sql.execute("""
                insert into postrider.inbox (endpoint_id, app_id, token, answer_status, expires_at, minute, requests_in_minute)
                values (?, ?, ?, 200, ?, ?, 0)""", endpoint.id, app.id, token, now.plus(LIFETIME), now);
        return endpoint;
    }

    /** Empty for an ordinary endpoint, and for one that began as an inbox but has been given another URL. */
    public Optional<Inbox> find(EndpointSummary endpoint) {
        String token = UrlPolicy.inboxToken(endpoint.url);
        return token == null
                ? Optional.empty()
                : sql.first(
                        "select * from postrider.inbox where endpoint_id = ? and token = ? and expires_at > ?",
                        row -> new Inbox(endpoint.url, row.integer("answer_status"), row.instant("expires_at")),
                        endpoint.id,
                        token,
                        clock.instant());
    }

    public Inbox require(Endpoint endpoint) {
        return find(endpoint).orElseThrow(() -> ApiException.notFound("test inbox"));
    }

    public void answerWith(Caller caller, Endpoint endpoint, AnswerIn in) {
        require(endpoint);
        sql.execute("update postrider.inbox set answer_status = ? where endpoint_id = ?", in.status(), endpoint.id);
        audit.record(caller.actor(), "inbox.update", endpoint.subject(), in);
    }

    public void clear(Caller caller, Endpoint endpoint) {
        require(endpoint);
        sql.execute("delete from postrider.inbox_request where endpoint_id = ?", endpoint.id);
        audit.record(caller.actor(), "inbox.clear", endpoint.subject());
    }
}
