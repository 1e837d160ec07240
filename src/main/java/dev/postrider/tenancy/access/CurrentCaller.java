package dev.postrider.tenancy.access;

import static java.util.Objects.requireNonNull;

import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.inject.Singleton;

/** The principal of the request that this thread serves. */
@Singleton
public final class CurrentCaller {
    private final CurrentVertxRequest request;

    CurrentCaller(CurrentVertxRequest request) {
        this.request = request;
    }

    public Principal principal() {
        return requireNonNull(request.getCurrent().get(Principal.KEY), "a public route has no principal");
    }

    public Actor actor() {
        return principal().actor();
    }

    public Caller get() {
        if (principal() instanceof Caller caller) {
            return caller;
        }
        throw Permission.IDENTIFY.refusal();
    }
}
