package dev.postrider.tenancy.task;

import dev.postrider.base.paging.Page;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

@Path("/")
@Tag(name = "Background tasks")
@Atomic
public class TaskResource {
    private final Tasks tasks;
    private final CurrentCaller caller;

    TaskResource(Tasks tasks, CurrentCaller caller) {
        this.tasks = tasks;
        this.caller = caller;
    }

    @GET
    @Path("/api/v1/background-task")
    @Requires(Permission.VIEW_TENANT)
    @Operation(
            operationId = "v1.background-task.list",
            summary = "List background tasks",
            description = "Newest first. They are kept as long as messages are.")
    public Page<TaskOut> list(@BeanParam TaskQuery query) {
        return tasks.list(caller.get().tenantId(), query);
    }

    @GET
    @Path("/api/v1/background-task/{task_id}")
    @Requires(Permission.VIEW)
    @Operation(
            operationId = "v1.background-task.get",
            summary = "Get a background task",
            description = "Its status, progress and result.")
    public TaskOut get(@RestPath("task_id") String id) {
        return tasks.get(caller.get(), id);
    }

    @GET
    @Path("/admin/v1/task")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.task.list",
            summary = "List the operator's tasks",
            description = "Bulk recoveries, retries and re-encryptions, newest first.")
    public Page<TaskOut> listOwn(@BeanParam TaskQuery query) {
        return tasks.list(null, query);
    }

    @GET
    @Path("/admin/v1/task/{task_id}")
    @Requires(Permission.OPERATE)
    @Operation(
            operationId = "admin.task.get",
            summary = "Get any task",
            description = "The operator's own, or a tenant's.")
    public TaskOut getAny(@RestPath("task_id") String id) {
        return tasks.get(caller.principal(), id);
    }
}
