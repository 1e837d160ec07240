package dev.postrider.message;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.access.Caller;
import dev.postrider.access.Permission;
import dev.postrider.access.Principal;
import dev.postrider.access.Requires;
import dev.postrider.gate.Gate;
import dev.postrider.idempotency.IdempotencyKey;
import dev.postrider.json.Bodies;
import dev.postrider.json.Json;
import dev.postrider.json.JsonBodyReader;
import dev.postrider.json.QueryValues;
import dev.postrider.telemetry.Tracing;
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

    private final MessageSender sender;
    private final Bodies bodies;
    private final Tracing tracing;

    SendRoute(MessageSender sender, Bodies bodies, Tracing tracing) {
        this.sender = sender;
        this.bodies = bodies;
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
        Boolean withContent = QueryValues.parse(
                WITH_CONTENT, Boolean.class, request.queryParams().get(WITH_CONTENT));
        MessageIn in = bodies.readUnchecked(request.get(JsonBodyReader.BODY), MessageIn.class);
        if (!in.plainlyValid()) {
            bodies.checked(in);
        }
        Context eventLoop = Vertx.currentContext();
        // Back on the event loop, so that the intake's thread does not write the answers.
        CompletableFuture<MessageOut> unused = sender.send(
                        (Caller) principal,
                        request.pathParam("app_id"),
                        in,
                        IdempotencyKey.of(principal, request.request()),
                        requireNonNullElse(withContent, true))
                .whenComplete((message, failure) -> eventLoop.runOnContext(now -> answer(request, message, failure)));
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
