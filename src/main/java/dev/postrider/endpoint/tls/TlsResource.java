package dev.postrider.endpoint.tls;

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
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path(EndpointPath.ROUTE)
@Tag(name = "Receiver authentication")
@Atomic
public class TlsResource {
    private final Endpoints endpoints;
    private final EndpointTls tls;
    private final CurrentCaller caller;

    TlsResource(Endpoints endpoints, EndpointTls tls, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.tls = tls;
        this.caller = caller;
    }

    @GET
    @Path("mtls")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-mtls",
            summary = "Describe an endpoint's client certificate",
            description = "404 if it has none.")
    public MtlsOut getIdentity(@BeanParam EndpointPath path) {
        return tls.showIdentity(require(path)).orElseThrow(() -> ApiException.notFound("client certificate"));
    }

    @GET
    @Path("mtls-config")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-mtls-config",
            summary = "See whether an endpoint uses mutual TLS",
            description = "With the certificate's facts, if it does.")
    public MtlsOut.Status status(@BeanParam EndpointPath path) {
        Optional<MtlsOut> identity = tls.showIdentity(require(path));
        return new MtlsOut.Status(identity.isPresent(), identity.orElse(null));
    }

    @PUT
    @Path("mtls")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.update-mtls",
            summary = "Set an endpoint's client certificate",
            description =
                    "It is presented to the receiver, and to the endpoint's OAuth token server, when they ask for one.")
    public void putIdentity(@BeanParam EndpointPath path, MtlsIn in) {
        tls.setIdentity(caller.get(), require(path), in.identity());
    }

    @DELETE
    @Path("mtls")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.delete-mtls",
            summary = "Stop using mutual TLS",
            description = "Erases the certificate and its key.")
    public void deleteIdentity(@BeanParam EndpointPath path) {
        tls.removeIdentity(caller.get(), require(path));
    }

    @GET
    @Path("ca")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-ca",
            summary = "Get an endpoint's private CA",
            description = "`cert` is null if it has none.")
    public CaCertificate getCa(@BeanParam EndpointPath path) {
        return new CaCertificate(require(path).caCertificate);
    }

    @PUT
    @Path("ca")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.update-ca",
            summary = "Set an endpoint's private CA",
            description = "The receiver's certificate must then come from it, and must still name the host.")
    public void putCa(@BeanParam EndpointPath path, CaCertificate in) {
        tls.setCa(caller.get(), require(path), in.cert());
    }

    private Endpoint require(EndpointPath path) {
        return endpoints.require(caller.get(), path.app, path.endpoint);
    }
}
