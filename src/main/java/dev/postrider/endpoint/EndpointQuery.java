package dev.postrider.endpoint;

import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.PageQuery;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class EndpointQuery extends PageQuery {
    @RestQuery("order")
    @Parameter(description = "By time of creation; descending by default.")
    public @Nullable Order order;
}
