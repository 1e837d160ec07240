package dev.postrider.eventtype.bulk;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/event-type")
@Tag(name = "Event types")
public class OpenApiImportResource {
    private final OpenApiImport importer;
    private final CurrentCaller caller;

    OpenApiImportResource(OpenApiImport importer, CurrentCaller caller) {
        this.importer = importer;
        this.caller = caller;
    }

    @POST
    @Path("import/openapi")
    @Requires(Permission.MANAGE_TENANT)
    @Operation(
            operationId = "v1.event-type.import-openapi",
            summary = "Import event types from OpenAPI",
            description =
                    "Creates, updates or revives one event type per entry of `webhooks` or `x-webhooks`, all or none.")
    public OpenApiImportOut run(OpenApiImportIn in) {
        return store(in, importer.read(in));
    }

    @Atomic
    OpenApiImportOut store(OpenApiImportIn in, OpenApiWebhooks webhooks) {
        return importer.run(caller.get(), in, webhooks);
    }
}
