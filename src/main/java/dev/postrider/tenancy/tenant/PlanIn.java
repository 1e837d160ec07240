package dev.postrider.tenancy.tenant;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "Limits for the tenants on a plan. An absent limit is no limit.")
public record PlanIn(
        @Schema(description = "API requests per clock minute.", examples = "600") @Min(0) @Nullable
        Integer requestsPerMinute,

        @Schema(description = "API requests per UTC day.", examples = "100000") @Min(0) @Nullable
        Long requestsPerDay,

        @Schema(description = "Endpoints per application. 0 means no webhooks on this plan.", examples = "10")
        @Min(0)
        @Nullable
        Integer endpointsPerApp,

        @Schema(
                description = "How long messages and attempts are kept. Absent means POSTRIDER_RETENTION.",
                examples = "30")
        @Min(1)
        @Max(3650)
        @Nullable
        Integer retentionDays) {}
