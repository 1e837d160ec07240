package dev.postrider.tenancy.tenant;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "Limits for the tenants on a plan. Null is no limit.")
public record PlanOut(
        @Schema(required = true, description = "The plan's name.", examples = "starter")
        String name,

        @Schema(description = "API requests per clock minute.", examples = "600") @Nullable
        Integer requestsPerMinute,

        @Schema(description = "API requests per UTC day.", examples = "100000") @Nullable
        Long requestsPerDay,

        @Schema(description = "Endpoints per application.", examples = "10") @Nullable
        Integer endpointsPerApp,

        @Schema(description = "How long messages and attempts are kept.", examples = "30") @Nullable
        Integer retentionDays,

        @Schema(required = true, description = "When it was created.")
        Instant createdAt,

        @Schema(required = true, description = "When it last changed.")
        Instant updatedAt) {

    static PlanOut of(Plan plan) {
        return new PlanOut(
                plan.name,
                plan.requestsPerMinute,
                plan.requestsPerDay,
                plan.endpointsPerApp,
                plan.retentionDays,
                plan.createdAt,
                plan.updatedAt);
    }
}
