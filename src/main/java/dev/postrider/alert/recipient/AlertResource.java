package dev.postrider.alert.recipient;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v1/app/{app_id}/alerts")
@Tag(name = "Applications")
@Atomic
public class AlertResource {
    private final Applications applications;
    private final AlertAddresses addresses;
    private final CurrentCaller caller;

    AlertResource(Applications applications, AlertAddresses addresses, CurrentCaller caller) {
        this.applications = applications;
        this.addresses = addresses;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.application.get-alerts",
            summary = "Get an application's alert addresses",
            description =
                    "They are mailed when an endpoint keeps failing, is about to be disabled, is disabled, and has recovered.")
    public AlertsOut get(@RestPath("app_id") String app) {
        return addresses.get(applications.require(caller.get(), app));
    }

    @PUT
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.application.update-alerts",
            summary = "Replace an application's alert addresses",
            description =
                    "One that a portal token adds must confirm first, and too many such in a day give 429. One that has unsubscribed stays so.")
    public AlertsOut put(@RestPath("app_id") String app, AlertsIn in) {
        Application found = applications.require(caller.get(), app);
        addresses.put(caller.get(), found, in);
        return addresses.get(found);
    }
}
