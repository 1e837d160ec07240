package dev.postrider.tenancy.credential;

import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v1/key")
@Tag(name = "API keys")
@Atomic
public class ApiKeyResource {
    private final ApiKeys keys;
    private final CurrentCaller caller;

    ApiKeyResource(ApiKeys keys, CurrentCaller caller) {
        this.keys = keys;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.MANAGE_KEYS)
    @Operation(
            operationId = "v1.key.list",
            summary = "List keys",
            description = "Those no stronger than the calling key, newest first.")
    public Page<ApiKeyOut> list(@BeanParam PageQuery query) {
        return keys.list(caller.get(), query);
    }

    @POST
    @ResponseStatus(201)
    @Requires(Permission.MANAGE_KEYS)
    @Operation(
            operationId = "v1.key.create",
            summary = "Create a key",
            description = "The token is shown only in this answer. A key stronger than the calling one gives 403.")
    public ApiKeyOut create(ApiKeyIn in) {
        return keys.create(caller.get(), in);
    }

    @GET
    @Path("{key_id}")
    @Requires(Permission.MANAGE_KEYS)
    @Operation(operationId = "v1.key.get", summary = "Get a key", description = "Its rights, expiry and last use.")
    public ApiKeyOut get(@RestPath("key_id") String id) {
        return keys.get(caller.get(), id);
    }

    @POST
    @Path("{key_id}/rotate")
    @ResponseStatus(201)
    @Requires(Permission.MANAGE_KEYS)
    @Operation(
            operationId = "v1.key.rotate",
            summary = "Rotate a key",
            description = "Makes a key with the same rights. The old one works until its grace period ends.")
    public ApiKeyOut rotate(@RestPath("key_id") String id, ApiKeyRotateIn in) {
        return keys.rotate(caller.get(), id, in);
    }

    @DELETE
    @Path("{key_id}")
    @Requires(Permission.MANAGE_KEYS)
    @Operation(
            operationId = "v1.key.revoke",
            summary = "Revoke a key",
            description = "It stops working at once on this node, and within 2 seconds on all.")
    public void revoke(@RestPath("key_id") String id) {
        keys.revoke(caller.get(), id);
    }
}
