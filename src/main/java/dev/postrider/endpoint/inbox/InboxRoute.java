package dev.postrider.endpoint.inbox;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.share.Account;
import dev.postrider.endpoint.UrlPolicy;
import dev.postrider.tenancy.gate.Availability;
import dev.postrider.tenancy.gate.Gate;
import dev.postrider.tenancy.gate.RequestBodies;
import dev.postrider.wire.egress.Header;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;

/** Lets anyone who knows an inbox's URL post to it. */
@Singleton
final class InboxRoute {
    private static final int MOST_BODY_BYTES = 2 << 20;
    private static final Set<HttpMethod> METHODS = Set.of(HttpMethod.POST, HttpMethod.PUT, HttpMethod.PATCH);

    private final Availability availability;
    private final RequestBodies bodies;
    private final InboxReceiver inboxReceiver;

    InboxRoute(Availability availability, RequestBodies bodies, InboxReceiver inboxReceiver) {
        this.availability = availability;
        this.bodies = bodies;
        this.inboxReceiver = inboxReceiver;
    }

    void install(@Observes Router router) {
        router.route("/inbox/*")
                .order(Gate.ORDER + 1)
                .handler(request -> Future.succeededFuture(request)
                        .compose(this::receive)
                        .onComplete(
                                reply -> answer(request.response(), reply), failure -> Gate.refuse(request, failure)));
    }

    private Future<InboxReceiver.Reply> receive(RoutingContext request) {
        HttpServerRequest http = request.request();
        String token = UrlPolicy.inboxToken(request.normalizedPath());
        if (token == null) {
            throw ApiException.notFound("test inbox");
        }
        if (!METHODS.contains(http.method())) {
            request.response().putHeader(HttpHeaders.ALLOW, "POST, PUT, PATCH");
            throw ApiException.of(405, "method_not_allowed", "POST to a test inbox, and read it in the portal.");
        }
        availability.requireDatabase();
        List<Header> headers = http.headers().entries().stream()
                .map(header -> new Header(header.getKey(), header.getValue()))
                .toList();

        return bodies.read(request, Account.stranger(token), MOST_BODY_BYTES).compose(body -> {
            Runnable release = RequestBodies.keepCounted(request);
            return inboxReceiver
                    .receive(Account.stranger(token), null, token, http.method().name(), headers, body)
                    .andThen(done -> release.run());
        });
    }

    private static void answer(HttpServerResponse response, InboxReceiver.Reply reply) {
        if (!response.closed()) {
            reply.headers().forEach(header -> response.putHeader(header.name(), header.value()));
            response.setStatusCode(reply.status()).end(reply.text());
        }
    }
}
