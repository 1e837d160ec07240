package dev.postrider.message.polling;

import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "How far a consumer has come.")
public record CommitIn(
        @Schema(description = "The offset of the last message that it has dealt with.", examples = "0") @NotNull @Min(0)
        Long offset) {}
