package dev.postrider.tenancy.tenant;

import dev.postrider.base.json.Patch;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/admin/v1/tenant")
@Tag(name = "Tenants")
@Atomic
public class TenantResource {
    private final Tenants tenants;
    private final CurrentCaller caller;

    TenantResource(Tenants tenants, CurrentCaller caller) {
        this.tenants = tenants;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.OPERATE)
    @Operation(operationId = "admin.tenant.list", summary = "List tenants", description = "Oldest first.")
    public Page<TenantOut> list(@BeanParam PageQuery query) {
        return tenants.list(query).map(TenantOut::of);
    }

    @POST
    @ResponseStatus(201)
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.tenant.create",
            summary = "Create a tenant",
            description = "It can do nothing until it has an API key.")
    public TenantOut create(TenantIn in) {
        return TenantOut.of(tenants.create(caller.actor(), in));
    }

    @GET
    @Path("{tenant_id}")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.tenant.get",
            summary = "Get a tenant",
            description = "Its name, environment and plan.")
    public TenantOut get(@RestPath("tenant_id") String id) {
        return TenantOut.of(tenants.require(id));
    }

    @PATCH
    @Path("{tenant_id}")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.tenant.patch",
            summary = "Change or suspend a tenant",
            description = "Absent fields stay as they are. A null plan removes all limits.")
    public TenantOut patch(@RestPath("tenant_id") String id, Patch<TenantIn> patch) {
        return TenantOut.of(
                tenants.update(caller.actor(), id, patch.refusingNull("environment", "suspended")::applyTo));
    }

    @DELETE
    @Path("{tenant_id}")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.tenant.delete",
            summary = "Delete a tenant",
            description =
                    "Its keys and deliveries stop at once, and its data is erased in the background. This cannot be undone.")
    public void delete(@RestPath("tenant_id") String id) {
        tenants.delete(caller.actor(), id);
    }
}
