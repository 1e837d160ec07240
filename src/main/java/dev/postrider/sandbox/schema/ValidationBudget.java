package dev.postrider.sandbox.schema;

import static java.util.Objects.requireNonNull;

import com.networknt.schema.ExecutionContext;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Bounds one check in time, stack and memory. The validator passes through here at every keyword. */
final class ValidationBudget extends ExecutionContext {
    /** An Error, because the validator catches and logs exceptions. */
    static final class Exhausted extends VirtualMachineError {
        private static final long serialVersionUID = 1L;
    }

    private static final long MOST_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int MOST_NESTED_SCHEMAS = 600;
    private static final ThreadLocal<ValidationBudget> CURRENT = new ThreadLocal<>();

    private final long processorDeadline;
    private long nextLook;

    private final HeldErrors held = new HeldErrors();

    private ValidationBudget(long deadline) {
        long now = ProcessorTime.nanos();
        processorDeadline = Math.min(deadline, now + MOST_NANOS);
        nextLook = System.nanoTime() + processorDeadline - now;
    }

    /** For several checks on this thread to share, in its processor time. */
    static long deadlineIn(Duration time) {
        return ProcessorTime.nanos() + time.toNanos();
    }

    /** The check ends after its own second, or at the deadline if that comes first. */
    static <T> T within(long deadline, Function<ValidationBudget, T> check) {
        ValidationBudget budget = new ValidationBudget(deadline);
        CURRENT.set(budget);
        try {
            return check.apply(budget);
        } finally {
            CURRENT.remove();
        }
    }

    /** For the regular expressions, which the validator does not tell whose check they serve. */
    static ValidationBudget current() {
        return requireNonNull(CURRENT.get());
    }

    /** Counts processor time, so that a busy node does not refuse a good payload. That clock is slow to read. */
    void spend() {
        long now = System.nanoTime();
        if (now - nextLook > 0) {
            long left = processorDeadline - ProcessorTime.nanos();
            if (left <= 0) {
                throw new Exhausted();
            }
            nextLook = now + left;
        }
    }

    @Override
    public void evaluationPathAddLast(String keyword) {
        spend();
        if (getEvaluationSchema().size() > MOST_NESTED_SCHEMAS) {
            throw new Exhausted();
        }
        held.begin(getErrors(), keyword.equals("contains") || keyword.equals("propertyNames"));
        super.evaluationPathAddLast(keyword);
    }

    @Override
    public void evaluationPathAddLast(int index) {
        spend();
        held.begin(getErrors(), false);
        super.evaluationPathAddLast(index);
    }

    @Override
    public void evaluationPathRemoveLast() {
        super.evaluationPathRemoveLast();
        held.end();
    }

    @Override
    public void addError(com.networknt.schema.Error error) {
        // One keyword may build thousands, each with a copy of its part of the schema.
        spend();
        held.add(getErrors(), error);
    }
}
