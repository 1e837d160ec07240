package dev.postrider.tenancy.tenant;

import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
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
import org.jboss.resteasy.reactive.RestPath;

@Path("/admin/v1/plan")
@Tag(name = "Plans")
@Atomic
public class PlanResource {
    private final Plans plans;
    private final CurrentCaller caller;

    PlanResource(Plans plans, CurrentCaller caller) {
        this.plans = plans;
        this.caller = caller;
    }

    @GET
    @Requires(Permission.OPERATE)
    @Operation(operationId = "admin.plan.list", summary = "List plans", description = "By name.")
    public Page<PlanOut> list(@BeanParam PageQuery query) {
        return plans.list(query).map(PlanOut::of);
    }

    @GET
    @Path("{plan_name}")
    @Requires(Permission.OPERATE)
    @Operation(operationId = "admin.plan.get", summary = "Get a plan", description = "Its limits.")
    public PlanOut get(@RestPath("plan_name") String name) {
        return PlanOut.of(plans.require(name));
    }

    @PUT
    @Path("{plan_name}")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.plan.put",
            summary = "Create or replace a plan",
            description = "Its tenants get the new limits within 2 seconds on every node.")
    public PlanOut put(@RestPath("plan_name") String name, PlanIn in) {
        return PlanOut.of(plans.put(caller.actor(), name, in));
    }

    @DELETE
    @Path("{plan_name}")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.plan.delete",
            summary = "Delete a plan",
            description = "Refused with 409 while a tenant is on it.")
    public void delete(@RestPath("plan_name") String name) {
        plans.delete(caller.actor(), name);
    }
}
