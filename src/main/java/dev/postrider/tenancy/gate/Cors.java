package dev.postrider.tenancy.gate;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;

/** Lets pages on the configured origins call the API. Credentials are never cookies, so none are allowed. */
@Singleton
final class Cors {
    private final List<String> origins;

    Cors(Settings settings) {
        this.origins = settings.corsOrigins();
    }

    /** Adds the headers for an allowed origin, and answers the request if it is a preflight. */
    boolean answeredPreflight(RoutingContext context) {
        HttpServerRequest request = context.request();
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (origin == null) {
            return false;
        }
        HttpServerResponse response = context.response().putHeader(HttpHeaders.VARY, "Origin");
        boolean allowed = origins.contains("*") || origins.contains(origin);
        if (allowed) {
            response.putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                    .putHeader(
                            HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS,
                            "Request-Id, Retry-After, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset");
        }
        if (!request.method().equals(HttpMethod.OPTIONS)) {
            return false;
        }
        if (!allowed) {
            throw ApiException.forbidden("This origin is not in POSTRIDER_CORS_ORIGINS.");
        }
        response.putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST, PUT, PATCH, DELETE")
                .putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS, "Authorization, *")
                .putHeader(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "3600")
                .setStatusCode(204)
                .end();
        return true;
    }
}
