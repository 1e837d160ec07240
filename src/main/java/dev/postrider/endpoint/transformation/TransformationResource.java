package dev.postrider.endpoint.transformation;

import dev.postrider.base.json.Patch;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;

@Path(EndpointPath.ROUTE)
@Tag(name = "Transformations")
public class TransformationResource {
    private final Endpoints endpoints;
    private final Transformations transformations;
    private final CurrentCaller caller;

    TransformationResource(Endpoints endpoints, Transformations transformations, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.transformations = transformations;
        this.caller = caller;
    }

    @GET
    @Atomic
    @Path("transformation")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.transformation-get",
            summary = "Get an endpoint's transformation",
            description = "Without one, `code` is null and `enabled` is false.")
    public TransformationOut get(@BeanParam EndpointPath path) {
        return transformations.show(caller.get(), endpoints.require(caller.get(), path.app, path.endpoint));
    }

    @PATCH
    @Blocking
    @ResponseStatus(204)
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(implementation = TransformationIn.class)))
    @Path("transformation")
    @Requires(Permission.MANAGE_TRANSFORMATIONS)
    @Operation(
            operationId = "v1.endpoint.patch-transformation",
            summary = "Change an endpoint's transformation",
            description =
                    "Absent fields stay as they are. Code that does not parse gives 422. A caller who may not see secrets must give all the variables again to change the code or any of them.")
    public CompletionStage<Void> patch(@BeanParam EndpointPath path, Patch<TransformationIn> patch) {
        return transformations.update(
                caller.get(),
                () -> endpoints.require(caller.get(), path.app, path.endpoint),
                patch.refusingNull("enabled")::applyTo);
    }
}
