package dev.postrider.alert.watch;

import dev.postrider.alert.AlertState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an endpoint that is neither disabled, paused nor deleted.
 *
 * @param succeededAt an attempt that succeeded after the failures that were announced
 */
record Observation(
        String endpointId,
        @Nullable Announced announced,
        @Nullable Streak streak,
        @Nullable Instant succeededAt) {
    record Announced(AlertState state, Instant failingSince, Instant failedUntil) {}

    /**
     * @param since is moved on by a pause, and by an outage of ours
     * @param lastAttemptAt from the attempt itself, since an outage of ours moves the streak's own end without one
     */
    record Streak(Instant since, Instant lastAttemptAt, Retries retries) {}

    enum Retries {
        NONE,
        /** Some wait, and none of them should have been made yet. */
        SCHEDULED,
        /** One is due or under way. Its outcome will say more, and it may be we who are late. */
        DUE
    }
}
