package dev.postrider.history.recovery;

import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "The failed deliveries of the messages accepted in a window of time.")
public record RecoverAllIn(
        @Schema(description = "The start of the window.", examples = "2026-01-31T09:00:00Z") @NotNull
        Instant since,

        @Schema(description = "Its end. By default now.") @Nullable
        Instant until,

        @Schema(description = "Only count.") @Nullable Boolean dryRun) {}
