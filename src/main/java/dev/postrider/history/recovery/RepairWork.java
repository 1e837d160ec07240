package dev.postrider.history.recovery;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.paging.Order;
import dev.postrider.message.FilterRun;
import dev.postrider.outbox.Retries;
import dev.postrider.tenancy.task.TaskType;
import dev.postrider.tenancy.task.TaskWork;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The steps of a repair, for a task and for the automatic repair alike. */
@Singleton
public final class RepairWork implements TaskWork<Repair> {
    public static final int STEP = ReplayWork.STEP;

    /** {@code rest} is null if nothing is left. */
    record Retried(@Nullable IdRange rest, int sent, int items) {}

    private final ReplayWork replays;
    private final Retries retries;
    private final FilterRun filterRun;

    RepairWork(ReplayWork replays, Retries retries, FilterRun filterRun) {
        this.replays = replays;
        this.retries = retries;
        this.filterRun = filterRun;
    }

    @Override
    public Set<TaskType> types() {
        return Set.of(TaskType.REPAIR);
    }

    @Override
    public Class<Repair> stateType() {
        return Repair.class;
    }

    @Override
    public long count(TaskType type, Repair repair) {
        return (repair.failed() == null ? 0 : replays.count(TaskType.RECOVER, repair.replayOf(repair.failed())))
                + (repair.missed() == null
                        ? 0
                        : replays.count(TaskType.REPLAY_MISSING, repair.replayOf(repair.missed())))
                + retries.count(repair.endpointId(), MOST_COUNTED);
    }

    @Override
    public Step<Repair> step(TaskType type, Repair repair) {
        replays.requireOpen(repair.endpointId());
        return step(repair);
    }

    public Step<Repair> step(Repair repair) {
        if (repair.failed() != null) {
            return resend(repair, TaskType.RECOVER, repair.failed());
        }
        if (repair.missed() != null) {
            return resend(repair, TaskType.REPLAY_MISSING, repair.missed());
        }
        Retried retried = retry(
                repair.endpointId(),
                requireNonNull(repair.waiting()),
                repair.failures().automatic());
        return stepTo(
                repair.advanced(retried.rest(), repair.sent() + retried.sent(), repair.skipped()), retried.items());
    }

    /** Brings forward the oldest retries of the range. */
    Retried retry(String endpointId, IdRange range, boolean automatic) {
        List<Retries.Retry> found = retries.list(endpointId, range.above(), range.below(), Order.ASCENDING, STEP);
        List<String> ids = found.stream()
                .filter(retry -> !automatic || retry.repairs() < RecentFailures.MOST_REPAIRS)
                .map(Retries.Retry::messageId)
                .toList();
        return new Retried(
                found.size() < STEP ? null : range.after(found.get(STEP - 1).messageId()),
                retries.bringForward(endpointId, ids, automatic),
                found.size());
    }

    private Step<Repair> resend(Repair repair, TaskType type, IdRange range) {
        ReplayWork.Portion portion =
                replays.queueNext(type, repair.replayOf(range), repair.failures(), filterRun.deadline());
        Replay after = portion.replay();
        return stepTo(
                repair.advanced(portion.last() ? null : after.range(), after.sent(), after.skipped()), portion.items());
    }

    private static Step<Repair> stepTo(Repair after, int items) {
        return new Step<>(
                after.waiting() == null ? null : after, new ReplayWork.Data(after.sent(), after.skipped()), items);
    }
}
