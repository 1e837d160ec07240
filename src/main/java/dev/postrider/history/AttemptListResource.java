package dev.postrider.history;

import dev.postrider.base.json.QueryValues;
import dev.postrider.base.paging.Page;
import dev.postrider.endpoint.EndpointPath;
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
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/app/{app_id}/attempt")
@Tag(name = "Attempts")
@Atomic
public class AttemptListResource {
    private final Applications applications;
    private final Endpoints endpoints;
    private final Messages messages;
    private final Attempts attempts;
    private final CurrentCaller caller;

    AttemptListResource(
            Applications applications,
            Endpoints endpoints,
            Messages messages,
            Attempts attempts,
            CurrentCaller caller) {
        this.applications = applications;
        this.endpoints = endpoints;
        this.messages = messages;
        this.attempts = attempts;
        this.caller = caller;
    }

    @GET
    @Path("endpoint/{endpoint_id}")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.list-by-endpoint",
            summary = "List an endpoint's attempts",
            description = "Newest first.")
    public Page<AttemptOut> toEndpoint(@BeanParam EndpointPath path, @BeanParam AttemptQuery query) {
        return attempts.toEndpoint(caller.get(), endpoints.require(caller.get(), path.app, path.endpoint), query);
    }

    @GET
    @Path("msg/{msg_id}")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.list-by-msg",
            summary = "List a message's attempts",
            description = "Newest first.")
    public Page<AttemptOut> ofMessage(
            @BeanParam MessagePath path,
            @BeanParam AttemptQuery query,
            @RestQuery("endpoint_id") @Parameter(description = "Only attempts to this endpoint.") @Nullable
                    String endpoint) {
        Application app = applications.require(caller.get(), path.app);
        String given = QueryValues.text(endpoint);
        return attempts.ofMessage(
                caller.get(),
                app,
                messages.require(app, path.message).id(),
                given == null ? null : endpoints.requireEvenDeleted(app, given).id,
                query);
    }
}
