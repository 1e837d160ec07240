package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.postrider.wire.egress.RequestOutcome.Answered;
import dev.postrider.wire.egress.RequestOutcome.Failed;
import inet.ipaddr.IPAddressString;
import io.netty.resolver.ResolvedAddressTypes;
import io.netty.resolver.dns.DnsServerAddressStreamProvider;
import io.netty.resolver.dns.SingletonDnsServerAddressStreamProvider;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** An {@link Egress} that may reach loopback, with a name server and a clock of the test's own. */
abstract class EgressFixture {
    static final Duration AMPLE = Duration.ofSeconds(20);
    static final Duration SHORT = Duration.ofMillis(400);
    static final int IDLE_CAPACITY = 8;

    static Vertx vertx;

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private final AtomicLong clock = new AtomicLong();

    final CountingAllowance allowance = new CountingAllowance("one");
    TrustedAuthorities authorities = TrustedAuthorities.system();
    Duration patience = EgressOptions.PATIENCE;
    DnsServerAddressStreamProvider nameServers;
    LoopbackDns dns;
    Egress egress;

    @BeforeAll
    static void startVertx() {
        vertx = Vertx.vertx();
    }

    @AfterAll
    static void stopVertx() {
        join(vertx.close());
    }

    @BeforeEach
    void startEgress() throws IOException {
        dns = closing(new LoopbackDns());
        nameServers = new SingletonDnsServerAddressStreamProvider(dns.address());
        dns.set("receiver.test", "127.0.0.1");
        egress = egress(null, "127.0.0.0/8", "::1");
    }

    @AfterEach
    void closeResources() throws Exception {
        while (!resources.isEmpty()) {
            resources.pop().close();
        }
        eventually(() -> allowance.held.get() == 0);
    }

    Egress egress(String proxy, String... allowedSubnets) {
        AddressGuard guard = new AddressGuard(Stream.of(allowedSubnets)
                .map(subnet -> new IPAddressString(subnet).getAddress())
                .toList());
        EgressOptions environment = new EgressOptions(
                clock::get,
                nameServers,
                resolver -> resolver.resolvedAddressTypes(ResolvedAddressTypes.IPV4_PREFERRED)
                        .searchDomains(List.of("cluster.test")),
                patience,
                1,
                IDLE_CAPACITY,
                Duration.ZERO);
        return closing(new Egress(vertx, guard, Optional.ofNullable(proxy).map(URI::create), authorities, environment));
    }

    <T extends AutoCloseable> T closing(T resource) {
        resources.push(resource);
        return resource;
    }

    RawReceiver receiver(RawReceiver.Script script) {
        return receiver(RawReceiver.listen("127.0.0.1", 0), script);
    }

    RawReceiver receiver(ServerSocket server, RawReceiver.Script script) {
        return closing(new RawReceiver(server, script));
    }

    /** A port that refuses connections: it is bound, so that nothing else can take it, but does not listen. */
    int refusingPort() throws IOException {
        Socket bound = closing(new Socket());
        bound.bind(new InetSocketAddress(RawReceiver.LOOPBACK, 0));
        return bound.getLocalPort();
    }

    /** A listener whose queue is full ignores new connections, as a firewall does. */
    int silentPort() throws IOException {
        ServerSocket full = closing(new ServerSocket(0, 1, RawReceiver.LOOPBACK));
        try {
            for (int i = 0; i < 10; i++) {
                closing(new Socket()).connect(full.getLocalSocketAddress(), 100);
            }
        } catch (SocketTimeoutException ignoredByTheListener) {
            return full.getLocalPort();
        }
        return abort("This system does not ignore connections to a full listener");
    }

    void pass(Duration time) {
        clock.addAndGet(time.toNanos());
    }

    static OutboundRequest post(String url, Duration timeout, TlsProfile tls) {
        return new OutboundRequest("POST", Target.parse(url), List.of(), "{}".getBytes(UTF_8), timeout, tls);
    }

    RequestOutcome send(String url) {
        return send(post(url, AMPLE, null));
    }

    RequestOutcome send(OutboundRequest request) {
        return join(egress.send(request, allowance));
    }

    static <T> T join(Future<T> future) {
        return future.toCompletionStage()
                .toCompletableFuture()
                .orTimeout(30, TimeUnit.SECONDS)
                .join();
    }

    static Answered answered(RequestOutcome exchange, int status) {
        assertThat(exchange).as("%s", exchange).isInstanceOf(Answered.class);
        assertThat(((Answered) exchange).status()).isEqualTo(status);
        return (Answered) exchange;
    }

    /** The failure's detail. */
    static String failed(RequestOutcome exchange, Failure failure) {
        assertThat(exchange).as("%s", exchange).isInstanceOf(Failed.class);
        assertThat(((Failed) exchange).failure()).as("%s", exchange).isEqualTo(failure);
        return ((Failed) exchange).detail();
    }

    static void eventually(Callable<Boolean> condition) {
        Awaitility.await()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(AMPLE)
                .until(condition);
    }
}
