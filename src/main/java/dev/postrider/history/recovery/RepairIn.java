package dev.postrider.history.recovery;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "How to repair an endpoint.")
public record RepairIn(
        @Schema(
                description =
                        "If the endpoint is disabled, enable it and also send what it missed. That needs the right to manage endpoints.")
        @Nullable
        Boolean enable) {}
