package dev.postrider.dispatch.telemetry;

import dev.postrider.dispatch.attempt.AttemptOutcome;
import dev.postrider.wire.egress.Failure;
import dev.postrider.wire.egress.RequestOutcome;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The fixed set of names for how an attempt ended. */
final class OutcomeLabels {
    private static final List<String> FAILURES = Stream.of(Failure.values())
            .map(failure -> failure.name().toLowerCase(Locale.ROOT))
            .toList();

    static final List<String> ALL = Stream.concat(
                    Stream.of("success", "http_4xx", "http_5xx", "http_other"), FAILURES.stream())
            // An outage is never an attempt.
            .filter(label -> !label.equalsIgnoreCase(Failure.OUTAGE.name()))
            .toList();

    private OutcomeLabels() {}

    @SuppressWarnings("EnumOrdinal")
    static String of(AttemptOutcome.Attempted attempt) {
        if (attempt.exchange() instanceof RequestOutcome.Failed failed) {
            return FAILURES.get(failed.failure().ordinal());
        }
        return switch (attempt.statusCode() / 100) {
            case 2 -> "success";
            case 4 -> "http_4xx";
            case 5 -> "http_5xx";
            default -> "http_other";
        };
    }
}
