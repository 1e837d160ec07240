package dev.postrider.history.recovery;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A window of time as message ids, both exclusive. A task moves {@code above} up as it goes. */
public record IdRange(String above, String below) {
    static IdRange of(Instant since, @Nullable Instant until, Instant now) {
        // The end is fixed at the start, so that a task does not chase new messages.
        Instant end = until == null || until.isAfter(now) ? now.plusMillis(1) : until;
        if (since.isAfter(requireNonNullElse(until, end))) {
            throw ApiException.invalidField(
                    "since", until == null ? "must not be in the future" : "must be before until");
        }
        return new IdRange(IdKind.MESSAGE.boundary(since), IdKind.MESSAGE.boundary(end));
    }

    /** With no limit but the times themselves, and {@code until} included. */
    static IdRange between(Instant since, Instant until) {
        return new IdRange(IdKind.MESSAGE.boundary(since), IdKind.MESSAGE.boundary(until.plusMillis(1)));
    }

    IdRange after(String messageId) {
        return new IdRange(messageId, below);
    }
}
