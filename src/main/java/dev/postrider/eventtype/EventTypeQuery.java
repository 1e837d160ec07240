package dev.postrider.eventtype;

import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.PageQuery;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class EventTypeQuery extends PageQuery {
    @RestQuery("order")
    @Parameter(description = "By name; ascending by default.")
    public @Nullable Order order;

    @RestQuery("include_archived")
    @Parameter(description = "List archived types too.")
    public @Nullable Boolean includeArchived;

    @RestQuery("with_content")
    @Parameter(description = "Include the schemas. False by default.")
    public @Nullable Boolean withContent;
}
