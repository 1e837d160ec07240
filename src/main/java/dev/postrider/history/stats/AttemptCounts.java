package dev.postrider.history.stats;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "EndpointAttemptStats", description = "An endpoint's attempts in the whole hours of a period.")
public record AttemptCounts(
        @Schema(required = true, description = "Attempts that succeeded.", examples = "1280")
        long success,

        @Schema(required = true, description = "Attempts that failed.")
        long fail,

        @Schema(required = true, description = "Deliveries that were canceled.")
        long canceled) {}
