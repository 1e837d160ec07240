package dev.postrider.history.stats;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** From {@code since} up to, and not including, {@code until}. No end means up to now. */
public record Period(Instant since, @Nullable Instant until) {
    private static final Duration LONGEST = Duration.ofDays(28);

    /** What a client's clock may be ahead of ours, or its request on the way. */
    private static final Duration SLACK = Duration.ofMinutes(1);

    static Period of(@Nullable Instant since, @Nullable Instant until, Instant now) {
        if (until != null && until.isAfter(now.plus(SLACK))) {
            throw ApiException.badRequest("invalid_range", "until must not be in the future.");
        }
        Instant start = since != null ? since : requireNonNullElse(until, now).minus(LONGEST);
        if (start.isAfter(requireNonNullElse(until, now.plus(SLACK)))) {
            throw ApiException.badRequest("invalid_range", "since must be before until.");
        }
        if (until != null && start.plus(LONGEST).plus(SLACK).isBefore(until)) {
            throw ApiException.badRequest("invalid_range", "since and until may be at most 28 days apart.");
        }
        return new Period(start, until);
    }
}
