package dev.postrider.history.stats;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/usage")
@Tag(name = "Statistics")
@Atomic
public class UsageResource {
    private final Usage usage;
    private final CurrentCaller caller;

    UsageResource(Usage usage, CurrentCaller caller) {
        this.usage = usage;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW_TENANT)
    @Operation(
            operationId = "v1.usage.get",
            summary = "Get usage per day",
            description = "Requests, messages and attempts.")
    public Usage.Report get(@BeanParam UsageQuery query) {
        return usage.report(caller.get().tenantId(), query);
    }
}
