package dev.postrider.message.polling;

import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "Messages that are leased to a consumer until it commits them.")
public record LeasedOut(
        @Schema(required = true, description = "The messages, by offset. It can be empty although more follow.")
        List<PolledMessageOut> data,

        @Schema(required = true, description = "Whether there is nothing more for now.")
        boolean done) {}
