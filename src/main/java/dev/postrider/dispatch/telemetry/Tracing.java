package dev.postrider.dispatch.telemetry;

import dev.postrider.base.settings.Settings;
import dev.postrider.dispatch.attempt.AttemptOutcome;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Submission;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** The hooks for traces. With tracing off, each is one null check, and no class of OpenTelemetry is loaded. */
@Singleton
public final class Tracing {
    private final @Nullable Spans spans;

    Tracing(Settings settings) {
        spans = settings.traces().isPresent() ? new Spans(settings.traces().get()) : null;
    }

    /** Begins the span of a request that sends a message. It ends with the answer. */
    public void accepting(RoutingContext request) {
        if (spans != null) {
            spans.accepting(request);
        }
    }

    /** Has the message carry the trace of the request that this thread serves. */
    public Submission stamp(Submission submission) {
        return spans == null ? submission : spans.stamp(submission);
    }

    public void finished(Lease lease, @Nullable String traceParent, AttemptOutcome outcome) {
        if (spans != null && outcome instanceof AttemptOutcome.Attempted attempt) {
            spans.attempted(lease, traceParent, attempt);
        }
    }

    /** Runs after the shutdown observers, so the attempts of the drain are exported too. */
    @PreDestroy
    void flush() {
        if (spans != null) {
            spans.close();
        }
    }
}
