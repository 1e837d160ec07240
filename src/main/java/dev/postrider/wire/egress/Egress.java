package dev.postrider.wire.egress;

import dev.postrider.wire.amqp.Publication;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends HTTP/1.1 requests and AMQP messages to addresses that the guard permits. It follows no redirect, keeps no cookie
 * and decompresses nothing. A request never waits for another's connection, so the caller must limit how many it sends.
 */
public final class Egress implements AutoCloseable {
    /** How much of an answer's body is kept. */
    public static final int MAX_RESPONSE_BYTES = 20_000;

    /** How much of its headers, as lines of a name, a colon and a value. */
    public static final int MAX_RESPONSE_HEADER_CHARACTERS = 4096;

    /** What an answer may take without drawing on an {@link Allowance}, and so may its connection's buffers. */
    public static final int UNCOUNTED_BYTES = 4096;

    private final EgressHealth health;
    private final List<EventLoopClient> loops;
    private final AtomicBoolean closed = new AtomicBoolean();

    /**
     * Reads the DNS settings from disk, so call it off the event loop.
     *
     * @param proxy {@code http://} (CONNECT) or {@code socks5://}, with optional credentials
     * @throws IllegalArgumentException if the proxy is neither
     */
    public Egress(Vertx vertx, AddressGuard guard, Optional<URI> proxy, TrustedAuthorities authorities) {
        this(vertx, guard, proxy, authorities, EgressOptions.system());
    }

    Egress(
            Vertx vertx,
            AddressGuard guard,
            Optional<URI> proxy,
            TrustedAuthorities authorities,
            EgressOptions egressOptions) {
        Proxy via = proxy.map(Proxy::of).orElse(null);
        TlsClient defaultTls = new TlsClient(null, authorities.trust());
        health = new EgressHealth(vertx, guard, via, egressOptions);
        loops = Stream.generate(() -> new EventLoopClient(vertx, guard, via, defaultTls, health, egressOptions))
                .limit(egressOptions.loops())
                .toList();
    }

    /**
     * May be called from any thread, and does not block. The future never fails. It completes on an event loop, so
     * its handlers must not block either. By then the allowance no longer counts the answer.
     */
    public Future<RequestOutcome> send(OutboundRequest request, Allowance allowance) {
        ConnectionKey key = ConnectionKey.of(allowance.tenant(), request.target(), request.tls(), null);
        return submit(request.target(), key, new WireRequest(request), request.timeout(), allowance);
    }

    /**
     * The same for messages to a broker. The future says why the dialogue broke off, if it did. What the broker said
     * until then is in the publication.
     */
    public Future<Optional<RequestOutcome.Failed>> publish(
            Target broker, Publication publication, Duration timeout, @Nullable TlsProfile tls, Allowance allowance) {
        ConnectionKey key = ConnectionKey.of(allowance.tenant(), broker, tls, publication.login());
        return submit(broker, key, new AmqpErrand(publication), timeout, allowance)
                .map(outcome ->
                        outcome instanceof RequestOutcome.Failed failed ? Optional.of(failed) : Optional.empty());
    }

    /**
     * Says whether an idle connection is left for one more request that has no TLS settings of its own. It may still
     * turn out to be closed, or go to a request that did not ask.
     */
    public boolean promiseConnection(String tenant, Target target) {
        return loopOf(target).idleConnections.promise(ConnectionKey.of(tenant, target, null, null));
    }

    /** By URL, so that an endpoint finds its connections again and a busy host still uses every event loop. */
    private EventLoopClient loopOf(Target target) {
        return loops.get(Math.floorMod(target.hashCode(), loops.size()));
    }

    private Future<RequestOutcome> submit(
            Target target, ConnectionKey key, Errand errand, Duration timeout, Allowance allowance) {
        EventLoopClient loop = loopOf(target);
        Call call = new Call(loop, target, key, errand, timeout, allowance);
        loop.submit(call);
        return call.outcome();
    }

    public EgressHealth health() {
        return health;
    }

    /** Ends the requests in flight, and all later ones, as {@link Failure#LOCAL}. Call it before closing Vert.x. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            health.close();
            loops.forEach(EventLoopClient::close);
        }
    }
}
