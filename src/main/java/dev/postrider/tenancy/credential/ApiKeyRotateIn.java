package dev.postrider.tenancy.credential;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "How to replace a key.")
public record ApiKeyRotateIn(
        @Schema(description = "How long the old key keeps working. By default a day.", examples = "3600")
        @Min(0)
        @Max(604_800)
        @Nullable
        Integer gracePeriodSeconds) {}
