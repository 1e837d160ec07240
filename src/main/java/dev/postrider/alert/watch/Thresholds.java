package dev.postrider.alert.watch;

import dev.postrider.alert.AlertState;
import dev.postrider.alert.watch.Observation.Retries;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** When an endpoint's state changes. Time in which we failed to try an endpoint never changes it. */
record Thresholds(Duration alertAfter, Duration disableAfter) {
    private static final Duration NOTICE = Duration.ofDays(1);

    /** A day before it is disabled, but no earlier than half-way there from the first alert. */
    Duration warnAfter() {
        return Collections.max(List.of(
                disableAfter.minus(NOTICE), alertAfter.plus(disableAfter).dividedBy(2), alertAfter));
    }

    /** The state to announce, if any. It is the same again for a new streak that no success came before. */
    Optional<AlertState> next(Observation seen, Instant now) {
        Observation.Announced announced = seen.announced();
        Observation.Streak streak = seen.streak();
        if (seen.succeededAt() != null) {
            return Optional.of(AlertState.RECOVERED);
        }
        if (streak == null) {
            return Optional.empty();
        }
        // A retry that is scheduled tells a failure that lasts from one that nothing has followed.
        boolean failing = hasLasted(streak, alertAfter, streak.retries() == Retries.SCHEDULED, now);
        boolean soon = hasLasted(streak, warnAfter(), streak.retries() != Retries.DUE, now);
        if (announced != null
                && announced.state().isFailing()
                && !streak.since().isAfter(announced.failedUntil())) {
            return soon && announced.state() == AlertState.FAILING
                    ? Optional.of(AlertState.DISABLING_SOON)
                    : Optional.empty();
        }
        if (!failing
                || (announced != null
                        && !announced.state().isFailing()
                        && streak.lastAttemptAt().isBefore(announced.failedUntil()))) {
            return Optional.empty();
        }
        return Optional.of(soon ? AlertState.DISABLING_SOON : AlertState.FAILING);
    }

    private static boolean hasLasted(Observation.Streak streak, Duration length, boolean silenceCounts, Instant now) {
        return !streak.since().plus(length).isAfter(silenceCounts ? now : streak.lastAttemptAt());
    }
}
