package dev.postrider.destination;

import dev.postrider.base.json.Patch;
import dev.postrider.base.paging.Page;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointLists;
import dev.postrider.endpoint.EndpointQuery;
import dev.postrider.endpoint.EndpointSecrets;
import dev.postrider.endpoint.EndpointSummary;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.endpoint.SecretOut;
import dev.postrider.endpoint.SecretRotateIn;
import dev.postrider.message.polling.DestinationPath;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.application.KeepIdQuery;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;

@Path("/api/v1/app/{app_id}/destination")
@Tag(name = "Destinations")
@Atomic
public class DestinationResource {
    private final Applications applications;
    private final Destinations destinations;
    private final DestinationViews views;
    private final Endpoints endpoints;
    private final EndpointLists lists;
    private final EndpointSecrets secrets;
    private final CurrentCaller caller;

    DestinationResource(
            Applications applications,
            Destinations destinations,
            DestinationViews views,
            Endpoints endpoints,
            EndpointLists lists,
            EndpointSecrets secrets,
            CurrentCaller caller) {
        this.applications = applications;
        this.destinations = destinations;
        this.views = views;
        this.endpoints = endpoints;
        this.lists = lists;
        this.secrets = secrets;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW)
    @Operation(operationId = "v1.destination.list", summary = "List destinations", description = "Newest first.")
    public Page<DestinationOut> list(@RestPath("app_id") String app, @BeanParam EndpointQuery query) {
        return lists.listDestinations(caller.get(), applications.require(caller.get(), app), query)
                .map(this::show);
    }

    @POST
    @ResponseStatus(201)
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.destination.create",
            summary = "Create a destination",
            description =
                    "It keeps the messages accepted from now on, and counts as one of the plan's endpoints. A type that we lack: 400 `not_supported`.")
    public DestinationOut create(@RestPath("app_id") String app, DestinationIn in) {
        return show(destinations.create(caller.get(), applications.require(caller.get(), app), in));
    }

    @GET
    @Path("{destination_id}")
    @Requires(Permission.VIEW)
    @Operation(operationId = "v1.destination.get", summary = "Get a destination", description = "By id or uid.")
    public DestinationOut get(@BeanParam DestinationPath path) {
        return show(destinations.require(caller.get(), path));
    }

    @PUT
    @Path("{destination_id}")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.destination.upsert",
            summary = "Create or replace a destination",
            description =
                    "Absent fields are reset, except a FIFO endpoint's headers and key. Its messages and its consumers stay.")
    public RestResponse<DestinationOut> put(
            @BeanParam DestinationPath path, @BeanParam KeepIdQuery query, DestinationIn in) {
        return destinations
                .put(caller.get(), applications.require(caller.get(), path.app), path.destination, in, query)
                .toResponse(this::show);
    }

    @PATCH
    @Path("{destination_id}")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.destination.patch",
            summary = "Change a destination",
            description =
                    "Absent fields stay as they are, and so do status, batchSize and maxWaitSecs if they are null.")
    public DestinationOut patch(@BeanParam DestinationPath path, Patch<DestinationIn> patch) {
        return show(destinations.patch(
                caller.get(),
                destinations.require(caller.get(), path),
                patch.ignoringNull("status", "batchSize", "maxWaitSecs")::applyTo));
    }

    @DELETE
    @Path("{destination_id}")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.destination.delete",
            summary = "Delete a destination",
            description = "Deliveries that wait end as canceled.")
    public void delete(@BeanParam DestinationPath path) {
        endpoints.delete(caller.get(), destinations.require(caller.get(), path));
    }

    @POST
    @Path("{destination_id}/secret/rotate")
    @Requires(Permission.ROTATE_SECRETS)
    @Operation(
            operationId = "v1.destination.rotate-secret",
            summary = "Rotate a destination's secret",
            description =
                    "Gives the new secret. It signs a FIFO endpoint's batches, and what `postrider listen` forwards from its next start.")
    public SecretOut rotateSecret(@BeanParam DestinationPath path, SecretRotateIn in) {
        Endpoint endpoint = destinations.require(caller.get(), path);
        secrets.rotate(caller.get(), endpoint, in);
        return secrets.reveal(caller.get(), endpoint);
    }

    private DestinationOut show(EndpointSummary endpoint) {
        return views.show(caller.get(), endpoint);
    }
}
