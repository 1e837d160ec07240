package dev.postrider.message;

import dev.postrider.base.paging.Portions;
import dev.postrider.endpoint.controls.StoredFilters;
import dev.postrider.outbox.Envelope;
import dev.postrider.tenancy.access.Caller;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs an endpoint's filter over stored messages, for a caller that holds a connection meanwhile and so has little time. */
@Singleton
public final class FilterRun {
    private static final Duration LONGEST = Duration.ofMillis(500);

    public record Subject(String messageId, Envelope envelope, int payloadBytes) {}

    public enum Verdict {
        WANTED,
        UNWANTED,
        PAYLOAD_GONE
    }

    private final Messages messages;
    private final StoredFilters filters;
    private final Clock clock;

    public FilterRun(Messages messages, StoredFilters filters, Clock clock) {
        this.messages = messages;
        this.filters = filters;
        this.clock = clock;
    }

    /** When the runs of a step that begins now must end. */
    public Instant deadline() {
        return clock.instant().plus(LONGEST);
    }

    /**
     * The verdicts on the first rows: as many as there is time for, and one at least, so that the caller gets on.
     *
     * @param subjectOf gives null for a row that passes unseen
     */
    public <T> List<Verdict> first(
            Caller caller,
            String appId,
            String filter,
            Instant deadline,
            List<T> rows,
            Function<T, @Nullable Subject> subjectOf) {
        List<Verdict> verdicts = new ArrayList<>();
        for (List<T> portion : Portions.of(rows, row -> bytesOf(subjectOf.apply(row)))) {
            Map<String, Messages.Stored> payloads = messages.payloads(
                    caller,
                    appId,
                    portion.stream()
                            .map(subjectOf)
                            .filter(Objects::nonNull)
                            .map(Subject::messageId)
                            .toList());
            for (T row : portion) {
                if (!verdicts.isEmpty() && clock.instant().isAfter(deadline)) {
                    return verdicts;
                }
                Subject subject = subjectOf.apply(row);
                verdicts.add(
                        subject == null ? Verdict.WANTED : verdict(filter, subject, payloads.get(subject.messageId())));
            }
        }
        return verdicts;
    }

    private Verdict verdict(String filter, Subject subject, Messages.@Nullable Stored payload) {
        if (payload == null) {
            return Verdict.PAYLOAD_GONE;
        }
        return filters.wants(filter, subject.envelope(), payload.bytes()) ? Verdict.WANTED : Verdict.UNWANTED;
    }

    private static int bytesOf(@Nullable Subject subject) {
        return subject == null ? 0 : subject.payloadBytes();
    }
}
