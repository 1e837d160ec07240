package dev.postrider.tenancy.tenant;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "A company, or one of its environments.")
public record TenantOut(
        @Schema(required = true, description = "The tenant's id.", examples = "org_2bVxQ0mJ8cT5nYh3LrW7sKd1EfA")
        String id,

        @Schema(required = true, description = "The name that the portal shows.", examples = "Acme")
        String name,

        @Schema(required = true, description = "What the tenant is for.")
        TenantEnvironment environment,

        @Schema(description = "The name of its plan.", examples = "starter") @Nullable
        String plan,

        @Schema(required = true, description = "Whether its keys are refused.")
        boolean suspended,

        @Schema(required = true, description = "When it was created.")
        Instant createdAt,

        @Schema(required = true, description = "When it last changed.")
        Instant updatedAt) {

    static TenantOut of(Tenant tenant) {
        return new TenantOut(
                tenant.id,
                tenant.name,
                tenant.environment,
                tenant.plan,
                tenant.suspended,
                tenant.createdAt,
                tenant.updatedAt);
    }
}
