package dev.postrider.endpoint.controls;

import dev.postrider.base.json.Patch;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path(EndpointPath.ROUTE + "/delivery")
@Tag(name = "Delivery controls")
@Atomic
public class DeliveryResource {
    private final Endpoints endpoints;
    private final DeliveryControls controls;
    private final CurrentCaller caller;

    DeliveryResource(Endpoints endpoints, DeliveryControls controls, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.controls = controls;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-delivery",
            summary = "Get an endpoint's delivery controls",
            description = "Null stands for the default.")
    public DeliverySettings get(@BeanParam EndpointPath path) {
        return DeliverySettings.of(endpoints.require(caller.get(), path.app, path.endpoint));
    }

    @PATCH
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.patch-delivery",
            summary = "Pause, resume, order, filter or pace an endpoint",
            description = "Absent fields stay as they are, and null restores a default.")
    public DeliverySettings patch(@BeanParam EndpointPath path, Patch<DeliverySettings> patch) {
        return controls.update(
                caller.get(),
                endpoints.require(caller.get(), path.app, path.endpoint),
                patch.refusingNull("paused", "ordered")::applyTo);
    }
}
