package dev.postrider.history.recovery;

import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v1/app/{app_id}/msg/{msg_id}")
@Tag(name = "Recovery")
@Atomic
public class ResendResource {
    private final Endpoints endpoints;
    private final Recovery recovery;
    private final CurrentCaller caller;

    ResendResource(Endpoints endpoints, Recovery recovery, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.recovery = recovery;
        this.caller = caller;
    }

    @POST
    @Path("endpoint/{endpoint_id}/resend")
    @ResponseStatus(202)
    @Requires(Permission.CREATE_ATTEMPTS)
    @Operation(
            operationId = "v1.message-attempt.resend",
            summary = "Resend a message",
            description =
                    "One attempt, with no retries, whatever the endpoint's filters. If it succeeds, the delivery's own retries end.")
    public EmptyResponse resend(@BeanParam EndpointPath path, @RestPath("msg_id") String message) {
        recovery.resend(caller.get(), endpoints.require(caller.get(), path.app, path.endpoint), message);
        return new EmptyResponse();
    }
}
