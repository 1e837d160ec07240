package dev.postrider.wire.egress;

import io.netty.resolver.dns.DnsNameResolverBuilder;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * The clock, DNS and sizes that egress works with.
 *
 * @param nanoTime ages cached addresses and idle connections
 * @param dns chooses name servers and search domains
 * @param loops how many event loops send requests
 * @param idleConnectionsPerLoop bounds the sockets that are kept open for later
 * @param pauseWithoutRoom how long a request that was given up for lack of memory waits before it says so
 */
record EgressOptions(
        LongSupplier nanoTime,
        UnaryOperator<DnsNameResolverBuilder> dns,
        int loops,
        int idleConnectionsPerLoop,
        Duration pauseWithoutRoom) {
    static final Duration PATIENCE = Duration.ofSeconds(2);

    static EgressOptions system() {
        int loops = Math.min(Runtime.getRuntime().availableProcessors(), 4);
        // An idle connection takes about 16 KB, so they get a sixteenth of the heap.
        int idle = (int) Math.min(2048, Runtime.getRuntime().maxMemory() / 16 / 16_384);
        return new EgressOptions(
                System::nanoTime, UnaryOperator.identity(), loops, idle / loops, Duration.ofSeconds(5));
    }
}
