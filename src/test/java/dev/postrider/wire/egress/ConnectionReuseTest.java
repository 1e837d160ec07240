package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionReuseTest extends EgressFixture {
    @Test
    void endpointsOnOneHostShareAConnectionUntilItIsOld() {
        RawReceiver receiver = receiver(answering(OK));

        for (int i = 0; i < 30; i++) {
            answered(send(receiver.url() + i), 200);
            pass(Duration.ofSeconds(20));
        }
        assertThat(receiver.accepted).hasValue(1);

        answered(send(receiver.url()), 200);
        assertThat(receiver.accepted).hasValue(2);
        eventually(() -> receiver.ended.get() == 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aConnectionClosedJustAsItIsReusedIsReplacedByANewOne(boolean reset) {
        CountDownLatch bothOpen = new CountDownLatch(2);
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            bothOpen.countDown();
            bothOpen.await();
            peer.write(OK);
            peer.readRequest();
            peer.socket.setSoLinger(reset, 0);
        });
        sendAtOnce(2, receiver).forEach(pending -> answered(join(pending), 200));

        answered(send(receiver.url()), 200);

        // The second idle connection, which is just as stale, was not tried.
        assertThat(receiver.accepted).hasValue(3);
        assertThat(receiver.requests).hasSize(4).containsOnly(receiver.requests.get(0));
    }

    @Test
    void aRequestIsNotRepeatedOnceAnyByteOfAnAnswerHasCome() {
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write(OK);
            peer.readRequest();
            peer.write("H");
        });
        answered(send(receiver.url()), 200);

        failed(send(receiver.url()), Failure.BAD_RESPONSE);

        assertThat(receiver.accepted).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Connection: close\r\n", ""})
    void aReceiverMayCloseAfterEveryAnswer(String warning) {
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            peer.write("HTTP/1.1 204 No Content\r\n" + warning + "\r\n");
        });

        for (int i = 0; i < 100; i++) {
            answered(send(receiver.url()), 204);
        }

        assertThat(receiver.requests).hasSize(100);
    }

    @Test
    void aConnectionIsNotReusedWhileItsLastRequestIsUnsent() {
        CountDownLatch done = new CountDownLatch(1);
        RawReceiver receiver = receiver(peer -> {
            peer.readHead();
            peer.write("HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n");
            done.await();
        });

        answered(
                send(new OutboundRequest(
                        "POST", Target.parse(receiver.url()), List.of(), new byte[16 << 20], AMPLE, null)),
                413);
        answered(send(receiver.url()), 413);

        assertThat(receiver.accepted).hasValue(2);
        done.countDown();
    }

    @Test
    void tenantsNeverShareAConnection() {
        RawReceiver receiver = receiver(answering(OK));
        Allowance other = new CountingAllowance("other");

        for (int i = 0; i < 2; i++) {
            answered(send(receiver.url()), 200);
            answered(join(egress.send(post(receiver.url(), AMPLE, null), other)), 200);
        }

        assertThat(receiver.accepted).hasValue(2);
    }

    @Test
    void aConnectionIsNotReusedAfterTheTimeThatItsReceiverNamed() {
        RawReceiver receiver = receiver(answering("HTTP/1.1 204 No Content\r\nKeep-Alive: max=9, Timeout=5\r\n\r\n"));
        answered(send(receiver.url()), 204);

        pass(Duration.ofSeconds(4));
        answered(send(receiver.url()), 204);
        assertThat(receiver.accepted).hasValue(1);

        pass(Duration.ofSeconds(5));
        answered(send(receiver.url()), 204);
        assertThat(receiver.accepted).hasValue(2);
    }

    @Test
    void anIdleConnectionIsClosed() {
        RawReceiver receiver = receiver(answering(OK));
        answered(send(receiver.url()), 200);

        pass(IdleConnections.MAX_IDLE);

        eventually(() -> receiver.ended.get() == 1);
    }

    @Test
    void eachIdleConnectionIsPromisedOnceAndOnlyToItsTenant() {
        CountDownLatch allOpen = new CountDownLatch(3);
        RawReceiver receiver = receiver(peer -> {
            allOpen.countDown();
            allOpen.await();
            answering(OK).run(peer);
        });
        Target target = Target.parse(receiver.url());
        assertThat(promises(allowance.tenant(), target)).isZero();

        sendAtOnce(3, receiver).forEach(pending -> answered(join(pending), 200));
        // One that is taken without a promise, and comes back, still counts once.
        answered(send(receiver.url()), 200);
        assertThat(promises("another", target)).isZero();
        assertThat(promises(allowance.tenant(), target)).isEqualTo(3);

        answered(send(receiver.url()), 200);
        assertThat(promises(allowance.tenant(), target)).isOne();
    }

    @Test
    void aConnectionThatHasExpiredIsNotPromised() {
        RawReceiver receiver = receiver(answering(OK));
        answered(send(receiver.url()), 200);

        pass(IdleConnections.MAX_IDLE);
        eventually(() -> receiver.ended.get() == 1);

        assertThat(promises(allowance.tenant(), Target.parse(receiver.url()))).isZero();
    }

    @Test
    void noRequestWaitsForAnothersConnectionAndOnlySomeAreKept() {
        int count = 200;
        CountDownLatch allArrived = new CountDownLatch(count);
        RawReceiver receiver = receiver(peer -> {
            peer.readRequest();
            allArrived.countDown();
            allArrived.await();
            peer.write(OK);
            peer.awaitClose();
        });

        sendAtOnce(count, receiver).forEach(pending -> answered(join(pending), 200));

        eventually(() -> receiver.ended.get() == count - IDLE_CAPACITY);
    }

    @Test
    void closingEndsEverythingAsOurOwnFault() {
        RawReceiver silent = receiver(peer -> {
            peer.readRequest();
            peer.awaitClose();
        });
        Future<RequestOutcome> inFlight = egress.send(post(silent.url(), AMPLE, null), allowance);
        eventually(() -> silent.requests.size() == 1);

        egress.close();

        failed(join(inFlight), Failure.LOCAL);
        failed(send(silent.url()), Failure.LOCAL);
        eventually(() -> silent.ended.get() == 1);
    }

    @Test
    void outlivingVertxIsHarmless() {
        RawReceiver receiver = receiver(answering(OK));
        Vertx shortLived = Vertx.vertx();
        Egress orphan = new Egress(shortLived, new AddressGuard(List.of()), Optional.empty(), authorities);
        join(shortLived.close());

        failed(join(orphan.send(post(receiver.url(), AMPLE, null), allowance)), Failure.LOCAL);
        orphan.close();
    }

    private List<Future<RequestOutcome>> sendAtOnce(int count, RawReceiver receiver) {
        return IntStream.range(0, count)
                .parallel()
                .mapToObj(i -> egress.send(post(receiver.url(), AMPLE, null), allowance))
                .toList();
    }

    private long promises(String tenant, Target target) {
        return IntStream.range(0, 10)
                .filter(i -> egress.promiseConnection(tenant, target))
                .count();
    }
}
