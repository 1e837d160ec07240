package dev.postrider.dispatch;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** When to try again. */
public final class RetryPolicy {
    /** Half of the 10% by which a retry may be late. The other half is for finding and starting it. */
    private static final double MOST_JITTER = 0.05;

    private static final Duration RETRY_AFTER_CAP = Duration.ofHours(1);

    private RetryPolicy() {}

    /**
     * Gives the time of the next attempt.
     *
     * @param earlierFailures those before the one that has just happened
     * @param chance a random number from 0 to 1
     * @return empty when the schedule is used up
     */
    static Optional<Instant> next(
            List<Duration> schedule,
            int earlierFailures,
            Instant failedAt,
            Optional<String> retryAfter,
            double chance) {
        if (earlierFailures >= schedule.size()) {
            return Optional.empty();
        }
        Duration gap = schedule.get(earlierFailures);
        Duration scheduled = gap.plusMillis((long) (gap.toMillis() * MOST_JITTER * chance));
        return Optional.of(Collections.max(List.of(
                failedAt.plus(scheduled), endOfPause(retryAfter, failedAt).orElse(failedAt))));
    }

    /** Until when a Retry-After header holds off the next attempt. */
    public static Optional<Instant> endOfPause(Optional<String> retryAfter, Instant failedAt) {
        return retryAfter
                .flatMap(text -> RetryAfter.parse(text, failedAt))
                .map(asked -> failedAt.plus(Collections.min(List.of(asked, RETRY_AFTER_CAP))));
    }
}
