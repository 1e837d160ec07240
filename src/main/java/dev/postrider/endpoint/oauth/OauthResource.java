package dev.postrider.endpoint.oauth;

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
public class OauthResource {
    private final Endpoints endpoints;
    private final EndpointOauth oauth;
    private final CurrentCaller caller;

    OauthResource(Endpoints endpoints, EndpointOauth oauth, CurrentCaller caller) {
        this.endpoints = endpoints;
        this.oauth = oauth;
        this.caller = caller;
    }

    @GET
    @Path("oauth")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-oauth",
            summary = "Get an endpoint's OAuth settings",
            description = "404 if it has none.")
    public OauthOut get(@BeanParam EndpointPath path) {
        return oauth.show(caller.get(), require(path)).orElseThrow(() -> ApiException.notFound("OAuth configuration"));
    }

    @GET
    @Path("oauth-config")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.endpoint.get-oauth-config",
            summary = "See whether an endpoint uses OAuth",
            description = "With the settings, if it does.")
    public OauthOut.Status status(@BeanParam EndpointPath path) {
        Optional<OauthOut> settings = oauth.show(caller.get(), require(path));
        return new OauthOut.Status(settings.isPresent(), settings.orElse(null));
    }

    @PUT
    @Path("oauth")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.update-oauth",
            summary = "Set an endpoint's OAuth settings",
            description =
                    "Deliveries then carry a bearer token, which is cached, and renewed before it expires or when the receiver answers 401.")
    public void put(@BeanParam EndpointPath path, OauthIn in) {
        oauth.set(caller.get(), require(path), in);
    }

    @DELETE
    @Path("oauth")
    @Requires(Permission.MANAGE_ENDPOINTS)
    @Operation(
            operationId = "v1.endpoint.delete-oauth",
            summary = "Stop using OAuth",
            description = "Erases the settings and their secrets.")
    public void delete(@BeanParam EndpointPath path) {
        oauth.remove(caller.get(), require(path));
    }

    private Endpoint require(EndpointPath path) {
        return endpoints.require(caller.get(), path.app, path.endpoint);
    }
}
