package dev.postrider.endpoint;

import dev.postrider.base.json.Pasted;
import jakarta.validation.constraints.NotNull;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(name = "EndpointHeadersIn", description = "All of an endpoint's custom headers.")
public record HeadersIn(
        @Schema(
                description = "Values by name: at most 64, each of at most 4096 bytes.",
                examples = "{\"X-Team\": \"payments\"}")
        @Pasted
        @NotNull
        Map<String, @NotNull String> headers) {}
