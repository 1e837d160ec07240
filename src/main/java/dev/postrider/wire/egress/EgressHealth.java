package dev.postrider.wire.egress;

import dev.postrider.wire.vertx.VertxInternals;
import io.vertx.core.Vertx;
import org.jspecify.annotations.Nullable;

/** Whether this node's own way out works. Nothing is checked while no request stalls or fails. */
public final class EgressHealth {
    final NameServerProbe nameServerProbe;
    final OutageWatch dns;

    /** Both are null without a proxy. */
    final @Nullable ProxyProbe proxyProbe;

    final @Nullable OutageWatch proxy;

    /** Apart from those of the requests, whose sockets a tenant's name servers can flood. */
    private final AddressResolver resolver;

    EgressHealth(Vertx vertx, AddressGuard guard, @Nullable Proxy via, EgressOptions options) {
        resolver = new AddressResolver(VertxInternals.newEventLoopContext(vertx), guard, options);
        nameServerProbe = new NameServerProbe(resolver, options.nameServers());
        dns = new OutageWatch("DNS", FailureDetail.DNS_OUTAGE, nameServerProbe, options);
        proxyProbe = via == null ? null : new ProxyProbe(via, resolver, options.patience());
        proxy = proxyProbe == null
                ? null
                : new OutageWatch("the egress proxy", FailureDetail.PROXY_OUTAGE, proxyProbe, options);
    }

    public boolean isDnsUp() {
        return dns.isUp();
    }

    /** True also without a proxy. */
    public boolean isProxyUp() {
        return proxy == null || proxy.isUp();
    }

    public boolean isUp() {
        return isDnsUp() && isProxyUp();
    }

    void close() {
        dns.close();
        if (proxy != null) {
            proxy.close();
        }
        resolver.close();
    }
}
