package dev.postrider.history.trial;

import dev.postrider.base.json.RawJson;
import dev.postrider.base.json.Rules;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(
        name = "EndpointFilterSimulateIn",
        description = "A filter, and either a stored message or an event to try it on.",
        examples =
                "{\"filter\": \"payload.amount > 100\", \"eventType\": \"order.paid\", \"payload\": {\"amount\": 4200}}")
public record FilterTrialIn(
        @Schema(description = "A CEL expression. The endpoint's saved one by default.") @Nullable
        String filter,

        @Schema(description = "The id or eventId of a stored message.") @Size(max = 256) @Nullable
        String msgId,

        @Schema(description = "`svix.ping` by default.", examples = "order.paid")
        @Pattern(regexp = Rules.UID, message = Rules.UID_MESSAGE)
        @Nullable
        String eventType,

        @Schema(description = "The event type's first example by default.") @Nullable
        RawJson payload,

        @Schema(description = "The event's channels.") @Size(max = 10) @Nullable
        List<@NotNull @Pattern(regexp = Rules.CHANNEL, message = Rules.CHANNEL_MESSAGE) String> channels) {}
