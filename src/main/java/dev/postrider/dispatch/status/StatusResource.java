package dev.postrider.dispatch.status;

import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/admin/v1/status")
@Tag(name = "Health")
public class StatusResource {
    private final InstallationStatus status;

    StatusResource(InstallationStatus status) {
        this.status = status;
    }

    @GET
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.status.get",
            summary = "Get the installation's status",
            description =
                    "Backlog, throughput, workers, and failing and disabled endpoints, across all tenants. It is cached for 5 seconds, and a backlog beyond 50,000 is estimated.")
    public StatusOut get() {
        return status.current();
    }
}
