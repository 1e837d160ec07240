package dev.postrider.history;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.json.QueryValues;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.message.MessagePath;
import dev.postrider.message.Messages;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/app/{app_id}/msg/{msg_id}")
@Tag(name = "Attempts")
@Atomic
public class MessageHistoryResource {
    private final Applications applications;
    private final Endpoints endpoints;
    private final Messages messages;
    private final Deliveries deliveries;
    private final Attempts attempts;
    private final CurrentCaller caller;

    MessageHistoryResource(
            Applications applications,
            Endpoints endpoints,
            Messages messages,
            Deliveries deliveries,
            Attempts attempts,
            CurrentCaller caller) {
        this.applications = applications;
        this.endpoints = endpoints;
        this.messages = messages;
        this.deliveries = deliveries;
        this.attempts = attempts;
        this.caller = caller;
    }

    @GET
    @Path("endpoint")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.list-attempted-destinations",
            summary = "List a message's deliveries",
            description = "One row per endpoint that it was routed to, deleted ones too.")
    public Page<MessageEndpointOut> deliveries(
            @BeanParam MessagePath path,
            @BeanParam PageQuery query,
            @RestQuery("expanded_statuses")
                    @Parameter(
                            description =
                                    "Show canceled deliveries as canceled (4) rather than as fail (2), or as success (0) if a transformation canceled them.")
                    @Nullable
                    Boolean expanded) {
        Application app = app(path);
        return deliveries.ofMessage(
                caller.get(), app, messageId(app, path), query, requireNonNullElse(expanded, false));
    }

    @GET
    @Path("attempt")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.list-by-msg-deprecated",
            summary = "List a message's attempts (old route)",
            description = "The same as /attempt/msg/{msg_id}.",
            deprecated = true)
    public Page<AttemptOut> attempts(
            @BeanParam MessagePath path,
            @BeanParam AttemptQuery query,
            @RestQuery("endpoint_id") @Parameter(description = "Only attempts to this endpoint.") @Nullable
                    String endpoint) {
        return attemptsTo(path, endpoint, query);
    }

    @GET
    @Path("endpoint/{endpoint_id}/attempt")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.list-by-endpoint-deprecated",
            summary = "List a delivery's attempts (old route)",
            description = "The same as /attempt/msg/{msg_id} with `endpoint_id`.",
            deprecated = true)
    public Page<AttemptOut> attemptsTo(
            @BeanParam MessagePath path,
            @RestPath("endpoint_id") @Nullable String endpoint,
            @BeanParam AttemptQuery query) {
        Application app = app(path);
        String given = QueryValues.text(endpoint);
        return attempts.ofMessage(
                caller.get(),
                app,
                messageId(app, path),
                given == null ? null : endpoints.requireEvenDeleted(app, given).id,
                query);
    }

    @GET
    @Path("attempt/{attempt_id}")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.get",
            summary = "Get an attempt",
            description = "With its response or error.")
    public AttemptOut attempt(
            @BeanParam MessagePath path,
            @RestPath("attempt_id") String id,
            @RestQuery("expanded_statuses")
                    @Parameter(
                            description =
                                    "The answer is the same either way: only a delivery can be canceled, never an attempt.")
                    @Nullable
                    Boolean expanded) {
        Application app = app(path);
        return attempts.require(caller.get(), app, messageId(app, path), id);
    }

    @GET
    @Path("attempt/{attempt_id}/headers")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.get-headers",
            summary = "Get an attempt's headers",
            description = "Those sent and those received.")
    public AttemptHeadersOut headers(@BeanParam MessagePath path, @RestPath("attempt_id") String id) {
        Application app = app(path);
        return attempts.headers(caller.get(), app, messageId(app, path), id);
    }

    @DELETE
    @Path("attempt/{attempt_id}/content")
    @Requires(Permission.MANAGE_APPLICATIONS)
    @Operation(
            operationId = "v1.message-attempt.expunge-content",
            summary = "Erase an attempt's response",
            description = "It then reads `EXPUNGED`.")
    public void expunge(@BeanParam MessagePath path, @RestPath("attempt_id") String id) {
        Application app = app(path);
        attempts.expunge(caller.get(), app, messageId(app, path), id);
    }

    private Application app(MessagePath path) {
        return applications.require(caller.get(), path.app);
    }

    private String messageId(Application app, MessagePath path) {
        return messages.require(app, path.message).id();
    }
}
