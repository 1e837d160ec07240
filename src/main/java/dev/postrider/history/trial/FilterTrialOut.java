package dev.postrider.history.trial;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointFilterSimulateOut", description = "A filter's verdict on a message.")
public record FilterTrialOut(
        @Schema(required = true, description = "Whether the filter lets it through.")
        boolean matches,

        @Schema(
                description = "Why the filter gave no answer, which counts as no match.",
                examples = "line 1, column 8: there is no field 'amount'")
        @Nullable
        String error) {}
