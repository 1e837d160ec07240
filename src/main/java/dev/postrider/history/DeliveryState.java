package dev.postrider.history;

import dev.postrider.base.db.Row;
import dev.postrider.outbox.Ending;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "Where one delivery stands.")
public record DeliveryState(
        @Schema(
                required = true,
                description =
                        "Its status. Unless `expanded_statuses` is set, canceled shows as fail, or as success if a transformation canceled it.")
        Status status,

        @Schema(
                required = true,
                description = "The status in a word.",
                enumeration = {"success", "pending", "fail", "sending", "canceled"})
        String statusText,

        @Schema(description = "When the next attempt is due.") @Nullable
        Instant nextAttempt,

        @Schema(description = "Why it ended without success.") @Nullable
        Ending endReason) {

    /** From a row of the view delivery_state. Older SDKs fail on the status canceled, so they must ask for it. */
    static DeliveryState of(Row row, boolean expandedStatuses) {
        Status stored = Status.ofStored(row.text("status"));
        Ending reason = row.textOrNull("reason") == null ? null : Ending.of(row.text("reason"));
        Status shown = stored;
        if (stored == Status.CANCELED && !expandedStatuses) {
            shown = reason == Ending.CANCELED_BY_TRANSFORMATION ? Status.SUCCESS : Status.FAIL;
        }
        return new DeliveryState(shown, shown.text(), row.instantOrNull("next_attempt_at"), reason);
    }
}
