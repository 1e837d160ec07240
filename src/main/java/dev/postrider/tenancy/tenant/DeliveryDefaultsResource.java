package dev.postrider.tenancy.tenant;

import dev.postrider.base.json.Patch;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/delivery-defaults")
@Tag(name = "Delivery controls")
@Atomic
public class DeliveryDefaultsResource {
    private final TenantDefaults defaults;
    private final CurrentCaller caller;

    DeliveryDefaultsResource(TenantDefaults defaults, CurrentCaller caller) {
        this.defaults = defaults;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW_TENANT)
    @Operation(
            operationId = "v1.delivery-defaults.get",
            summary = "Get the tenant's delivery defaults",
            description = "They hold for all its endpoints, operational ones too.")
    public DeliveryDefaults get() {
        return defaults.get(caller.get().tenantId());
    }

    @PATCH
    @Requires(Permission.MANAGE_TENANT)
    @Operation(
            operationId = "v1.delivery-defaults.patch",
            summary = "Change the tenant's delivery defaults",
            description = "Absent fields stay as they are. A change also holds for the endpoints that exist.")
    public DeliveryDefaults patch(Patch<DeliveryDefaults> patch) {
        return defaults.update(caller.get(), patch.refusingNull("autoRecover", "disableOnGone")::applyTo);
    }
}
