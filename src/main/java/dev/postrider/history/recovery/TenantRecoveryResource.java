package dev.postrider.history.recovery;

import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import dev.postrider.tenancy.tenant.Tenants;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/admin/v1/tenant")
@Tag(name = "Operator recovery")
@Atomic
public class TenantRecoveryResource {
    private final Tenants tenants;
    private final Endpoints endpoints;
    private final Recovery recovery;
    private final BulkRecovery bulk;
    private final Repairs repairs;
    private final BulkRetry bulkRetry;
    private final CurrentCaller caller;

    TenantRecoveryResource(
            Tenants tenants,
            Endpoints endpoints,
            Recovery recovery,
            BulkRecovery bulk,
            Repairs repairs,
            BulkRetry bulkRetry,
            CurrentCaller caller) {
        this.tenants = tenants;
        this.endpoints = endpoints;
        this.recovery = recovery;
        this.bulk = bulk;
        this.repairs = repairs;
        this.bulkRetry = bulkRetry;
        this.caller = caller;
    }

    @POST
    @Path("{tenant_id}/recover")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.recover.tenant",
            summary = "Recover a tenant's endpoints",
            description =
                    "Counts the tenant's failed deliveries in a window and, unless it is a dry run, starts a task that resends them.")
    public RecoverAllOut recoverTenant(@RestPath("tenant_id") String tenant, RecoverAllIn in) {
        return bulk.start(caller.actor(), tenants.require(tenant).id, in);
    }

    @POST
    @Path("{tenant_id}/app/{app_id}/endpoint/{endpoint_id}/recover")
    @ResponseStatus(202)
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.recover.endpoint",
            summary = "Recover one endpoint",
            description = "As the tenant's own recover does.")
    public TaskOut recoverEndpoint(@RestPath("tenant_id") String tenant, @BeanParam EndpointPath path, WindowIn in) {
        Caller operator = tenants.actAs(caller.actor(), tenant);
        return recovery.recover(operator, endpoints.require(operator, path.app, path.endpoint), in);
    }

    @POST
    @Path("{tenant_id}/retry-now")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.retry-now.tenant",
            summary = "Retry now, for a tenant's endpoints",
            description =
                    "Counts the tenant's waiting retries and, unless it is a dry run, starts a task that makes them due.")
    public RetryAllOut retryTenant(@RestPath("tenant_id") String tenant, RetryAllIn in) {
        return bulkRetry.start(caller.actor(), tenants.require(tenant).id, in);
    }

    @POST
    @Path("{tenant_id}/app/{app_id}/endpoint/{endpoint_id}/retry-now")
    @ResponseStatus(202)
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.retry-now.endpoint",
            summary = "Retry now, for one endpoint",
            description = "As the tenant's own retry-now does.")
    public TaskOut retryEndpoint(@RestPath("tenant_id") String tenant, @BeanParam EndpointPath path) {
        Caller operator = tenants.actAs(caller.actor(), tenant);
        return repairs.retryNow(operator, endpoints.require(operator, path.app, path.endpoint));
    }

    @POST
    @Path("{tenant_id}/app/{app_id}/msg/{msg_id}/endpoint/{endpoint_id}/resend")
    @ResponseStatus(202)
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.resend",
            summary = "Resend a tenant's message",
            description = "As the tenant's own resend does.")
    public EmptyResponse resend(
            @RestPath("tenant_id") String tenant, @BeanParam EndpointPath path, @RestPath("msg_id") String message) {
        Caller operator = tenants.actAs(caller.actor(), tenant);
        recovery.resend(operator, endpoints.require(operator, path.app, path.endpoint), message);
        return new EmptyResponse();
    }
}
