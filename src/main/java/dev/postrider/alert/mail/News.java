package dev.postrider.alert.mail;

import dev.postrider.alert.AlertState;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/**
 * The endpoints in one state that a recipient has not been told of.
 *
 * @param firstAt when the first of them came to be in it, and {@code lastAt} the last
 * @param othersMayFollow whether another endpoint of the application is on its way there
 * @param relapsesHeldUntil when the first of them that keeps failing and recovering may be reported again
 * @param lastMailedAt when the recipient last got a mail about this state
 */
record News(
        AlertState state,
        Instant firstAt,
        Instant lastAt,
        boolean othersMayFollow,
        Instant relapsesHeldUntil,
        Instant lastMailedAt) {
    private static final Duration SHORTEST_QUIET = Duration.ofSeconds(10);
    private static final Duration LONGEST_QUIET = Duration.ofMinutes(5);
    private static final int MOST_QUIETS = 6;

    /** Lets the counts catch up with the attempts. */
    private static final Duration SETTLING = Duration.ofSeconds(2);

    /** Waits for the endpoints that follow each other, so that they share a mail. */
    Instant readyAt(Duration alertAfter) {
        Duration quiet = Collections.min(
                List.of(Collections.max(List.of(alertAfter.dividedBy(12), SHORTEST_QUIET)), LONGEST_QUIET));
        Instant gathered = Collections.min(List.of(
                lastAt.plus(othersMayFollow ? quiet : SETTLING), firstAt.plus(quiet.multipliedBy(MOST_QUIETS))));
        return Collections.max(List.of(gathered, relapsesHeldUntil, lastMailedAt.plus(alertAfter)));
    }
}
