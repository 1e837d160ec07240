package dev.postrider.history.recovery;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "The deliveries that wait for a retry.")
public record RetryAllIn(
        @Schema(description = "Only count.") @Nullable Boolean dryRun) {}
