package dev.postrider.message;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.json.Bodies;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.JsonBodyReader;
import dev.postrider.base.json.QueryValues;
import dev.postrider.dispatch.telemetry.Tracing;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Principal;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.gate.Gate;
import dev.postrider.tenancy.gate.RequestBodies;
import dev.postrider.tenancy.gate.UnreadAnswers;
import dev.postrider.tenancy.idempotency.IdempotencyKey;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletableFuture;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

/**
 * The one route that is not a Quarkus REST resource: the framework's own work per request would nearly halve the rate
 * at which messages are accepted. {@code openapi.SendOperation} puts it into the OpenAPI document.
 */
@Singleton
final class SendRoute {
    private static final String WITH_CONTENT = "with_content";

    private final MessageAcceptor acceptor;
    private final Bodies bodies;
    private final UnreadAnswers answers;
    private final Tracing tracing;

    SendRoute(MessageAcceptor acceptor, Bodies bodies, UnreadAnswers answers, Tracing tracing) {
        this.acceptor = acceptor;
        this.bodies = bodies;
        this.answers = answers;
        this.tracing = tracing;
    }

    void install(@Observes Router router) {
        router.post("/api/v1/app/:app_id/msg").order(Gate.ORDER + 1).handler(request -> {
            try {
                send(request);
            } catch (RuntimeException e) {
                Gate.refuse(request, e);
            }
        });
    }

    @ResponseStatus(202)
    @Requires(Permission.SEND)
    @Operation(operationId = "v1.message.create")
    void send(RoutingContext request) {
        tracing.accepting(request);
        Principal principal = request.get(Principal.KEY);
        principal.require(Permission.SEND);
        answers.admit(request, principal.account());
        Boolean withContent = QueryValues.parse(
                WITH_CONTENT, Boolean.class, request.queryParams().get(WITH_CONTENT));
        MessageIn in = bodies.read(request.get(JsonBodyReader.BODY), MessageIn.class);
        Context eventLoop = Vertx.currentContext();
        CompletableFuture<MessageOut> accepted = acceptor.accept(
                (Caller) principal,
                request.pathParam("app_id"),
                in,
                IdempotencyKey.of(principal, request.request()),
                requireNonNullElse(withContent, true));
        Runnable release = RequestBodies.keepCounted(request);
        // Back on the event loop, so that the batcher's thread does not write the answers.
        CompletableFuture<MessageOut> unused =
                accepted.whenComplete((message, failure) -> eventLoop.runOnContext(now -> {
                    release.run();
                    answer(request, message, failure);
                }));
    }

    private static void answer(RoutingContext request, MessageOut message, @Nullable Throwable failure) {
        if (failure != null) {
            Gate.refuse(request, failure);
        } else if (!request.response().closed()) {
            request.response()
                    .setStatusCode(202)
                    .putHeader(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_JSON)
                    .end(Buffer.buffer(Json.bytes(message)));
        }
    }
}
