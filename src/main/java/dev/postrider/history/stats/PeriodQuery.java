package dev.postrider.history.stats;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class PeriodQuery {
    @RestQuery("since")
    @Parameter(
            description =
                    "The start of the period. By default 28 days before its end. With `until`, that is also the most.")
    public @Nullable Instant since;

    @RestQuery("until")
    @Parameter(description = "The end of the period. By default now.")
    public @Nullable Instant until;
}
