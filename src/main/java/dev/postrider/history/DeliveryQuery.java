package dev.postrider.history;

import dev.postrider.message.MessageQuery;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class DeliveryQuery extends MessageQuery {
    @RestQuery("status")
    @Parameter(description = "Only rows that show this status. Canceled (4) finds them all, however they are shown.")
    public @Nullable Status status;

    @RestQuery("expanded_statuses")
    @Parameter(
            description =
                    "Show canceled deliveries as canceled (4) rather than as fail (2), or as success (0) if a transformation canceled them.")
    public @Nullable Boolean expandedStatuses;
}
