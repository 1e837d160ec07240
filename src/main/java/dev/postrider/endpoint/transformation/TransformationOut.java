package dev.postrider.endpoint.transformation;

import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointTransformationOut", description = "An endpoint's transformation.")
public record TransformationOut(
        @Schema(
                description = "The JavaScript, if there is any.",
                examples = "function handler(webhook) { return webhook; }")
        @Nullable
        String code,

        @Schema(required = true, description = "Whether it runs.")
        boolean enabled,

        @Schema(description = "The script's variables. Their values are asterisks to a caller who may not see secrets.")
        @Nullable
        Map<String, String> variables,

        @Schema(description = "When it last changed.") @Nullable
        Instant updatedAt) {}
