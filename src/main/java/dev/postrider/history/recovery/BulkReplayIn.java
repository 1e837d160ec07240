package dev.postrider.history.recovery;

import dev.postrider.base.json.Rules;
import dev.postrider.history.Status;
import dev.postrider.history.StatusCodeClass;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "Which of an endpoint's messages to send again.")
public record BulkReplayIn(
        @Schema(description = "The start of the window.", examples = "2026-01-31T09:00:00Z") @NotNull
        Instant since,

        @Schema(description = "Its end. By default now.") @Nullable
        Instant until,

        @Schema(description = "Only messages of these types.") @Size(max = 1000) @Nullable
        List<@NotNull @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE) String> eventTypes,

        @Schema(description = "Only messages on this channel.")
        @Pattern(regexp = Rules.CHANNEL, message = Rules.CHANNEL_MESSAGE)
        @Nullable
        String channel,

        @Schema(description = "Only messages with this tag.")
        @Pattern(regexp = Rules.TAG, message = Rules.TAG_MESSAGE)
        @Nullable
        String tag,

        @Schema(description = "Only deliveries with this status. By default all that have ended.") @Nullable
        Status status,

        @Schema(description = "Only deliveries with an attempt whose response was in this hundred.") @Nullable
        StatusCodeClass statusCodeClass) {}
