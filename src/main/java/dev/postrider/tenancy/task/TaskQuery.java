package dev.postrider.tenancy.task;

import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.PageQuery;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class TaskQuery extends PageQuery {
    @RestQuery("status")
    @Parameter(description = "Only tasks with this status.")
    public @Nullable TaskStatus status;

    @RestQuery("task")
    @Parameter(description = "Only tasks of this type.")
    public @Nullable TaskType type;

    @RestQuery("order")
    @Parameter(description = "By time of creation; descending by default.")
    public @Nullable Order order;
}
