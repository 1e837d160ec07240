package dev.postrider.base.error;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.db.DatabaseException;
import dev.postrider.base.text.Unseen;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.net.URLDecoder;
import java.util.concurrent.RejectedExecutionException;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Turns any failure into a JSON answer. */
public final class Errors {
    private static final Logger LOG = Logger.getLogger(Errors.class);

    public static ApiException explain(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof ApiException refusal) {
                return refusal;
            }
        }
        if (DatabaseException.isTemporary(failure)) {
            LOG.warnf("Answering 503: %s", failure.getMessage());
            return ApiException.unavailable("The database is unavailable or busy.");
        }
        if (DatabaseException.isDuplicate(failure)) {
            return ApiException.conflict("Another request has just created the same thing.");
        }
        if (failure instanceof RejectedExecutionException) {
            return ApiException.overloaded();
        }
        if (failure instanceof WebApplicationException web && web.getResponse().getStatus() < 500) {
            return switch (web.getResponse().getStatus()) {
                case 404 -> ApiException.notFound("route");
                case 405 -> ApiException.of(405, "method_not_allowed", "This route does not take that method.");
                default ->
                    ApiException.of(
                            web.getResponse().getStatus(),
                            "generic_error",
                            web.getResponse().getStatusInfo().getReasonPhrase());
            };
        }
        LOG.error("Answering 500", failure);
        return ApiException.of(
                500,
                "server_error",
                "Something went wrong on our side. The server's log has the cause, under this Request-Id.");
    }

    /** An id that is not found may look right. */
    public static ApiException explain(Throwable failure, HttpServerRequest request) {
        ApiException refusal = explain(failure);
        if (refusal.status() != 404 || !(refusal.body() instanceof ErrorBody.Coded error)) {
            return refusal;
        }
        // The gate has refused a path with a malformed escape.
        String hint = Unseen.hint(URLDecoder.decode(request.path(), UTF_8));
        return hint.isEmpty()
                ? refusal
                : ApiException.of(404, error.code(), error.detail() + " Check the path" + hint + ".");
    }

    @ServerExceptionMapper({Throwable.class, WebApplicationException.class, jakarta.ws.rs.NotFoundException.class})
    Response toResponse(Throwable failure, HttpServerRequest request) {
        ApiException refusal = explain(failure, request);
        return Response.status(refusal.status())
                .type(MediaType.APPLICATION_JSON_TYPE)
                .header("Retry-After", refusal.retryAfterSeconds() > 0 ? refusal.retryAfterSeconds() : null)
                .entity(refusal.body())
                .build();
    }
}
