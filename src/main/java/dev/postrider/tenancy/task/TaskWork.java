package dev.postrider.tenancy.task;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The work of some types of task. Each step runs in one transaction that also stores the state after it, so a step
 * happens exactly once. Keep a step under a second. An {@link dev.postrider.base.error.ApiException} fails the task.
 *
 * @param <S> what was asked and how far it has come; stored as JSON, so a later release must still read it
 */
public interface TaskWork<S> {
    /** Where counting stops, so that it is quick. The total then grows with the work. */
    int MOST_COUNTED = 2_000_000;

    /**
     * What a step leaves behind.
     *
     * @param state null when the task has finished
     * @param data the result so far
     * @param items how many items this step looked at
     */
    record Step<S>(@Nullable S state, Object data, int items) {}

    Set<TaskType> types();

    Class<S> stateType();

    /** How many items there are. Asked once, before the first step. */
    long count(TaskType type, S state);

    Step<S> step(TaskType type, S state);
}
