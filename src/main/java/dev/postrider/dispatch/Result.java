package dev.postrider.dispatch;

import dev.postrider.courier.Trip;
import dev.postrider.outbox.Lease;

/** What the recorder is asked to store. */
sealed interface Result {
    Lease lease();

    /** An admitted job is over. */
    record Finished(Job job, Trip trip) implements Result {
        @Override
        public Lease lease() {
            return job.lease;
        }
    }

    /** A row that this node has no room for goes back as it was. */
    record Declined(Lease lease) implements Result {}

    record Renewal(Lease lease) implements Result {}
}
