package dev.postrider.tenancy.gate;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.tenancy.access.Principal;
import dev.postrider.tenancy.credential.Authenticator;
import dev.postrider.tenancy.credential.Credential;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Where the API and the portal learn whose request it is. It keeps operators to their port, and read-only ones to
 * reading, so that no route has to remember either.
 */
@Singleton
public final class Entrance {
    private final Authenticator authenticator;
    private final Optional<Integer> adminPort;

    Entrance(Authenticator authenticator, Settings settings) {
        this.authenticator = authenticator;
        this.adminPort = settings.adminPort();
    }

    /** Does not block, and completes on the request's event loop. */
    public Future<Credential> identify(HttpServerRequest http, String token) {
        CompletableFuture<Credential> credential =
                isOpenToOperators(http) ? authenticator.authenticate(token) : authenticator.authenticateTenant(token);
        Future<Credential> known = credential.isDone() && !credential.isCompletedExceptionally()
                ? Future.succeededFuture(credential.join())
                : Future.fromCompletionStage(credential, Vertx.currentContext());
        return known.map(found -> {
            if (found.principal() instanceof Principal.Operator operator && operator.readOnly() && !reads(http)) {
                throw ApiException.forbidden("This operator token is read-only.");
            }
            return found;
        });
    }

    /** Says the same to everyone, before any token is looked at. */
    void requireOpenToOperators(HttpServerRequest http) {
        if (!isOpenToOperators(http)) {
            throw ApiException.unauthenticated("Operator credentials work only on the port "
                    + Setting.ADMIN_PORT.variable() + ", and this is another.");
        }
    }

    public static boolean reads(HttpServerRequest http) {
        return http.method().equals(HttpMethod.GET) || http.method().equals(HttpMethod.HEAD);
    }

    /** By the socket, since a client can write any header. */
    private boolean isOpenToOperators(HttpServerRequest http) {
        return adminPort.isEmpty()
                || adminPort.get() == http.connection().localAddress().port();
    }
}
