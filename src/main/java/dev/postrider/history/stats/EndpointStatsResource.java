package dev.postrider.history.stats;

import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Clock;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path(EndpointPath.ROUTE)
@Tag(name = "Statistics")
@Atomic
public class EndpointStatsResource {
    private final Endpoints endpoints;
    private final EndpointStats stats;
    private final CurrentCaller caller;
    private final Clock clock;

    EndpointStatsResource(Endpoints endpoints, EndpointStats stats, CurrentCaller caller, Clock clock) {
        this.endpoints = endpoints;
        this.stats = stats;
        this.caller = caller;
        this.clock = clock;
    }

    @GET
    @Path("stats")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-stats",
            summary = "Count an endpoint's deliveries",
            description = "By status, for the messages accepted in a period.")
    public DeliveryCounts deliveries(@BeanParam EndpointPath path, @BeanParam PeriodQuery query) {
        return stats.deliveries(
                endpoints.require(caller.get(), path.app, path.endpoint).id,
                Period.of(query.since, query.until, clock.instant()));
    }

    @GET
    @Path("attempt-stats")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-attempt-stats",
            summary = "Count an endpoint's attempts",
            description = "The period is widened to whole hours.")
    public AttemptCounts attempts(@BeanParam EndpointPath path, @BeanParam PeriodQuery query) {
        return stats.attempts(
                endpoints.require(caller.get(), path.app, path.endpoint).id,
                Period.of(query.since, query.until, clock.instant()));
    }
}
