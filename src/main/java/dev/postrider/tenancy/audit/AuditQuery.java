package dev.postrider.tenancy.audit;

import dev.postrider.base.paging.PageQuery;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class AuditQuery extends PageQuery {
    @RestQuery("action")
    @Parameter(description = "Only entries with this action.")
    public @Nullable String action;

    @RestQuery("target_id")
    @Parameter(description = "Only entries about this id.")
    public @Nullable String targetId;

    @RestQuery("after")
    @Parameter(description = "Only entries from this time on.")
    public @Nullable Instant after;

    @RestQuery("before")
    @Parameter(description = "Only entries before this time.")
    public @Nullable Instant before;
}
