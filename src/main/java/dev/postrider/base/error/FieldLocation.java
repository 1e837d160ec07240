package dev.postrider.base.error;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where in a request something stands, for a complaint about it. */
public record FieldLocation(@Nullable FieldLocation parent, String step) {
    public static final FieldLocation BODY = new FieldLocation(null, "body");

    public FieldLocation at(Object keyOrIndex) {
        return new FieldLocation(this, keyOrIndex.toString());
    }

    public ApiException refusal(String cause) {
        return ApiException.invalid(problem(cause));
    }

    public ErrorBody.Problem problem(String cause) {
        return ErrorBody.Problem.badValue(steps(), cause);
    }

    /** Runs work that takes what stands here for the whole body, and moves its complaints here. */
    public <T> T asBody(Supplier<T> work) {
        try {
            return work.get();
        } catch (ApiException e) {
            throw e.body() instanceof ErrorBody.Invalid invalid
                    ? ApiException.invalid(
                            invalid.detail().stream().map(this::moved).toList())
                    : e;
        }
    }

    private ErrorBody.Problem moved(ErrorBody.Problem problem) {
        return new ErrorBody.Problem(
                Stream.concat(steps().stream(), problem.loc().stream().skip(1)).toList(),
                problem.msg(),
                problem.type());
    }

    private List<String> steps() {
        Deque<String> steps = new ArrayDeque<>();
        for (FieldLocation place = this; place != null; place = place.parent) {
            steps.push(place.step);
        }
        return List.copyOf(steps);
    }
}
