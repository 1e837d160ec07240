package dev.postrider.tenancy.audit;

import dev.postrider.base.paging.Page;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/")
@Tag(name = "Audit log")
public class AuditResource {
    private final AuditLog audit;
    private final CurrentCaller caller;

    AuditResource(AuditLog audit, CurrentCaller caller) {
        this.audit = audit;
        this.caller = caller;
    }

    @GET
    @Path("/api/v1/audit-log")
    @Requires(Permission.VIEW_TENANT)
    @Operation(
            operationId = "v1.audit-log.list",
            summary = "List the audit log",
            description = "What was done in this tenant, newest first.")
    public Page<AuditEntry> list(@BeanParam AuditQuery query) {
        return audit.list(caller.get().tenantId(), query);
    }

    @GET
    @Path("/admin/v1/audit-log")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.audit-log.list",
            summary = "List the whole audit log",
            description = "What was done in all tenants and to the installation, newest first.")
    public Page<AuditEntry> listAll(
            @RestQuery("tenant_id") @Parameter(description = "Only this tenant's entries.") @Nullable String tenantId,
            @BeanParam AuditQuery query) {
        return audit.list(tenantId, query);
    }
}
