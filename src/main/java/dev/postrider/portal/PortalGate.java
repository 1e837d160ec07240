package dev.postrider.portal;

import dev.postrider.alert.recipient.Subscriptions;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.share.Account;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.tenancy.access.Principal;
import dev.postrider.tenancy.gate.Availability;
import dev.postrider.tenancy.gate.Entrance;
import dev.postrider.tenancy.gate.Gate;
import dev.postrider.tenancy.gate.OpenConnections;
import dev.postrider.tenancy.gate.RequestBodies;
import dev.postrider.tenancy.gate.RequestTurns;
import dev.postrider.tenancy.gate.UnreadAnswers;
import dev.postrider.tenancy.idempotency.IdempotencyKey;
import io.quarkus.qute.TemplateInstance;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.regex.Pattern;

/**
 * Serves the portal's shell to a browser that navigates, and authenticates the requests that the shell then makes. The
 * credential comes only in a header, never in a cookie: that works in any iframe, and no other site can forge a request.
 */
@Singleton
final class PortalGate {
    record Shell(String base, String assets) implements TemplateInstance {}

    private static final String ROOT = "/portal";
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'self'; form-action 'none'";

    /** The pages that a mail leads to have no script, and one plain form. */
    private static final String MAIL_POLICY =
            "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private static final int MOST_ONE_CLICK_BYTES = 4096;
    private static final Pattern FRAMEABLE = Pattern.compile("/portal/(?:login|app/.*)");
    private static final int MOST_BODY_BYTES = 2 << 20;

    private final Availability availability;
    private final PortalAccess access;
    private final RequestBodies bodies;
    private final RequestTurns turns;
    private final UnreadAnswers answers;
    private final OpenConnections connections;
    private final Assets assets;

    PortalGate(
            Availability availability,
            PortalAccess access,
            RequestBodies bodies,
            RequestTurns turns,
            UnreadAnswers answers,
            OpenConnections connections,
            Assets assets) {
        this.availability = availability;
        this.access = access;
        this.bodies = bodies;
        this.turns = turns;
        this.answers = answers;
        this.connections = connections;
        this.assets = assets;
    }

    void install(@Observes Router router) {
        router.route(ROOT + "*").order(Gate.RESOURCES_ORDER + 1).handler(request -> {
            try {
                enter(request);
            } catch (RuntimeException e) {
                refuse(request, e);
            }
        });
    }

    private void enter(RoutingContext request) {
        String path = request.normalizedPath();
        HttpServerRequest http = request.request();
        if (!path.equals(ROOT) && !path.startsWith(ROOT + "/")) {
            throw ApiException.notFound("page");
        }
        request.response()
                .putHeader(
                        "Content-Security-Policy",
                        FRAMEABLE.matcher(path).matches() ? POLICY : POLICY + "; frame-ancestors 'none'")
                .putHeader("X-Content-Type-Options", "nosniff")
                .putHeader("Referrer-Policy", "no-referrer");
        http.headers()
                .remove(HttpHeaders.ACCEPT)
                .remove(HttpHeaders.CONTENT_TYPE)
                .remove(IdempotencyKey.HEADER);
        boolean reads = Entrance.reads(http);
        if (reads && path.startsWith(Assets.ROUTE)) {
            answers.admitStranger(request);
            assets.serve(path, request.response());
        } else if (reads && path.startsWith(EntryPages.LOGOS)) {
            serveStranger(request, 0);
        } else if (path.startsWith(Subscriptions.PATH)
                && (reads || http.method().equals(HttpMethod.POST))) {
            request.response().putHeader("Content-Security-Policy", MAIL_POLICY);
            serveStranger(request, MOST_ONE_CLICK_BYTES);
        } else if (reads && !http.headers().contains("HX-Request")) {
            send(request.response(), new Shell(baseOf(http.path()), assets.folder()));
        } else if (reads || http.method().equals(HttpMethod.POST)) {
            availability.requireDatabase();
            access.principalOf(request)
                    .compose(principal -> serve(request, principal))
                    .onFailure(failure -> refuse(request, failure));
        } else {
            throw ApiException.of(405, "method_not_allowed", "The portal takes only GET and POST.");
        }
    }

    private void serveStranger(RoutingContext request, int mostBodyBytes) {
        availability.requireDatabase();
        Account stranger = Gate.strangerOf(request);
        bodies.read(request, stranger, mostBodyBytes)
                .compose(body -> turns.serve(request, stranger, body.length))
                .onFailure(failure -> refuse(request, failure));
    }

    private Future<?> serve(RoutingContext request, Principal principal) {
        connections.usedBy(request, principal.account());
        return bodies.read(request, principal, MOST_BODY_BYTES).compose(body -> {
            request.response().putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
            request.put(Principal.KEY, principal).put(PageRequest.BODY, body);
            return turns.serve(request, principal.account(), body.length);
        });
    }

    /** Every link is relative to this, so the portal works under whatever prefix a proxy puts before it. */
    private static String baseOf(String path) {
        long depth = path.chars().filter(character -> character == '/').count() - 2;
        return depth < 0 ? "portal/" : "./" + "../".repeat((int) depth);
    }

    private static void refuse(RoutingContext request, Throwable failure) {
        Gate.refuse(
                request,
                failure,
                refusal -> send(request.response(), ErrorPages.of(refusal.status(), refusal.body(), request)));
    }

    private static void send(HttpServerResponse response, TemplateInstance page) {
        response.putHeader(HttpHeaders.CONTENT_TYPE, Html.TYPE)
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                .end(page.render());
    }
}
