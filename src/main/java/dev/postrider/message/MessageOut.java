package dev.postrider.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.postrider.base.db.Row;
import dev.postrider.base.json.RawJson;
import dev.postrider.outbox.Content;
import dev.postrider.outbox.Envelope;
import dev.postrider.outbox.Message;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "An accepted message.")
public record MessageOut(
        @Schema(
                required = true,
                description = "The message's id, which receivers get as webhook-id.",
                examples = "msg_2bVxQ0mJ8cT5nYh3LrW7sKd1EfA")
        String id,

        @Schema(required = true, description = "Its event type.", examples = "order.paid")
        String eventType,

        @Schema(
                required = true,
                description =
                        "The payload as it was sent; `{}` without `with_content`, `{\"expired\":true}` once it is gone, and `{\"raw\": text}` for a raw payload that is not a JSON object.")
        RawJson payload,

        @Schema(description = "Your own id for it.") @Nullable
        String eventId,

        @Schema(description = "Its channels.") @Nullable List<String> channels,
        @Schema(description = "Its tags.") @Nullable List<String> tags,

        @Schema(description = "Its key on ordered endpoints.") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
        String orderingKey,

        @Schema(description = "Until when it is held.") @Nullable
        Instant deliverAt,

        @Schema(required = true, description = "When it was accepted.")
        Instant timestamp) {

    public static final RawJson EXPIRED = RawJson.of("{\"expired\":true}");

    public static MessageOut of(Message message, boolean withContent) {
        Content content = message.content();
        return of(
                message.id(),
                message.createdAt(),
                message.envelope(),
                withContent ? shown(content.payload(), content.isJsonObject()) : RawJson.EMPTY);
    }

    /** From a row of the message table. */
    public static MessageOut withoutContent(Row row) {
        return of(row.text("id"), row.instant("created_at"), Envelope.of(row), RawJson.EMPTY);
    }

    public MessageOut withPayload(RawJson shown) {
        return new MessageOut(id, eventType, shown, eventId, channels, tags, orderingKey, deliverAt, timestamp);
    }

    public static RawJson shown(byte[] payload, boolean isJsonObject) {
        return isJsonObject ? new RawJson(payload) : RawJson.holdingText("raw", payload);
    }

    private static MessageOut of(String id, Instant createdAt, Envelope envelope, RawJson payload) {
        return new MessageOut(
                id,
                envelope.eventType(),
                payload,
                envelope.eventId(),
                envelope.channels(),
                envelope.tags(),
                envelope.orderingKey(),
                envelope.deliverAt(),
                createdAt);
    }
}
