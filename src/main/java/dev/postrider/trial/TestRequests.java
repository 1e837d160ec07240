package dev.postrider.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.access.Caller;
import dev.postrider.access.Permission;
import dev.postrider.audit.AuditLog;
import dev.postrider.courier.Courier;
import dev.postrider.courier.Packing;
import dev.postrider.egress.OutboundRequest;
import dev.postrider.endpoint.Controls;
import dev.postrider.endpoint.Destination;
import dev.postrider.endpoint.Destinations;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.HeadersOut;
import dev.postrider.error.ApiException;
import dev.postrider.json.Bodies;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Route;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sends one event to an endpoint at once, as a delivery would, but stores no message and no attempt. */
@Singleton
public final class TestRequests {
    private final Samples samples;
    private final TrialSlots slots;
    private final Destinations destinations;
    private final Courier courier;
    private final Bodies bodies;
    private final AuditLog audit;

    TestRequests(
            Samples samples,
            TrialSlots slots,
            Destinations destinations,
            Courier courier,
            Bodies bodies,
            AuditLog audit) {
        this.samples = samples;
        this.slots = slots;
        this.destinations = destinations;
        this.courier = courier;
        this.bodies = bodies;
        this.audit = audit;
    }

    /** Call it inside a transaction that has not changed the endpoint. */
    public Trial<TestOut> prepare(Caller caller, Endpoint endpoint, TestIn in) {
        Controls.requireRequests(endpoint);
        if (bodies.checked(in).payload() != null && !caller.may(Permission.VIEW_SECRETS)) {
            throw ApiException.forbidden("Having your own payload signed needs " + Permission.VIEW_SECRETS.needs()
                    + ". Leave it out to send the event type's example.");
        }
        Message message = samples.madeUp(caller, in.eventType(), in.payload(), null);
        Destination destination = destinations
                .resolve(List.of(new Route(endpoint.id, endpoint.revision)))
                .get(endpoint.id);
        if (destination == null) {
            throw ApiException.unavailable("The endpoint's settings cannot be read.");
        }
        if (destination.keys().isEmpty()) {
            throw ApiException.notFound("endpoint");
        }
        boolean dryRun = requireNonNullElse(in.dryRun(), false);
        audit.record(
                caller.actor(),
                "endpoint.test",
                endpoint.subject(),
                Map.of(
                        "messageId",
                        message.id(),
                        "eventType",
                        message.envelope().eventType(),
                        "dryRun",
                        dryRun));
        return slots.trial(
                endpoint.tenantId,
                () -> courier.pack(destination, message).compose(packing -> {
                    if (!(packing instanceof Packing.Parcel parcel)) {
                        return Future.succeededFuture(TestOut.of(null, ((Packing.Ended) packing).trip()));
                    }
                    TestOut.Request request = show(caller, parcel);
                    return dryRun
                            ? Future.succeededFuture(TestOut.unsent(TestOut.Outcome.SIGNED, request))
                            : courier.send(destination, parcel).map(trip -> TestOut.of(request, trip));
                }));
    }

    private static TestOut.Request show(Caller caller, Packing.Parcel parcel) {
        OutboundRequest request = parcel.request();
        boolean seesSecrets = caller.may(Permission.VIEW_SECRETS);
        // A script's body may hold its variables, and with its signature would be a forgery of the script's choice.
        boolean seesBody = seesSecrets || !parcel.transformed();
        List<String> sensitive = new ArrayList<>(
                HeadersOut.of(caller, parcel.extraHeaders().headers()).sensitive());
        if (request.target().hasCredentials() && sensitive.stream().noneMatch("authorization"::equalsIgnoreCase)) {
            sensitive.add("authorization");
        }
        if (!seesBody) {
            sensitive.addAll(List.of("webhook-signature", "svix-signature"));
        }
        Map<String, String> headers = new LinkedHashMap<>();
        request.headers().stream()
                .filter(header -> !sensitive.contains(header.name()))
                .forEach(header -> headers.put(header.name(), header.value()));
        return new TestOut.Request(
                request.method(),
                seesSecrets ? request.target().url() : parcel.shownUrl(),
                headers,
                sensitive,
                seesBody ? new String(request.body(), UTF_8) : null);
    }
}
