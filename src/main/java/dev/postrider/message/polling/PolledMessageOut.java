package dev.postrider.message.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.postrider.base.db.Row;
import dev.postrider.base.json.RawJson;
import dev.postrider.message.MessageOut;
import dev.postrider.outbox.Envelope;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "A message in a polling endpoint's log.")
public record PolledMessageOut(
        @Schema(required = true, description = "Its place in the log, counted from 1.")
        long offset,

        @Schema(
                required = true,
                description = "The message's id. A resent message comes again under a new offset.",
                examples = "msg_2bVxQ0mJ8cT5nYh3LrW7sKd1EfA")
        String id,

        @Schema(required = true, description = "Its event type.", examples = "order.paid")
        String eventType,

        @Schema(
                required = true,
                description =
                        "The payload as it was sent; `{\"expired\":true}` once it is gone, `{}` beside `rawPayload`, and `{\"raw\": text}` for a body that is not a JSON object.")
        RawJson payload,

        @Schema(description = "With `raw`: the body, unless it is gone.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        String rawPayload,

        @Schema(description = "Holds `content-type` if the sender gave one.") @Nullable
        Map<String, String> headers,

        @Schema(description = "The sender's own id for it.") @Nullable
        String eventId,

        @Schema(description = "Its channels.") @Nullable List<String> channels,
        @Schema(description = "Its tags.") @Nullable List<String> tags,

        @Schema(description = "Until when it was held.") @Nullable
        Instant deliverAt,

        @Schema(required = true, description = "When it was accepted.")
        Instant timestamp) {

    static PolledMessageOut of(Row row, boolean raw) {
        byte[] body = row.bytesOrNull("payload");
        String contentType = row.textOrNull("content_type");
        Envelope envelope = Envelope.of(row);
        return new PolledMessageOut(
                row.number("log_offset"),
                row.text("id"),
                envelope.eventType(),
                body == null
                        ? MessageOut.EXPIRED
                        : raw ? RawJson.EMPTY : MessageOut.shown(body, row.flag("is_json_object")),
                raw && body != null ? new String(body, UTF_8) : null,
                contentType == null ? null : Map.of("content-type", contentType),
                envelope.eventId(),
                envelope.channels(),
                envelope.tags(),
                envelope.deliverAt(),
                row.instant("created_at"));
    }
}
