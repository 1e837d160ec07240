package dev.postrider.tenancy.tenant;

import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "What holds for all of a tenant's endpoints.")
public record DeliveryDefaults(
        @Schema(
                description =
                        "Whether failing endpoints are probed, and repaired once they answer again. An endpoint's own autoRecover comes first.",
                examples = "false")
        @NotNull
        Boolean autoRecover,

        @Schema(
                description = "Whether a 410 disables an endpoint. If not, it is a failure like any other.",
                examples = "true")
        @NotNull
        Boolean disableOnGone) {}
