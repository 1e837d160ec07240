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

@Path("/admin/v1/operator")
@Tag(name = "Operators")
@Atomic
public class OperatorResource {
    private final OperatorTokens tokens;
    private final CurrentCaller caller;

    OperatorResource(OperatorTokens tokens, CurrentCaller caller) {
        this.tokens = tokens;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.operator.list",
            summary = "List operator tokens",
            description = "Newest first, revoked and expired ones too.")
    public Page<OperatorOut> list(@BeanParam PageQuery query) {
        return tokens.list(query);
    }

    @POST
    @ResponseStatus(201)
    @Requires(Permission.MANAGE_OPERATORS)
    @Operation(
            operationId = "admin.operator.create",
            summary = "Create an operator token",
            description =
                    "It stands in for the admin token, except to make or revoke such tokens. It is shown only in this answer.")
    public OperatorOut create(OperatorIn in) {
        return tokens.create(caller.actor(), in);
    }

    @DELETE
    @Path("{operator_id}")
    @Requires(Permission.MANAGE_OPERATORS)
    @Operation(
            operationId = "admin.operator.revoke",
            summary = "Revoke an operator token",
            description = "It stops working at once on this node, and within 2 seconds on all, in the portal too.")
    public void revoke(@RestPath("operator_id") String id) {
        tokens.revoke(caller.actor(), id);
    }
}
