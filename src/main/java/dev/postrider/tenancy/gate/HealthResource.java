package dev.postrider.tenancy.gate;

import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Every role serves these, and from memory, so that they answer under any load. */
@Path("/api/v1/health")
@Tag(name = "Health")
@NonBlocking
public class HealthResource {
    private final Availability availability;

    HealthResource(Availability availability) {
        this.availability = availability;
    }

    @GET
    @Requires(Permission.PUBLIC)
    @Operation(
            operationId = "v1.health.get",
            summary = "Readiness",
            description = "503 while the database is away or the node is shutting down. HEAD works too.")
    public void ready() {
        availability.requireReady();
    }

    @GET
    @Path("ping")
    @Requires(Permission.PUBLIC)
    @Operation(
            operationId = "v1.health.ping",
            summary = "Liveness",
            description = "Answers as long as the process does. HEAD works too.")
    public void alive() {}
}
