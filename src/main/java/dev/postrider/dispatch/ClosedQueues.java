package dev.postrider.dispatch;

import dev.postrider.base.db.AccountBatcher;
import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.share.AccountQueues;
import dev.postrider.endpoint.EndpointOutline;
import dev.postrider.outbox.Outbox;
import dev.postrider.outbox.Queues;
import jakarta.inject.Singleton;
import java.util.List;

/** Ends the parked deliveries of disabled and deleted endpoints, whose queues this node has adopted, in their owners' turns. */
@Singleton
final class ClosedQueues {
    private static final int ENDPOINTS_AT_ONCE = 50;
    private static final String JOB = "end the deliveries of closed endpoints";

    private final Outbox outbox;
    private final Queues queues;
    private final EndpointLanes lanes;
    private final ClaimerWakeup wakeup;
    private final PeriodicJobs jobs;
    private final AccountBatcher<String> endpointIds;

    ClosedQueues(
            Outbox outbox,
            Queues queues,
            ClaimerWakeup wakeup,
            Dispatcher dispatcher,
            DatabaseTurns turns,
            PeriodicJobs jobs) {
        this.outbox = outbox;
        this.queues = queues;
        this.lanes = dispatcher.lanes;
        this.wakeup = wakeup;
        this.jobs = jobs;
        this.endpointIds = new AccountBatcher<>(
                turns,
                new AccountQueues<>(ENDPOINTS_AT_ONCE, id -> 0, lanes.adoptions),
                this::endPortion,
                (ids, failure) -> {
                    jobs.report(JOB, failure);
                    // Or these queues would stay ours, with nobody to look at them.
                    lanes.forgetOwnership();
                });
    }

    void add(EndpointOutline endpoint) {
        endpointIds.add(endpoint.account(), endpoint.id());
    }

    /** A queue that has more left is due again at once. */
    private int endPortion(List<String> ids) {
        int done = 0;
        int ended = 0;
        try {
            while (done < ids.size() && ended < Outbox.ENDED_AT_ONCE) {
                ended += outbox.endParkedIfClosed(ids.get(done++));
            }
        } catch (RuntimeException e) {
            // Its queue is given up below, and so comes again.
            jobs.report(JOB, e);
        }
        queues.settle(ids.subList(0, done), lanes.ownedOf(ids.subList(0, done)));
        if (ended > 0) {
            wakeup.wakeForParkedWork();
        }
        return done;
    }
}
