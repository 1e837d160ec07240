package dev.postrider.history.recovery;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/admin/v1/retry-now")
@Tag(name = "Operator recovery")
@Atomic
public class InstallationRetryResource {
    private final BulkRetry bulk;
    private final CurrentCaller caller;

    InstallationRetryResource(BulkRetry bulk, CurrentCaller caller) {
        this.bulk = bulk;
        this.caller = caller;
    }

    @POST
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.retry-now.all",
            summary = "Retry now, for every endpoint",
            description =
                    "Counts the waiting retries of all tenants and, unless it is a dry run, starts a task that makes them due.")
    public RetryAllOut retryAll(RetryAllIn in) {
        return bulk.start(caller.actor(), null, in);
    }
}
