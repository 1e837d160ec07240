package dev.postrider.history.trial;

import dev.postrider.base.json.RawJson;
import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointTestIn", description = "The event to test an endpoint with.")
public record TestIn(
        @Schema(description = "`svix.ping` by default.", examples = "svix.ping")
        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
        @Nullable
        String eventType,

        @Schema(
                description =
                        "The event type's first example by default. Only a caller who may see secrets can give another.")
        @Nullable
        RawJson payload,

        @Schema(description = "Sign the request, but send nothing.", examples = "false") @Nullable
        Boolean dryRun) {}
