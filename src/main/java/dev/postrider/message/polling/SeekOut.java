package dev.postrider.message.polling;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "A consumer's new position.")
public record SeekOut(
        @Schema(required = true, description = "The iterator of that position.", examples = "42")
        String iterator) {}
