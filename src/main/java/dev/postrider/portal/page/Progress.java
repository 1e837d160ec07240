package dev.postrider.portal.page;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.json.Json;
import dev.postrider.tenancy.task.TaskOut;
import dev.postrider.tenancy.task.TaskStatus;
import org.jspecify.annotations.Nullable;

/** How far a recovery has come. */
public record Progress(TaskOut task) {
    /** Reading it passes over the rest, which for another kind of task may be a megabyte. */
    private record Outcome(
            long messagesSent,
            long messagesSkipped,
            long messagesWaiting,
            @Nullable String error) {}

    public boolean ended() {
        return task.status() != TaskStatus.RUNNING;
    }

    public Badge badge() {
        return switch (task.status()) {
            case RUNNING -> new Badge("Running", Badge.Tone.WARN);
            case FINISHED -> new Badge("Finished", Badge.Tone.GOOD);
            case FAILED -> new Badge("Stopped", Badge.Tone.BAD);
        };
    }

    public long percent() {
        long total = requireNonNullElse(task.progress().total(), 0L);
        if (task.status() == TaskStatus.FINISHED) {
            return 100;
        }
        return total == 0 ? 0 : Math.min(99, 100 * task.progress().done() / total);
    }

    public long queued() {
        return outcome().messagesSent();
    }

    public long skipped() {
        return outcome().messagesSkipped();
    }

    /** The retries that a recovery left to their schedule. */
    public long waiting() {
        return outcome().messagesWaiting();
    }

    public String error() {
        return requireNonNullElse(outcome().error(), "");
    }

    private Outcome outcome() {
        return Json.read(task.data().bytes(), Outcome.class);
    }
}
