package dev.postrider.outbox;

import dev.postrider.base.db.Row;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What decides where a message goes, and when.
 *
 * @param onlyEndpointId set for an example, which goes to that endpoint whatever the filters say
 */
public record Envelope(
        String eventType,
        @Nullable String eventId,
        @Nullable List<String> channels,
        @Nullable List<String> tags,
        @Nullable String orderingKey,
        @Nullable Instant deliverAt,
        @Nullable String onlyEndpointId) {

    public static Envelope of(String eventType) {
        return new Envelope(eventType, null, null, null, null, null, null);
    }

    public static Envelope example(String eventType, String endpointId) {
        return new Envelope(eventType, null, null, null, null, null, endpointId);
    }

    /** From a row of the message table. */
    public static Envelope of(Row row) {
        return new Envelope(
                row.text("event_type"),
                row.textOrNull("event_id"),
                row.textsOrNull("channels"),
                row.textsOrNull("tags"),
                row.textOrNull("ordering_key"),
                row.instantOrNull("deliver_at"),
                row.textOrNull("only_endpoint_id"));
    }
}
