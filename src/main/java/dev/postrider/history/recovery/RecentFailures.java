package dev.postrider.history.recovery;

import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.id.IdKind;
import java.time.Instant;

/**
 * The failed deliveries that a repair resends: those whose last failure came at or after a time.
 *
 * @param automatic whether it leaves those that have had their {@link #MOST_REPAIRS}
 */
public record RecentFailures(Instant since, boolean automatic) {
    /** How often a delivery is repaired automatically while it waits, and again once it has failed. */
    public static final int MOST_REPAIRS = 5;

    /** On the delivery {@code d}. One that failed before such times were stored goes by the age of its message. */
    public static final String CONDITION =
            "coalesce(d.failed_at >= :failedSince, d.message_id > :acceptedSince) and (not :automatic or coalesce(d.repairs, 0) < "
                    + MOST_REPAIRS + ")";

    public NamedQuery bind(NamedQuery query) {
        return query.set("failedSince", since)
                .set("acceptedSince", IdKind.MESSAGE.boundary(since))
                .set("automatic", automatic);
    }
}
