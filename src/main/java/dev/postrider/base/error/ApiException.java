package dev.postrider.base.error;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Supplier;

/** A refusal, with its answer. It is the caller's doing or a known condition, so it carries no stack trace. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MOST_PROBLEMS = 20;

    private final int status;
    private final transient ErrorBody body;
    private final long retryAfterSeconds;

    private ApiException(int status, ErrorBody body, long retryAfterSeconds) {
        super(describe(body), null, false, false);
        this.status = status;
        this.body = body;
        this.retryAfterSeconds = retryAfterSeconds;
    }

    public static ApiException of(int status, String code, String detail) {
        return new ApiException(status, new ErrorBody.Coded(code, detail), 0);
    }

    public static ApiException badRequest(String code, String detail) {
        return of(400, code, detail);
    }

    public static ApiException unauthenticated(String detail) {
        return of(401, "authentication_failed", detail);
    }

    public static ApiException forbidden(String detail) {
        return of(403, "insufficient access", detail);
    }

    public static ApiException notFound(String thing) {
        return of(404, "not_found", "No such " + thing + ".");
    }

    public static ApiException conflict(String detail) {
        return of(409, "conflict", detail);
    }

    public static ApiException tooLarge(String detail) {
        return of(413, "payload_too_large", detail);
    }

    /** The field is a path in the body, with dots between its parts. */
    public static ApiException invalidField(String field, String cause) {
        return invalid(ErrorBody.Problem.badValue(List.of(("body." + field).split("\\.")), cause));
    }

    public static ApiException invalidQuery(String parameter, String cause) {
        return invalid(ErrorBody.Problem.badValue(List.of("query", parameter), cause));
    }

    public static ApiException invalid(ErrorBody.Problem problem) {
        return invalid(List.of(problem));
    }

    public static ApiException invalid(List<ErrorBody.Problem> problems) {
        return new ApiException(
                422,
                new ErrorBody.Invalid(problems.stream().limit(MOST_PROBLEMS).toList()),
                0);
    }

    /** Runs a parser that complains with IllegalArgumentException, and pins its complaint on a field of the body. */
    public static <T> T parsing(String field, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw invalidField(field, requireNonNullElse(e.getMessage(), "is not valid"));
        }
    }

    public static ApiException rateLimited(String detail, long retryAfterSeconds) {
        return new ApiException(429, new ErrorBody.Coded("rate_limited", detail), retryAfterSeconds);
    }

    public static ApiException overloaded() {
        return new ApiException(
                503, new ErrorBody.Coded("overloaded", "The server is too busy. Try again shortly."), 1);
    }

    public static ApiException unavailable(String cause) {
        return new ApiException(
                503,
                new ErrorBody.Coded("unavailable", cause + " Try again shortly, with the same Idempotency-Key."),
                2);
    }

    public int status() {
        return status;
    }

    public ErrorBody body() {
        return body;
    }

    /** Zero when trying again will not help. */
    public long retryAfterSeconds() {
        return retryAfterSeconds;
    }

    private static String describe(ErrorBody body) {
        if (body instanceof ErrorBody.Invalid invalid) {
            return invalid.detail().stream()
                    .map(problem -> String.join(".", problem.loc()) + ": " + problem.msg())
                    .collect(joining("; "));
        }
        return ((ErrorBody.Coded) body).detail();
    }
}
