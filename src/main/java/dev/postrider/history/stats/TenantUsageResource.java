package dev.postrider.history.stats;

import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.tenant.Tenants;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/admin/v1/tenant/{tenant_id}/usage")
@Tag(name = "Tenants")
@Atomic
public class TenantUsageResource {
    private final Usage usage;
    private final Tenants tenants;

    TenantUsageResource(Usage usage, Tenants tenants) {
        this.usage = usage;
        this.tenants = tenants;
    }

    @GET
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.usage.get",
            summary = "Get a tenant's usage per day",
            description = "Requests, messages and attempts.")
    public Usage.Report get(@RestPath("tenant_id") String tenant, @BeanParam UsageQuery query) {
        return usage.report(tenants.require(tenant).id, query);
    }
}
