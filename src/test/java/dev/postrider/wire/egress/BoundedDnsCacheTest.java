package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BoundedDnsCacheTest {
    private final EventLoop loop = new DefaultEventLoop();
    private final BoundedDnsCache cache = new BoundedDnsCache(30);

    @AfterEach
    void stop() {
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @Test
    void keepsSomeAddressesOfEachFamily() throws IOException {
        for (int i = 0; i < 100; i++) {
            add("many.test", "192.0.2." + i);
        }
        add("many.test", "2001:db8::1");

        assertThat(cache.get("many.test", null)).hasSize(AddressResolver.MOST_ADDRESSES + 1);
    }

    @Test
    void takesNoMoreNamesUntilTheEarlierOnesHaveExpired() throws IOException {
        for (int i = 0; i < BoundedDnsCache.MOST_ADDED; i++) {
            add(i + ".test", "192.0.2.1");
        }

        add("late.test", "192.0.2.1");
        assertThat(cache.get("late.test", null)).isNullOrEmpty();

        cache.age(TimeUnit.SECONDS.toNanos(30));
        add("late.test", "192.0.2.1");
        assertThat(cache.get("late.test", null)).hasSize(1);
    }

    private void add(String name, String address) throws IOException {
        InetAddress parsed = InetAddress.getByName(address);
        assertThat(cache.cache(name, null, parsed, 30, loop).address()).isEqualTo(parsed);
    }
}
