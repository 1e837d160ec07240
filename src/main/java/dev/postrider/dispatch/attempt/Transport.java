package dev.postrider.dispatch.attempt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.settings.BadSetting;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.share.Account;
import dev.postrider.endpoint.EndpointSnapshot;
import dev.postrider.endpoint.UrlPolicy;
import dev.postrider.endpoint.inbox.InboxReceiver;
import dev.postrider.wire.amqp.Publication;
import dev.postrider.wire.egress.AddressGuard;
import dev.postrider.wire.egress.Allowance;
import dev.postrider.wire.egress.Egress;
import dev.postrider.wire.egress.EgressHealth;
import dev.postrider.wire.egress.Failure;
import dev.postrider.wire.egress.Header;
import dev.postrider.wire.egress.OutboundRequest;
import dev.postrider.wire.egress.RequestOutcome;
import dev.postrider.wire.egress.Target;
import dev.postrider.wire.egress.TlsProfile;
import dev.postrider.wire.egress.TrustedAuthorities;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The way out of the process, for every request made on a tenant's behalf. */
@Singleton
@io.quarkus.runtime.Startup
public final class Transport {
    final TrustedAuthorities authorities;

    private final Egress egress;
    private final InboxReceiver inboxes;
    private final UrlPolicy urls;
    private final Allowances allowances;

    Transport(Vertx vertx, Settings settings, InboxReceiver inboxes, UrlPolicy urls, Allowances allowances) {
        this.authorities = authoritiesOf(settings);
        this.egress =
                new Egress(vertx, new AddressGuard(settings.allowedSubnets()), settings.egressProxy(), authorities);
        this.inboxes = inboxes;
        this.urls = urls;
        this.allowances = allowances;
    }

    /** Here and not with the other settings, so that a command which sends nothing does not need the file. */
    private static TrustedAuthorities authoritiesOf(Settings settings) {
        try {
            return settings.trustedCaFile().map(TrustedAuthorities::systemAnd).orElseGet(TrustedAuthorities::system);
        } catch (IllegalArgumentException e) {
            throw new BadSetting(Setting.TRUSTED_CA_FILE, "cannot be used. " + e.getMessage());
        }
    }

    /** Does not block, and the future always succeeds. */
    public Future<RequestOutcome> send(Account account, String endpointId, OutboundRequest request) {
        return send(account, endpointId, allowances.of(account, endpointId), request, tokenBytes(request));
    }

    /** For a request to a destination's service, whose answer is of no use unless it is whole. */
    public Future<RequestOutcome> callService(Account account, OutboundRequest request) {
        return egress.send(request, allowances.forWholeAnswer(account));
    }

    /** See {@link Egress#publish}. */
    public Future<Optional<RequestOutcome.Failed>> publish(
            Account account,
            String endpointId,
            Target broker,
            Publication publication,
            Duration timeout,
            @Nullable TlsProfile tls) {
        return egress.publish(broker, publication, timeout, tls, allowances.of(account, endpointId));
    }

    /** The bytes are what the request keeps alive while it is under way. */
    Future<RequestOutcome> askForToken(Account account, OutboundRequest request, long keptAlive) {
        return send(account, null, allowances.forWholeAnswer(account), request, keptAlive);
    }

    private Future<RequestOutcome> send(
            Account account, @Nullable String senderId, Allowance allowance, OutboundRequest request, long keptAlive) {
        long counted = keptAlive - Egress.UNCOUNTED_BYTES;
        if (counted <= 0) {
            return route(account, senderId, request, allowance);
        }
        return allowance.take(counted)
                ? route(account, senderId, request, allowance).andThen(done -> allowance.giveBack(counted))
                : Future.succeededFuture(new RequestOutcome.Failed(
                        Failure.LOCAL,
                        "The tokens in use by this application had used up its share of memory.",
                        Duration.ZERO));
    }

    /** See {@link Egress#promiseConnection}. Never for an endpoint with controls, which may change its URL or TLS settings. */
    public boolean promiseConnection(EndpointSnapshot endpoint) {
        return endpoint.controls().isEmpty()
                && egress.promiseConnection(endpoint.account().tenant(), endpoint.target());
    }

    public EgressHealth health() {
        return egress.health();
    }

    @PreDestroy
    void close() {
        egress.close();
    }

    /** A token server chooses the length of an access token, which is held as it came and as a header. */
    private static long tokenBytes(OutboundRequest request) {
        for (Header header : request.headers()) {
            if (header.name().equals("authorization")) {
                return 2L * header.value().length();
            }
        }
        return 0;
    }

    private Future<RequestOutcome> route(
            Account account, @Nullable String senderId, OutboundRequest request, Allowance allowance) {
        String inboxToken = UrlPolicy.inboxToken(request.target().url());
        return inboxToken == null
                ? egress.send(request, allowance)
                : sendToInbox(account, senderId, inboxToken, request, allowance);
    }

    private Future<RequestOutcome> sendToInbox(
            Account account, @Nullable String senderId, String token, OutboundRequest request, Allowance allowance) {
        long started = System.nanoTime();
        return inboxes.receive(account, senderId, token, request.method(), request.headers(), request.body())
                .transform(received -> {
                    Duration took = Duration.ofNanos(System.nanoTime() - started);
                    if (received.failed()) {
                        return Future.succeededFuture(
                                new RequestOutcome.Failed(Failure.LOCAL, "The test inbox's database is away.", took));
                    }
                    InboxReceiver.Reply reply = received.result();
                    if (reply.equals(InboxReceiver.Reply.UNKNOWN) && !urls.isOwnInbox(request.target())) {
                        // It may be another installation's.
                        return egress.send(request, allowance);
                    }
                    return Future.succeededFuture(new RequestOutcome.Answered(
                            reply.status(), reply.headers(), reply.text().getBytes(UTF_8), false, took));
                });
    }
}
