package dev.postrider.message.polling;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "A reader whose position the server keeps.")
public record ConsumerOut(
        @Schema(required = true, description = "Its name.", examples = "worker-1")
        String id,

        @Schema(required = true, description = "The offset that it has committed.")
        long offset,

        @Schema(description = "When its lease ends or ended, if it has uncommitted messages.") @Nullable
        Instant leasedUntil,

        @Schema(required = true, description = "When it last moved or took a lease.")
        Instant updatedAt) {}
