package dev.postrider.endpoint;

import dev.postrider.base.json.Pasted;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "EndpointHeadersPatchIn", description = "Changes to an endpoint's custom headers.")
public record HeadersPatchIn(
        @Schema(description = "Values to set, by name. Null removes one.", examples = "{\"X-Team\": \"payments\"}")
        @Pasted
        @Nullable
        Map<String, @Nullable String> headers,

        @Schema(description = "Names to remove.") @Pasted @Nullable
        List<@NotNull String> deleteHeaders) {}
