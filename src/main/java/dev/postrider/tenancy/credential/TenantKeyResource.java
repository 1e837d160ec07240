package dev.postrider.tenancy.credential;

import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.tenant.Tenants;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/admin/v1/tenant/{tenant_id}/key")
@Tag(name = "Tenants")
@Atomic
public class TenantKeyResource {
    private final ApiKeys keys;
    private final Tenants tenants;
    private final CurrentCaller caller;

    TenantKeyResource(ApiKeys keys, Tenants tenants, CurrentCaller caller) {
        this.keys = keys;
        this.tenants = tenants;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.key.list",
            summary = "List a tenant's keys",
            description = "Newest first, revoked ones too.")
    public Page<ApiKeyOut> list(@RestPath("tenant_id") String tenant, @BeanParam PageQuery query) {
        return keys.list(tenants.actAs(caller.actor(), tenant), query);
    }

    @POST
    @ResponseStatus(201)
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.key.create",
            summary = "Create a key for a tenant",
            description = "The token is shown only in this answer.")
    public ApiKeyOut create(@RestPath("tenant_id") String tenant, ApiKeyIn in) {
        return keys.create(tenants.actAs(caller.actor(), tenant), in);
    }

    @DELETE
    @Path("{key_id}")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.key.revoke",
            summary = "Revoke a tenant's key",
            description = "It stops working at once on this node, and within 2 seconds on all.")
    public void revoke(@RestPath("tenant_id") String tenant, @RestPath("key_id") String id) {
        keys.revoke(tenants.actAs(caller.actor(), tenant), id);
    }
}
