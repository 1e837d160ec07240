package dev.postrider.message.polling;

import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(description = "A page of a polling endpoint's log.")
public record PollOut(
        @Schema(required = true, description = "The messages, by offset. It can be empty although more follow.")
        List<PolledMessageOut> data,

        @Schema(required = true, description = "Pass it as `iterator` to go on, now or later.", examples = "42")
        String iterator,

        @Schema(required = true, description = "Whether there is nothing more for now.")
        boolean done) {}
