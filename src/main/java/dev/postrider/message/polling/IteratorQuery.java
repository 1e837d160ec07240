package dev.postrider.message.polling;

import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class IteratorQuery extends ReadQuery {
    @RestQuery("iterator")
    @Parameter(description = "The `iterator` of the page before.")
    public @Nullable String iterator;
}
