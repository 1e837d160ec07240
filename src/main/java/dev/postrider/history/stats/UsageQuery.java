package dev.postrider.history.stats;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class UsageQuery {
    @RestQuery("since")
    @Parameter(
            description =
                    "The first day, such as 2026-01-31. By default 30 days before the last. Usage is kept for 400 days.")
    public @Nullable Instant since;

    @RestQuery("until")
    @Parameter(description = "The last day. By default today.")
    public @Nullable Instant until;
}
