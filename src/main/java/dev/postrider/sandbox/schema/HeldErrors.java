package dev.postrider.sandbox.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Error;
import com.networknt.schema.path.NodePath;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The memory that the errors of one check hold, with their text and the paths to them: anyOf keeps those of every branch
 * until it ends. It watches the validator's lists, because some keywords add to them directly.
 */
final class HeldErrors {
    static final int MOST_MEBIBYTES = 16;

    private static final int MOST_IN_A_LIST = 20;
    private static final long BYTES_PER_ERROR = 512;

    /** An error keeps a link of the schema's path, and perhaps one of the value's, for each step that led to it. */
    private static final long BYTES_PER_STEP = 64;

    /** A keyword or branch, with the list for its errors, and that list's size and the bytes held when it began. */
    private record Step(List<Error> errors, int earlier, long bytes, boolean dropsErrors) {}

    private final Deque<Step> underWay = new ArrayDeque<>();
    private long bytes;

    /** {@code dropsErrors} is for a keyword that tries values one by one, and forgets the errors of each. */
    void begin(List<Error> errors, boolean dropsErrors) {
        Step outer = underWay.peek();
        if (outer != null && !isSame(outer.errors(), errors)) {
            if (outer.dropsErrors() && errors.isEmpty()) {
                bytes = outer.bytes();
            }
            trim(outer.errors());
            hold(Math.max(bytes, withErrorsOf(outer)));
        }
        underWay.push(new Step(errors, errors.size(), bytes, dropsErrors));
    }

    void end() {
        Step step = underWay.pop();
        boolean trimmed = trim(step.errors());
        if (step.errors().size() <= step.earlier()) {
            bytes = step.bytes();
            return;
        }
        long least = withErrorsOf(step);
        long kept = trimmed ? Math.min(bytes, least + pathsOf(step)) : bytes;
        hold(Math.max(kept, least) + BYTES_PER_STEP);
    }

    void add(List<Error> errors, Error error) {
        if (errors.size() < MOST_IN_A_LIST) {
            hold(bytes + bytesOf(error));
            errors.add(error);
        }
    }

    private void hold(long total) {
        bytes = total;
        if (bytes > (MOST_MEBIBYTES << 20)) {
            throw new ValidationBudget.Exhausted();
        }
    }

    private static boolean trim(List<Error> errors) {
        boolean tooLong = errors.size() > MOST_IN_A_LIST;
        if (tooLong) {
            errors.subList(MOST_IN_A_LIST, errors.size()).clear();
        }
        return tooLong;
    }

    private static long withErrorsOf(Step step) {
        long total = step.bytes();
        for (int i = step.earlier(); i < step.errors().size(); i++) {
            total += bytesOf(step.errors().get(i));
        }
        return total;
    }

    /** As if they shared no link. */
    private static long pathsOf(Step step) {
        long links = 0;
        for (int i = step.earlier(); i < step.errors().size(); i++) {
            for (NodePath link = step.errors().get(i).getEvaluationPath(); link != null; link = link.getParent()) {
                links++;
            }
        }
        return links * BYTES_PER_STEP;
    }

    private static long bytesOf(Error error) {
        long total = BYTES_PER_ERROR;
        Object[] arguments = error.getArguments();
        JsonNode value = error.getInstanceNode();
        for (int i = 0; arguments != null && i < arguments.length; i++) {
            // The payload's own text is in memory anyway.
            if (arguments[i] instanceof String text && !(value != null && isSame(text, value.textValue()))) {
                total += (long) Character.BYTES * text.length();
            }
        }
        return total;
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(Object one, @Nullable Object other) {
        return one == other;
    }
}
