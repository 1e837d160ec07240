package dev.postrider.history;

import dev.postrider.base.paging.Page;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path(EndpointPath.ROUTE)
@Tag(name = "Attempts")
@Atomic
public class EndpointHistoryResource {
    private final Endpoints endpoints;
    private final Deliveries deliveries;
    private final CurrentCaller caller;

    EndpointHistoryResource(Endpoints endpoints, Deliveries deliveries, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.deliveries = deliveries;
        this.caller = caller;
    }

    @GET
    @Path("msg")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.message-attempt.list-attempted-messages",
            summary = "List an endpoint's deliveries",
            description = "One row per message that was routed to it, newest first.")
    public Page<EndpointMessageOut> deliveries(@BeanParam EndpointPath path, @BeanParam DeliveryQuery query) {
        return deliveries.toEndpoint(caller.get(), endpoints.require(caller.get(), path.app, path.endpoint), query);
    }
}
