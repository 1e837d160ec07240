package dev.postrider.message.ordering;

import dev.postrider.base.paging.Page;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path(EndpointPath.ROUTE + "/blocking")
@Tag(name = "Delivery controls")
@Atomic
public class BlockingResource {
    private final Endpoints endpoints;
    private final OrderedLines lines;
    private final CurrentCaller caller;

    BlockingResource(Endpoints endpoints, OrderedLines lines, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.lines = lines;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.list-blocking",
            summary = "List the messages that others wait for",
            description = "On an ordered endpoint, the first message of each ordering key that has not ended. By key.")
    public Page<BlockingOut> list(@BeanParam EndpointPath path, @BeanParam BlockingQuery query) {
        return lines.list(endpoints.require(caller.get(), path.app, path.endpoint), query);
    }

    @POST
    @Path("{msg_id}/skip")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.skip-blocking",
            summary = "Skip a message of an ordered endpoint",
            description =
                    "Its delivery ends as canceled, and the next in line goes. While an attempt of it is under way: 409.")
    public void skip(@BeanParam EndpointPath path, @RestPath("msg_id") String message) {
        lines.skip(caller.get(), endpoints.require(caller.get(), path.app, path.endpoint), message);
    }
}
