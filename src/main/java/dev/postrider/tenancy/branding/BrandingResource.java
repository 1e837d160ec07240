package dev.postrider.tenancy.branding;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/branding")
@Tag(name = "Branding")
@Atomic
public class BrandingResource {
    private final Brandings brandings;
    private final CurrentCaller caller;

    BrandingResource(Brandings brandings, CurrentCaller caller) {
        this.brandings = brandings;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW_TENANT)
    @Operation(
            operationId = "v1.branding.get",
            summary = "Get the branding",
            description = "The name, colour and logo that the portal shows.")
    public Branding get() {
        return brandings.get(caller.get());
    }

    @PUT
    @Requires(Permission.MANAGE_TENANT)
    @Operation(
            operationId = "v1.branding.update",
            summary = "Set the branding",
            description = "A field that is left out goes back to its default.")
    public Branding put(Branding in) {
        return brandings.put(caller.get(), in);
    }
}
