package dev.postrider.wire.egress;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A running node's {@link ProxyCheck}, which tunnels that do open can overrule. Times are {@link System#nanoTime}. */
final class ProxyProbe implements Callable<Optional<String>> {
    private final Proxy proxy;
    private final AddressResolver resolver;
    private final ProxyCheck check;

    /** When the latest tunnel that has opened was asked for. */
    private final AtomicLong lastTunnelAt = new AtomicLong(System.nanoTime());

    /** When the first of an unbroken run of refused logins ended. */
    private @Nullable Long loginRefusedSince;

    ProxyProbe(Proxy proxy, AddressResolver resolver, Duration patience) {
        this.proxy = proxy;
        this.resolver = resolver;
        this.check = new ProxyCheck(proxy, patience);
    }

    void tunnelOpened(long askedAt) {
        lastTunnelAt.accumulateAndGet(askedAt, (last, given) -> given - last > 0 ? given : last);
    }

    @Override
    public Optional<String> call() throws InterruptedException {
        long began = System.nanoTime();
        Optional<ProxyFault> fault = fault();
        if (!fault.equals(Optional.of(ProxyFault.LOGIN_REFUSED))) {
            loginRefusedSince = null;
        } else if (loginRefusedSince == null) {
            loginRefusedSince = System.nanoTime();
        }
        // A proxy that opens tunnels between two refusals wants its login only for some destinations.
        long worksIfOpenedSince = loginRefusedSince == null ? began : loginRefusedSince;
        return fault.filter(found -> lastTunnelAt.get() - worksIfOpenedSince <= 0)
                .map(found -> found.problem() + ". " + found.remedy());
    }

    private Optional<ProxyFault> fault() throws InterruptedException {
        try {
            List<InetAddress> found = resolver.unvetted(proxy.location())
                    .toCompletionStage()
                    .toCompletableFuture()
                    .get();
            return check.faultAt(found.get(0));
        } catch (ExecutionException e) {
            return Optional.of(ProxyFault.UNKNOWN_NAME);
        }
    }
}
