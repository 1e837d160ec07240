package dev.postrider.endpoint.legacy;

import dev.postrider.base.error.ApiException;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointPath;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path(EndpointPath.ROUTE + "/legacy-signature")
@Tag(name = "Receiver authentication")
@Atomic
public class LegacySignatureResource {
    private final Endpoints endpoints;
    private final LegacySignatures signatures;
    private final CurrentCaller caller;

    LegacySignatureResource(Endpoints endpoints, LegacySignatures signatures, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.signatures = signatures;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-legacy-signature",
            summary = "Get an endpoint's legacy signature scheme",
            description = "404 if it has none.")
    public LegacySignatureOut get(@BeanParam EndpointPath path) {
        return signatures.show(require(path)).orElseThrow(() -> ApiException.notFound("legacy signature"));
    }

    @PUT
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.update-legacy-signature",
            summary = "Set an endpoint's legacy signature scheme",
            description =
                    "Deliveries then carry an HMAC-SHA256 in the form that the receiver already verifies, beside the standard headers.")
    public LegacySignatureOut put(@BeanParam EndpointPath path, LegacySignatureIn in) {
        return signatures.set(caller.get(), require(path), in);
    }

    @DELETE
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.delete-legacy-signature",
            summary = "Stop sending a legacy signature",
            description = "Erases the scheme and its secret.")
    public void delete(@BeanParam EndpointPath path) {
        signatures.remove(caller.get(), require(path));
    }

    private Endpoint require(EndpointPath path) {
        return endpoints.require(caller.get(), path.app, path.endpoint);
    }
}
