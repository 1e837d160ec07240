package dev.postrider.history.recovery;

import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "RecoverIn", description = "The messages accepted in a window of time.")
public record WindowIn(
        @Schema(description = "The start of the window.", examples = "2026-01-31T09:00:00Z") @NotNull
        Instant since,

        @Schema(description = "Its end. By default now.") @Nullable
        Instant until) {}
