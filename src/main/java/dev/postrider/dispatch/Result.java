package dev.postrider.dispatch;

import dev.postrider.base.share.Account;
import dev.postrider.dispatch.attempt.AttemptOutcome;
import dev.postrider.outbox.Lease;

/** What is to be stored about a leased row. */
sealed interface Result {
    Lease lease();

    Account account();

    /** An admitted job is over. */
    record Finished(Job job, AttemptOutcome outcome) implements Result {
        @Override
        public Lease lease() {
            return job.lease;
        }

        @Override
        public Account account() {
            return job.endpoint.account();
        }
    }

    /** A row that this node has no room for goes back as it was. */
    record Declined(Lease lease, Account account) implements Result {
        Declined(Job job) {
            this(job.lease, job.endpoint.account());
        }
    }
}
