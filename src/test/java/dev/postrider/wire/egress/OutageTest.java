package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.resolver.dns.SequentialDnsServerAddressStreamProvider;
import io.vertx.core.Future;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whose fault a failure is. Only the tests that expect an outage shorten the patience, so a slow machine fails none. */
class OutageTest extends EgressFixture {
    private static final Duration BRIEF = Duration.ofMillis(100);
    private static final String LOGIN_WANTED = "HTTP/1.1 407 Who are you\r\n\r\n";

    private final RawReceiver receiver = receiver(answering(OK));
    private final String url = "http://receiver.test:" + receiver.port();
    private volatile RawReceiver.Script proxy = new LoopbackProxy("http", "");

    @Test
    void silentNameServersAreOurOutageUntilOneAnswers() {
        patience = BRIEF;
        egress = egress(null, "127.0.0.0/8");
        dns.silent = true;

        assertThat(failed(send(url), Failure.OUTAGE)).contains("none of its name servers answers");
        failed(send(post("http://other.test", Duration.ofMillis(1), null)), Failure.OUTAGE);
        assertThat(egress.health().isDnsUp()).isFalse();
        assertThat(egress.health().isProxyUp()).isTrue();
        answered(send(receiver.url()), 200);

        dns.silent = false;
        eventually(egress.health()::isDnsUp);
        // The failed look-up is still shared.
        failed(send(url), Failure.OUTAGE);
        eventually(() -> {
            pass(AddressResolver.SHARED_FOR);
            return send(url) instanceof RequestOutcome.Answered;
        });
    }

    @Test
    void oneNameThatTimesOutIsItsOwnersFaultAlsoIfItOnceResolvedAndOurFirstNameServerIsDead() throws IOException {
        answered(send(url), 200);
        pass(AddressResolver.SHARED_FOR);
        dns.ignored.add("receiver.test");
        failed(send(post(url, BRIEF, null)), Failure.TIMEOUT);

        LoopbackDns dead = closing(new LoopbackDns());
        dead.silent = true;
        nameServers = new SequentialDnsServerAddressStreamProvider(dead.address(), dns.address());
        egress = egress(null, "127.0.0.0/8");
        failed(send(post(url, BRIEF, null)), Failure.TIMEOUT);
        assertThat(egress.health().isUp()).isTrue();
    }

    @Test
    void aNameServerThatAnswersOnlyForItsOwnNamesIsUp() {
        dns.ignored.addAll(List.of("", "outside.test"));
        answered(send(url), 200);

        failed(send(post("http://outside.test", BRIEF, null)), Failure.TIMEOUT);
    }

    /** As systemd-resolved does when the servers behind it are dead. */
    @Test
    void aStubThatAnswersOnlyForThisMachineIsOurOutage() {
        patience = BRIEF.multipliedBy(3);
        egress = egress(null, "127.0.0.0/8");
        dns.set("shop.localhost", "127.0.0.1");
        eventually(() -> {
            pass(AddressResolver.SHARED_FOR);
            return send("http://shop.localhost:" + receiver.port()) instanceof RequestOutcome.Answered;
        });
        dns.ignored.addAll(List.of("", "receiver.test"));

        failed(send(post(url, BRIEF, null)), Failure.OUTAGE);
        assertThat(egress.health().isDnsUp()).isFalse();
    }

    @Test
    void whereTheRootIsOutOfReachATenantCannotFakeAnOutageBySilencingItsOwnNames() {
        dns.ignored.addAll(List.of("", "localhost"));
        answered(join(egress.send(post(url, AMPLE, null), new CountingAllowance("other"))), 200);
        for (int i = 0; i < 20; i++) {
            String name = "own" + i + ".test";
            dns.set(name, "127.0.0.1");
            answered(send("http://" + name + ":" + receiver.port()), 200);
            dns.ignored.add(name);
        }
        pass(AddressResolver.SHARED_FOR);

        failed(send(post("http://own19.test", BRIEF, null)), Failure.TIMEOUT);
        assertThat(egress.health().isDnsUp()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"HTTP/1.1 403 No\r\n\r\n", LOGIN_WANTED, "HTTP/1.1 500 Oops\r\n\r\n", "babble\r\n\r\n", ""})
    void whatTheProxyDoesToOneReceiverIsThatEndpointsFailure(String answer) {
        proxy = peer ->
                peer.write(peer.readHead().contains(":" + receiver.port()) ? answer : "HTTP/1.1 503 No\r\n\r\n");
        useProxy();

        failed(send(url), Failure.PROXY);
        assertThat(egress.health().isUp()).isTrue();
    }

    @Test
    void receiversThatHangBehindAWorkingProxyGetNoFreeRetryAndShareTheirChecks() {
        LoopbackProxy working = new LoopbackProxy("http", "");
        proxy = working;
        useProxy();
        String hangs = receiver(RawReceiver.Peer::awaitClose).url();

        List<Future<RequestOutcome>> all = IntStream.range(0, 40)
                .mapToObj(i -> egress.send(post(hangs, SHORT, null), allowance))
                .toList();

        all.forEach(each -> failed(join(each), Failure.TIMEOUT));
        assertThat(working.destinations).filteredOn(ProxyCheck.NO_HOST::equals).hasSizeBetween(1, 10);
    }

    @Test
    void aProxyThatFallsSilentUnderAnOpenTunnelIsOurOutageAlsoIfItIsBackBeforeTheRequestEnds() {
        patience = BRIEF;
        RawReceiver.Script working = proxy;
        CountDownLatch restarted = new CountDownLatch(1);
        proxy = peer -> {
            peer.readHead();
            proxy = RawReceiver.Peer::awaitClose;
            peer.write("HTTP/1.1 200 Connected\r\n\r\n");
            restarted.await();
        };
        useProxy();

        Future<RequestOutcome> stalled = egress.send(post(receiver.url(), AMPLE, null), allowance);
        eventually(() -> !egress.health().isProxyUp());
        proxy = working;
        eventually(egress.health()::isProxyUp);
        restarted.countDown();

        failed(join(stalled), Failure.OUTAGE);
        answered(send(receiver.url()), 200);
    }

    @Test
    void afterAnOutageFailuresAreTheEndpointsAgain() {
        RawReceiver.Script working = proxy;
        proxy = peer -> {};
        useProxy();
        String hangsUp = receiver(RawReceiver.Peer::readRequest).url();
        failed(send(hangsUp), Failure.OUTAGE);

        proxy = working;
        eventually(egress.health()::isProxyUp);
        pass(AMPLE);

        failed(send(hangsUp), Failure.CONNECTION_CLOSED);
    }

    @Test
    void aTunnelThatOpensShowsThatTheProxyWantsALoginOnlyForOtherDestinations() throws IOException {
        proxy = peer -> {
            if (peer.readHead().contains(":" + receiver.port())) {
                peer.write("HTTP/1.1 200 Connected\r\n\r\n");
                answering(OK).run(peer);
            }
            peer.write(LOGIN_WANTED);
        };
        useProxy();
        String unlisted = "http://127.0.0.1:" + refusingPort();
        failed(send(unlisted), Failure.OUTAGE);

        answered(send(url), 200);
        eventually(egress.health()::isProxyUp);
        pass(AMPLE);

        assertThat(failed(send(unlisted), Failure.PROXY)).contains("status 407");
    }

    @Test
    void closingEndsARequestThatAwaitsItsVerdict() {
        proxy = RawReceiver.Peer::awaitClose;
        patience = AMPLE.multipliedBy(2);
        RawReceiver server = useProxy();
        Future<RequestOutcome> unjudged = egress.send(post(receiver.url(), SHORT, null), allowance);
        eventually(() -> server.accepted.get() == 2);

        egress.close();

        assertThat(((RequestOutcome.Failed) join(unjudged)).failure()).isIn(Failure.OUTAGE, Failure.LOCAL);
    }

    private RawReceiver useProxy() {
        RawReceiver server = receiver(peer -> proxy.run(peer));
        egress = egress("http://127.0.0.1:" + server.port(), "127.0.0.0/8");
        return server;
    }
}
