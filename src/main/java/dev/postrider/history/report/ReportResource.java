package dev.postrider.history.report;

import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;

@Path("/api/v1/stats/usage")
@Tag(name = "Statistics")
@Atomic
public class ReportResource {
    private final AppUsage usage;
    private final SubscriptionReport subscriptions;
    private final CurrentCaller caller;

    ReportResource(AppUsage usage, SubscriptionReport subscriptions, CurrentCaller caller) {
        this.usage = usage;
        this.subscriptions = subscriptions;
        this.caller = caller;
    }

    @POST
    @Path("app")
    @ResponseStatus(202)
    @Requires(Permission.VIEW_TENANT)
    @Operation(
            operationId = "v1.statistics.aggregate-app-stats",
            summary = "Count each application's deliveries",
            description =
                    "A background task, whose data has `appStats`. Past 1 MB it stops, with `truncated`; ask for the rest by `appIds`.")
    public AppUsageOut countDeliveries(AppUsageIn in) {
        return usage.start(caller.get(), in);
    }

    @PUT
    @Path("event-types")
    @ResponseStatus(202)
    @Requires(Permission.VIEW_TENANT)
    @Operation(
            operationId = "v1.statistics.aggregate-event-types",
            summary = "List what each application subscribes to",
            description =
                    "A background task, whose data has `event_types`, for enabled endpoints. Past 1 MB it stops, with `truncated`.")
    public TaskOut listSubscriptions() {
        return subscriptions.start(caller.get());
    }
}
