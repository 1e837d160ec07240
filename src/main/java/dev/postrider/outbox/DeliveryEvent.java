package dev.postrider.outbox;

import dev.postrider.base.db.Row;

/** A turn in a delivery's life that its tenant is told of: failing, exhausted or recovered. */
public record DeliveryEvent(String endpointId, String messageId, String kind) {
    public static DeliveryEvent of(Row row) {
        return new DeliveryEvent(row.text("endpoint_id"), row.text("message_id"), row.text("news"));
    }
}
