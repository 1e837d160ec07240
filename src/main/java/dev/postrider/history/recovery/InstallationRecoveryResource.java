package dev.postrider.history.recovery;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/admin/v1/recover")
@Tag(name = "Operator recovery")
@Atomic
public class InstallationRecoveryResource {
    private final BulkRecovery bulk;
    private final CurrentCaller caller;

    InstallationRecoveryResource(BulkRecovery bulk, CurrentCaller caller) {
        this.bulk = bulk;
        this.caller = caller;
    }

    @POST
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.recover.all",
            summary = "Recover every endpoint",
            description =
                    "Counts the failed deliveries of all tenants in a window and, unless it is a dry run, starts a task that resends them.")
    public RecoverAllOut recoverAll(RecoverAllIn in) {
        return bulk.start(caller.actor(), null, in);
    }
}
