package dev.postrider.endpoint.transformation;

import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointTransformationPatch", description = "The fields of an endpoint's transformation to change.")
public record TransformationIn(
        @Schema(
                description = "JavaScript that defines `handler(webhook)`. Null removes it.",
                examples = "function handler(webhook) { return webhook; }")
        @Size(min = 10, max = LONGEST_CODE)
        @Nullable
        String code,

        @Schema(description = "Whether it runs. False until it is set.", examples = "true") @Nullable
        Boolean enabled,

        @Schema(description = "Secrets for the script, which finds them in `webhook.env`. Replaced whole.")
        @Size(max = MOST_VARIABLES)
        @Nullable
        Map<@Size(min = 1, max = 256) String, @NotNull @Size(max = LONGEST_VALUE) String> variables) {

    public static final int LONGEST_CODE = 51_200;
    public static final int MOST_VARIABLES = 32;
    public static final int LONGEST_VALUE = 4096;

    @Override
    public String toString() {
        return "TransformationIn[hidden]";
    }
}
