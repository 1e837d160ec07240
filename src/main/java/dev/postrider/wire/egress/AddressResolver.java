package dev.postrider.wire.egress;

import dev.postrider.wire.vertx.VertxInternals;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.dns.DnsQuestion;
import io.netty.resolver.dns.DnsNameResolver;
import io.netty.resolver.dns.DnsNameResolverBuilder;
import io.netty.resolver.dns.NoopAuthoritativeDnsServerCache;
import io.netty.resolver.dns.NoopDnsCnameCache;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.spi.transport.Transport;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Finds and vets the addresses of hosts for one event loop, without blocking. */
final class AddressResolver {
    /** How long a result, good or bad, is shared between requests before the resolver is asked again. */
    static final Duration SHARED_FOR = Duration.ofSeconds(5);

    /** The resolver's own cache follows each record's time to live, up to this. */
    private static final int MAX_TTL_SECONDS = 30;

    /** Of the results that are shared. A name's owner chooses how many addresses it has, and a script how many names. */
    private static final int MOST_NAMES = 1024;

    static final int MOST_ADDRESSES = 16;

    private record LookUp(Future<List<InetAddress>> permitted, long startedAt) {}

    private final Context context;
    private final AddressGuard guard;
    private final DnsNameResolver resolver;
    private final BoundedDnsCache cache = new BoundedDnsCache(MAX_TTL_SECONDS);

    /** Oldest first. */
    private final Map<String, LookUp> recent = new LinkedHashMap<>();

    AddressResolver(Context context, AddressGuard guard, EgressOptions egressOptions) {
        this.context = context;
        this.guard = guard;
        Transport transport = VertxInternals.transportOf(context);
        // Our own resolver: the one in Vert.x gives a single address, and under Quarkus it blocks.
        DnsNameResolverBuilder builder = new DnsNameResolverBuilder(VertxInternals.eventLoopOf(context))
                .datagramChannelFactory(transport::datagramChannel)
                .socketChannelFactory(
                        () -> (SocketChannel) transport.channelFactory(false).newChannel())
                // A dotted name is tried as it is before any search domain; Kubernetes asks for the reverse.
                .ndots(1)
                .completeOncePreferredResolved(false)
                .nameServerProvider(egressOptions.nameServers())
                .queryTimeoutMillis(egressOptions.patience().toMillis())
                .resolveCache(cache)
                .cnameCache(NoopDnsCnameCache.INSTANCE)
                .authoritativeDnsServerCache(NoopAuthoritativeDnsServerCache.INSTANCE)
                .decodeIdn(false);
        this.resolver = egressOptions.dns().apply(builder).build();
    }

    /**
     * The addresses that the guard permits, in the order to try them. Empty when it permits none.
     *
     * @param onResolved is told the name if a name server gives addresses for it
     */
    Future<List<InetAddress>> permitted(Target target, long now, Consumer<String> onResolved) {
        LookUp lookUp = recent.get(target.host());
        if (lookUp == null || isExpired(lookUp, now)) {
            recent.remove(target.host());
            lookUp = new LookUp(find(target, onResolved).map(this::vet), now);
            recent.put(target.host(), lookUp);
            if (recent.size() > MOST_NAMES) {
                recent.remove(recent.keySet().iterator().next());
            }
        }
        return lookUp.permitted();
    }

    /** For the proxy, which the operator chose. */
    Future<List<InetAddress>> unvetted(Target target) {
        return find(target, name -> {});
    }

    private Future<List<InetAddress>> find(Target target, Consumer<String> onResolved) {
        InetAddress literal = target.literalAddress();
        if (literal != null) {
            return VertxInternals.succeededOn(context, List.of(literal));
        }
        // Netty asks each server once, and one lost datagram should not fail an attempt. After a refusal it reports
        // what the last search domain said, so then the name is asked for as it is.
        return resolve(target.host(), onResolved)
                .recover(error -> resolve(
                        DnsNameResolver.isTimeoutError(error) ? target.host() : target.certificateName() + '.',
                        onResolved));
    }

    /** Succeeds if the server answers, whatever it says. */
    Future<Void> ask(InetSocketAddress nameServer, DnsQuestion question) {
        return VertxInternals.completingOn(context, resolver.query(nameServer, question))
                .map(answer -> answer.release())
                .mapEmpty();
    }

    void forgetExpired(long now) {
        cache.age(now);
        Iterator<LookUp> oldest = recent.values().iterator();
        while (oldest.hasNext() && isExpired(oldest.next(), now)) {
            oldest.remove();
        }
    }

    void close() {
        resolver.close();
    }

    private Future<List<InetAddress>> resolve(String name, Consumer<String> onResolved) {
        Future<List<InetAddress>> found = VertxInternals.completingOn(context, resolver.resolveAll(name));
        // The cache and the hosts file answer at once.
        return found.isComplete() ? found : found.onSuccess(addresses -> onResolved.accept(name));
    }

    /** Alternates the families, so that a broken one costs a single try. */
    private List<InetAddress> vet(List<InetAddress> found) {
        List<InetAddress> v4 = new ArrayList<>();
        List<InetAddress> v6 = new ArrayList<>();
        found.stream()
                .distinct()
                .filter(guard::permits)
                .forEach(address -> (address instanceof Inet4Address ? v4 : v6).add(address));
        for (int i = 0; i < v6.size(); i++) {
            v4.add(Math.min(2 * i + 1, v4.size()), v6.get(i));
        }
        return List.copyOf(v4.subList(0, Math.min(v4.size(), MOST_ADDRESSES)));
    }

    private static boolean isExpired(LookUp lookUp, long now) {
        return now - lookUp.startedAt() >= SHARED_FOR.toNanos();
    }
}
