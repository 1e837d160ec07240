package dev.postrider.dispatch.status;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "Deliveries that have not ended.")
public record Backlog(
        @Schema(
                required = true,
                description = "All of them: due, under way, waiting for a retry, scheduled or held back.",
                examples = "1500")
        long waiting,

        @Schema(
                required = true,
                description =
                        "Those whose time has come and that no worker has taken, or can send. Those of paused and polling endpoints, and those behind another in an ordered line, are not due.",
                examples = "40")
        long due,

        @Schema(
                required = true,
                description = "How long the oldest due delivery has been due. 0 if none is.",
                examples = "2")
        long oldestDueSeconds,

        @Schema(description = "The endpoint of that delivery. Null if none is due.") @Nullable
        String oldestDueEndpointId,

        @Schema(
                required = true,
                description = "True if the figures come from a sample, as they do beyond 50,000 deliveries.")
        boolean estimated) {}
