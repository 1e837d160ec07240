package dev.postrider.message.ordering;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "The message at the front of one line of an ordered endpoint.")
public record BlockingOut(
        @Schema(
                description = "The line's key. Null is the line of the messages that have none.",
                examples = "customer-17")
        @Nullable
        String orderingKey,

        @Schema(required = true, description = "The message's id.", examples = "msg_2bVxQ0mJ8cT5nYh3LrW7sKd1EfA")
        String msgId,

        @Schema(required = true, description = "When the message was accepted.")
        Instant timestamp,

        @Schema(required = true, description = "How many of its attempts have failed.")
        int failures,

        @Schema(required = true, description = "Whether an attempt is under way, during which it cannot be skipped.")
        boolean inFlight,

        @Schema(description = "When it is next due. Null while it is in flight.") @Nullable
        Instant nextAttempt,

        @Schema(required = true, description = "How many messages wait behind it, counted up to 1000.")
        int waiting,

        @Schema(required = true, description = "Whether more wait than were counted.")
        boolean moreWaiting) {}
