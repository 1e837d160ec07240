package dev.postrider.wire.egress;

import io.netty.channel.EventLoop;
import io.netty.handler.codec.dns.DnsRecord;
import io.netty.resolver.dns.DefaultDnsCache;
import io.netty.resolver.dns.DnsCacheEntry;
import io.netty.resolver.dns.NoopDnsCache;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Netty's cache has no limit, and one answer can have 4,000 addresses. A name that finds no room is asked for again. */
final class BoundedDnsCache extends DefaultDnsCache {
    /** Added within the longest time to live, so the cache holds about twice as many at most. */
    static final int MOST_ADDED = 2048;

    private int added;
    private long countedSince;

    BoundedDnsCache(int maxTtlSeconds) {
        super(0, maxTtlSeconds, 0);
    }

    void age(long now) {
        if (added == 0 || now - countedSince >= TimeUnit.SECONDS.toNanos(maxTtl())) {
            added = 0;
            countedSince = now;
        }
    }

    @Override
    public DnsCacheEntry cache(
            String name, DnsRecord @Nullable [] additionals, InetAddress address, long ttl, EventLoop loop) {
        List<? extends DnsCacheEntry> known = get(name, additionals);
        // A name that is in the cache gets both families, since it is not asked for while it is there.
        boolean fits = (known == null || known.isEmpty())
                ? added < MOST_ADDED
                : known.stream()
                                .filter(entry -> address.getClass().isInstance(entry.address()))
                                .count()
                        < AddressResolver.MOST_ADDRESSES;
        if (fits) {
            added++;
            return super.cache(name, additionals, address, ttl, loop);
        }
        return NoopDnsCache.INSTANCE.cache(name, additionals, address, ttl, loop);
    }
}
