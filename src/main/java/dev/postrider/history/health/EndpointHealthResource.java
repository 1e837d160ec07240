package dev.postrider.history.health;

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

@Path(EndpointPath.ROUTE + "/health")
@Tag(name = "Recovery")
@Atomic
public class EndpointHealthResource {
    private final Endpoints endpoints;
    private final EndpointHealths healths;
    private final CurrentCaller caller;

    EndpointHealthResource(Endpoints endpoints, EndpointHealths healths, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.healths = healths;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-health",
            summary = "Get an endpoint's health",
            description = "Whether it is failing, why, and how many deliveries wait or have failed.")
    public HealthOut get(@BeanParam EndpointPath path) {
        return healths.of(endpoints.require(caller.get(), path.app, path.endpoint));
    }
}
