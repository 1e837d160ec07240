package dev.postrider.message.polling;

import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "Where a consumer goes on.")
public record SeekIn(
        @Schema(description = "It gets the messages of this time and later.", examples = "2026-01-01T00:00:00Z")
        @NotNull
        Instant after) {}
